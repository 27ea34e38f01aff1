import { exchange, fetchFile, parseOrNull, Refusal } from "./http.js";
import { Rights } from "./rights.js";

/** @typedef {{apikey: string, user: string, roles: string[]}} Identity */
/** @typedef {{userIdentifier: string, roleNames: string[]}} Caller */

export const MANAGEMENT = "/admin/v1";
const ADMIN_API = "/rest/abl/admin/v2";
const KEY = "latchkey.session";

/** Who is signed in. The token lives in the tab's session storage, and open tabs hand it to a new one. */
class Session extends EventTarget {
  /** @type {Identity | null} */
  identity = parseOrNull(sessionStorage.getItem(KEY) ?? "");
  expired = false;
  rights = new Rights();
  #tabs = new BroadcastChannel(KEY);

  constructor() {
    super();
    this.#tabs.onmessage = ({ data }) => {
      if (data.wanted && this.identity) this.#tabs.postMessage({ offered: this.identity });
      if (data.offered && !this.identity && !this.expired) this.#become(data.offered);
      if (data.ended && data.ended === this.identity?.apikey) this.#become(null);
    };
    if (!this.identity) this.#tabs.postMessage({ wanted: true });
  }

  /**
   * @param {string} username
   * @param {string} password
   */
  async signIn(username, password) {
    /** @type {{value: Caller & {apikey: string}}} */
    const { value } = await exchange("POST", `${ADMIN_API}/@authentication`, { body: { username, password } });
    this.#become({ apikey: value.apikey, user: value.userIdentifier, roles: value.roleNames });
  }

  /** Forgets the token even when the server cannot be told; the rejection then says so. */
  async signOut() {
    const apikey = this.identity?.apikey;
    try {
      await exchange("POST", `${ADMIN_API}/@authentication`, { body: { apikey, disable: true } });
    } catch (error) {
      if (!(error instanceof Refusal && error.status === 401)) throw error;
    } finally {
      this.#tabs.postMessage({ ended: apikey });
      this.#become(null);
    }
  }

  /** Roles and their grants can change during a session, and they decide which controls are shown. */
  async refreshRights() {
    const identity = this.identity;
    /** @type {{value: Caller}} */
    const { value } = await this.call("GET", `${ADMIN_API}/@whoami`);
    if (identity) identity.roles = value.roleNames;
    try {
      const rights = new Rights((await this.call("GET", `${MANAGEMENT}/rights`)).value);
      if (identity === this.identity) this.rights = rights;
    } catch (error) {
      if (error instanceof Refusal && error.status === 403) this.rights = new Rights();
      throw error;
    }
  }

  /**
   * An exchange as the signed-in user.
   * @template T
   * @param {string} method
   * @param {string} url
   * @param {{body?: unknown, headers?: Record<string, string>}} [options]
   * @returns {Promise<import("./types.js").Stored<T>>}
   */
  call(method, url, { body, headers } = {}) {
    return this.#signed((credential) => exchange(method, url, { body, headers: { ...headers, ...credential } }));
  }

  /**
   * @param {string} url
   * @param {string} type
   */
  download(url, type) {
    return this.#signed((credential) => fetchFile(url, { Accept: type, ...credential }));
  }

  /**
   * A 401 ends the session.
   * @template T
   * @param {(credential: Record<string, string>) => Promise<T>} request
   */
  async #signed(request) {
    const apikey = this.identity?.apikey;
    try {
      return await request({ Authorization: `Bearer ${apikey}` });
    } catch (error) {
      if (!(error instanceof Refusal && error.status === 401)) throw error;
      if (apikey && apikey === this.identity?.apikey) this.#become(null, true);
      throw new Refusal("Your sign-in had ended, so this was not done. Try again.", { status: 401 });
    }
  }

  /** @param {Identity | null} identity */
  #become(identity, expired = false) {
    // A form that waits out an ended sign-in keeps its controls.
    if (!identity && !expired) this.rights = new Rights();
    this.identity = identity;
    this.expired = expired;
    if (identity) sessionStorage.setItem(KEY, JSON.stringify(identity));
    else sessionStorage.removeItem(KEY);
    this.dispatchEvent(new Event("change"));
  }
}

export const session = new Session();
