import { equalTo } from "./filters.js";
import { Refusal } from "./http.js";
import { MANAGEMENT, session } from "./session.js";

/** @import { Api, AuditEntry, Batch, BusyCaller, Issuer, LimitStatus, NamedFilter, Provider, Role, Stored, Token, User } from "./types.js" */
/** @import { Path, Permission } from "./rights.js" */
/** @typedef {[name: string, value: string][]} Query */

/**
 * One collection of the management API.
 * @template T
 */
export class Collection {
  #path;

  /** @param {string} path */
  constructor(path) {
    this.url = MANAGEMENT + path;
    this.#path = path.split("/").slice(1);
  }

  /**
   * Whether the signed-in user may do this to the collection, or to what is below it.
   * @param {Permission} permission
   * @param {Path} below
   */
  may(permission, ...below) {
    return session.rights.allow(permission, [...this.#path, ...below]);
  }

  /**
   * Whether a form for this item can be saved.
   * @param {string | number | undefined} key Undefined for a new item.
   */
  maySave(key) {
    return key === undefined ? this.may("insert") : this.may("update", key);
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

  /** All items, or null for someone who may not list them. */
  async allIfAllowed() {
    return this.may("read") ? this.all() : null;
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
   * @param {string | (string | number)[]} action Its path below the collection.
   * @param {object} body
   * @returns {Promise<R>}
   */
  async post(action, body) {
    return (await session.call("POST", this.#item(action), { body })).value;
  }

  /** @param {string | number | (string | number)[]} key */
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

/**
 * Someone who may read only a part of an API finds it in the list, without its private fields.
 * @param {string} account
 * @param {string} name
 */
export async function openApi(account, name) {
  if (apis.may("read", account, name)) return new CurrentApi(await apis.read([account, name]));
  const { items } = await apis.list([...equalTo("account", account), ...equalTo("name", name)]);
  if (!items.length) throw new Refusal("There is no such API, or your role cannot read it.", { status: 404 });
  return new CurrentApi({ value: items[0], etag: null });
}

/** An API that is open in the console, with its collections and addresses. */
export class CurrentApi {
  /** @param {Stored<Api>} stored */
  constructor(stored) {
    this.stored = stored;
    this.key = [stored.value.account, stored.value.name];
    this.id = this.key.join("/");
    this.url = `${apis.url}/${this.id}`;
    /** @type {Collection<Token>} */
    this.tokens = new Collection(`/apis/${this.id}/tokens`);
    /** @type {Collection<User>} */
    this.users = new Collection(`/apis/${this.id}/users`);
    /** @type {Collection<Role>} */
    this.roles = new Collection(`/apis/${this.id}/roles`);
    /** @type {Collection<NamedFilter>} */
    this.filters = new Collection(`/apis/${this.id}/filters`);
    /** @type {Collection<Issuer>} */
    this.issuers = new Collection(`/apis/${this.id}/issuers`);
    /** @type {Collection<BusyCaller>} */
    this.busiest = new Collection(`/apis/${this.id}/usage/top`);
  }

  /**
   * @param {Permission} permission
   * @param {Path} below
   */
  may(permission, ...below) {
    return apis.may(permission, ...this.key, ...below);
  }

  get mayReadAll() {
    return session.rights.allowReadingAll(["apis", ...this.key]);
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

  /** Where its clients reach it. */
  get publicUrl() {
    const { publicUrl, versions } = this.value;
    return publicUrl ? `${publicUrl.replaceAll("{version}", versions[0])}/` : this.baseUrl();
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
