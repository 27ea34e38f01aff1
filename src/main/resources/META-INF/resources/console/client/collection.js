import { Refusal } from "./http.js";
import { session } from "./session.js";

/** @import { Api, AuditEntry, Batch, LimitStatus, NamedFilter, Provider, Role, Stored, Token, User } from "./types.js" */
/** @typedef {[name: string, value: string][]} Query */

export const MANAGEMENT = "/admin/v1";

/**
 * One collection of the management API.
 * @template T
 */
export class Collection {
  /** @param {string} path */
  constructor(path) {
    this.url = MANAGEMENT + path;
  }

  /**
   * @param {Query} query
   * @returns {Promise<Batch<T>>}
   */
  async list(query = []) {
    const search = query.map(([name, value]) => `${name}=${encodeURIComponent(value.toWellFormed())}`).join("&");
    return (await session.call("GET", search ? `${this.url}?${search}` : this.url)).value;
  }

  /**
   * Takes only the query of the link, so the credential goes nowhere but to this collection.
   * @param {string} next
   * @returns {Promise<Batch<T>>}
   */
  async follow(next) {
    return (await session.call("GET", this.url + new URL(next, location.origin).search)).value;
  }

  async all() {
    let batch = await this.list([["pagesize", "1000"]]);
    const items = batch.items;
    while (batch.next) {
      batch = await this.follow(batch.next);
      items.push(...batch.items);
    }
    return items;
  }

  /**
   * @param {string | number | string[]} key
   * @returns {Promise<Stored<T>>}
   */
  read(key) {
    return session.call("GET", this.#item(key));
  }

  /**
   * @param {object} body
   * @returns {Promise<T>}
   */
  async create(body) {
    return (await session.call("POST", this.url, { body })).value;
  }

  /**
   * With `stored`, a change that someone else made meanwhile is refused once; after a success it holds the new state.
   * @param {string | number | string[]} key
   * @param {object} body
   * @param {Stored<T>} [stored]
   */
  async patch(key, body, stored = undefined) {
    try {
      const headers = stored?.etag ? { "If-Match": stored.etag } : undefined;
      const saved = await session.call("PATCH", this.#item(key), { body, headers });
      if (stored) Object.assign(stored, saved);
    } catch (error) {
      if (!(stored && error instanceof Refusal && error.status === 412)) throw error;
      stored.etag = null;
      throw new Refusal(
        "Someone else changed this after you opened it. Reload to see their change, " +
          "or save again to overwrite only the fields you edited.",
      );
    }
  }

  /** @param {string | number | string[]} key */
  async remove(key) {
    await session.call("DELETE", this.#item(key));
  }

  /**
   * @template R
   * @param {string} action
   * @param {object} body
   * @returns {Promise<R>}
   */
  async post(action, body) {
    return (await session.call("POST", `${this.url}/${action}`, { body })).value;
  }

  /** @param {string | number | string[]} key */
  #item(key) {
    const segments = [key].flat().map(encodeURIComponent);
    // A browser would resolve these, and so act on the item's parent.
    if (segments.includes(".") || segments.includes("..")) throw new Refusal("No item has this name.", { status: 404 });
    return `${this.url}/${segments.join("/")}`;
  }
}

/** @type {Collection<Api>} */
export const apis = new Collection("/apis");
/** @type {Collection<AuditEntry>} */
export const audit = new Collection("/audit");

/** @returns {Promise<Provider[]>} */
export function listProviders() {
  return new Collection("/providers").all();
}

/** An API that is open in the console, with its collections and addresses. */
export class CurrentApi {
  /** @param {Stored<Api>} stored */
  constructor(stored) {
    this.stored = stored;
    this.key = [stored.value.account, stored.value.name];
    this.id = this.key.join("/");
    /** @type {Collection<Token>} */
    this.tokens = new Collection(`/apis/${this.id}/tokens`);
    /** @type {Collection<User>} */
    this.users = new Collection(`/apis/${this.id}/users`);
    /** @type {Collection<Role>} */
    this.roles = new Collection(`/apis/${this.id}/roles`);
    /** @type {Collection<NamedFilter>} */
    this.filters = new Collection(`/apis/${this.id}/filters`);
  }

  get value() {
    return this.stored.value;
  }

  get title() {
    return this.value.title || this.value.name;
  }

  /** Whether this is the API that guards the console itself. */
  get isManagement() {
    return this.id === "abl/admin";
  }

  /** @param {(string | number)[]} segments */
  href(...segments) {
    return `#/apis/${this.id}/${segments.map(encodeURIComponent).join("/")}`;
  }

  baseUrl(version = this.value.versions[0]) {
    return `${location.origin}/rest/${this.id}/${version}/`;
  }

  /**
   * @param {number} tokenId
   * @returns {Promise<LimitStatus[]>}
   */
  async limitsLeft(tokenId) {
    return (await new Collection(`/apis/${this.id}/tokens/${tokenId}/limits`).list()).items;
  }

  /** @param {object} changes */
  save(changes) {
    return apis.patch(this.key, changes, this.stored);
  }
}
