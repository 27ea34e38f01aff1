import { html, nothing } from "lit";
import { containing, equalTo, named, parametersOf } from "../client/filters.js";
import { asRefusal, Refusal } from "../client/http.js";
import { usageOf } from "../client/usage.js";
import { sparkline } from "../ui/counts.js";
import { listPage } from "../ui/list-page.js";
import { Listing } from "../ui/listing.js";
import { muted, tags, tokenStatus } from "../ui/page.js";
import { actionsColumn, editAction, lead } from "../ui/table.js";
import { moment } from "../ui/time.js";
import { View } from "../ui/view.js";
import { tokenActions, tokenName } from "./token-actions.js";

/** @import { NamedFilter, Token, Usage } from "../client/types.js" */

/** @type {Record<string, string>} */
const SOURCES = {
  admin: "Administrator",
  "sign-on": "Sign-on",
  basic: "HTTP Basic",
  "client-credentials": "Client credentials",
  issuer: "Trusted issuer",
  personal: "Personal",
};

/**
 * How a token came to be. Its origin tells the two ways of sending a password apart.
 * @param {Token} token
 */
export function tokenSource({ source, origin }) {
  return SOURCES[source === "password" ? origin : source] ?? source;
}

/** @param {string | null} choice A key of SOURCES. */
function fromSource(choice) {
  const byPassword = choice === "sign-on" || choice === "basic";
  return byPassword ? [...equalTo("source", "password"), ...equalTo("origin", choice)] : equalTo("source", choice);
}

/** @param {Token} token */
function identification({ hint, name, userIdentifier }) {
  return [hint && `••••${hint}`, userIdentifier !== name && userIdentifier].filter(Boolean).join(" · ");
}

export class TokensPage extends View {
  /**
   * The last day of each listed token, by its id; null while it is on its way.
   * @type {Map<number, Usage | Refusal | null>}
   */
  #usage = new Map();

  /**
   * @param {import("../client/collection.js").CurrentApi} api
   * @param {NamedFilter[]} filters
   */
  constructor(api, filters) {
    super();
    this.api = api;
    this.filters = filters;
    /** @type {Listing<Token>} */
    this.listing = new Listing(this, api.tokens, (search) => [
      ...containing(["name", "userIdentifier"], search.get("q")),
      ...fromSource(search.get("origin")),
      ...this.#namedFilter(search),
    ]);
  }

  /** @param {URLSearchParams} search */
  #parameters(search) {
    return parametersOf(this.filters.find(({ name }) => name === search.get("filter"))?.filter ?? "");
  }

  /**
   * The filter applies once each of its parameters has a value.
   * @param {URLSearchParams} search
   */
  #namedFilter(search) {
    const name = search.get("filter");
    /** @type {[string, string][]} */
    const values = this.#parameters(search).map((parameter) => [parameter, search.get(`with.${parameter}`) ?? ""]);
    return name && values.every(([, value]) => value) ? named(name, values) : [];
  }

  #tools() {
    const { listing } = this;
    /** @type {[string, string][]} */
    const filters = this.filters.map(({ name }) => [name, name]);
    return html`${listing.searchBox("Search by name or user")}
    ${listing.chooser("Source", "origin", [["", "Any source"], ...Object.entries(SOURCES)])}
    ${filters.length ? listing.chooser("Named filter", "filter", [["", "No named filter"], ...filters]) : nothing}
    ${this.#parameters(listing.search).map((name) => listing.searchBox(`Value for {${name}}`, `with.${name}`))}`;
  }

  /** @override */
  updated() {
    if (!this.api.may("read", "usage")) return;
    this.listing.items.filter(({ id }) => !this.#usage.has(id)).forEach(({ id }) => this.#loadUsage(id));
  }

  /** @param {number} id */
  async #loadUsage(id) {
    this.#usage.set(id, null);
    this.#usage.set(
      id,
      await usageOf(this.api, { token: String(id) })
        .read({ step: "hour" })
        .catch(asRefusal),
    );
    this.requestUpdate();
  }

  /** @returns {import("../ui/table.js").Column<Token>[]} */
  #usageColumn() {
    const cell = (/** @type {Token} */ { id }) => {
      const usage = this.#usage.get(id);
      if (usage instanceof Refusal) return html`<span class="muted" title=${usage.message}>Unknown</span>`;
      return usage ? sparkline(usage) : html`<span class="sparkline" aria-busy="true"></span>`;
    };
    return this.api.may("read", "usage") ? [["Last 24 hours", cell]] : [];
  }

  /** @override */
  render() {
    const { api, listing } = this;
    const href = (/** @type {Token} */ token) => api.href("tokens", "edit", token.id);
    const refresh = () => listing.refresh();
    /** @type {import("../ui/table.js").Column<Token>[]} */
    const columns = [
      [
        "Name",
        (token) => lead(api.tokens.may("read", token.id) ? href(token) : null, tokenName(token), identification(token)),
      ],
      ["Status", tokenStatus],
      ["Source", tokenSource],
      ["Roles", (token) => tags(token.roles)],
      ["Expires", (token) => (token.expiration ? moment(token.expiration, { brief: true }) : muted("Never"))],
      ["Last used", (token) => (token.lastUsedAt ? moment(token.lastUsedAt, { brief: true }) : muted("Not yet"))],
      ...this.#usageColumn(),
      ...actionsColumn(listing.items, tokenName, (token) => [
        editAction(href(token), api.tokens.may("update", token.id)),
        ...tokenActions(api, token, refresh, refresh),
      ]),
    ];
    return listPage(listing, {
      title: "Auth Tokens",
      summary: "The tokens of this API, newest first.",
      addHref: api.tokens.may("insert") ? api.href("tokens", "new") : null,
      tools: this.#tools(),
      columns,
      blank: {
        icon: "key",
        noun: "token",
        hint: "Add one for a script or a service. Users get theirs when they sign on.",
      },
    });
  }
}
customElements.define("lk-tokens", TokensPage);
