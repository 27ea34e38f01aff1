import { exchange, fetchFile, parseOrNull, Refusal } from "../client/http.js";
import { tokenHeader } from "../ui/token-value.js";

/** @typedef {{title: string, credentialHeader: string | null, maxLifetimeSeconds: number, maxPerUser: number}} Settings */
/** @typedef {{name: string, display: string, type: string}} LoginField */
/** @typedef {{fields: LoginField[], links: {display: string, href: string}[]}} LoginForm */
/** @typedef {Record<string, string>} Login What was typed into the provider's fields. */
/** @typedef {{apikey: string, user: string, login: Login}} Identity Its `login` has only the user name. */

/** The API's own URL: this page is its `@portal`. */
export const BASE_URL = new URL(".", location.href).href;
const KEY = `latchkey.portal ${BASE_URL}`;

/** @type {LoginField[]} */
const NAME_AND_PASSWORD = [
  { name: "username", display: "User name", type: "text" },
  { name: "password", display: "Password", type: "password" },
];

/**
 * @param {object} body
 * @returns {Promise<{apikey: string, userIdentifier: string, passwordChanged?: boolean}>}
 */
async function authenticate(body, query = "") {
  return (await exchange("POST", `${BASE_URL}@authentication${query}`, { body })).value;
}

/** @param {string | undefined} apikey */
async function disable(apikey) {
  try {
    await authenticate({ apikey, disable: true });
  } catch (error) {
    if (!(error instanceof Refusal && error.status === 401)) throw error;
  }
}

/** A user's sign-in to one API. Its token lives in the tab's session storage. */
export class Account extends EventTarget {
  /** @type {Identity | null} */
  identity = parseOrNull(sessionStorage.getItem(KEY) ?? "");
  expired = false;

  /**
   * @param {Settings} settings
   * @param {LoginForm} loginForm
   */
  constructor(settings, { fields, links }) {
    super();
    this.settings = settings;
    this.loginForm = { fields: fields.length ? fields : NAME_AND_PASSWORD, links };
  }

  static async open() {
    const read = async (/** @type {string} */ path) => (await exchange("GET", BASE_URL + path)).value;
    return new Account(...(await Promise.all([read("@portal/settings"), read("@login_info")])));
  }

  /** @param {Login} login */
  async signIn(login) {
    const { apikey, userIdentifier } = await authenticate(login);
    this.#become({ apikey, user: userIdentifier, login: { username: login.username ?? "" } });
  }

  /** Forgets the token even when the server cannot be told; the rejection then says so. */
  async signOut() {
    try {
      await disable(this.identity?.apikey);
    } finally {
      this.#become(null);
    }
  }

  /**
   * A change ends the present token, so the new one takes its place.
   * @param {Login} login
   * @param {string} password
   */
  async changePassword(login, password) {
    const reply = await authenticate({ ...login, new_password: password }, "?enablePasswordChange=true");
    if (!reply.passwordChanged) {
      await disable(reply.apikey);
      throw new Refusal("Your password is kept by another system, and cannot be changed here.");
    }
    this.#become({ apikey: reply.apikey, user: reply.userIdentifier, login: { username: login.username ?? "" } });
  }

  /**
   * @template T
   * @param {string} method
   * @param {string} path
   * @param {object} [body]
   * @returns {Promise<T>}
   */
  call(method, path, body = undefined) {
    return this.#signed(async (headers) => (await exchange(method, BASE_URL + path, { body, headers })).value);
  }

  /** @param {string} path */
  csv(path) {
    return this.#signed((headers) => fetchFile(BASE_URL + path, { ...headers, Accept: "text/csv" }));
  }

  /**
   * A 401 ends the sign-in.
   * @template T
   * @param {(credential: Record<string, string>) => Promise<T>} request
   */
  async #signed(request) {
    const apikey = this.identity?.apikey ?? "";
    try {
      return await request(Object.fromEntries([tokenHeader(this.settings, apikey)]));
    } catch (error) {
      if (error instanceof Refusal && error.status === 401 && apikey === this.identity?.apikey)
        this.#become(null, true);
      throw error;
    }
  }

  /** @param {Identity | null} identity */
  #become(identity, expired = false) {
    this.identity = identity;
    this.expired = expired;
    if (identity) sessionStorage.setItem(KEY, JSON.stringify(identity));
    else sessionStorage.removeItem(KEY);
    this.dispatchEvent(new Event("change"));
  }
}
