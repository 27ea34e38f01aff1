import { html } from "lit";
import { containing, equalTo, named, parametersOf } from "../client/filters.js";
import { session } from "../client/session.js";
import { listPage } from "../ui/list-page.js";
import { Listing } from "../ui/listing.js";
import { badge, muted, tags } from "../ui/page.js";
import { actionsColumn, editAction, lead } from "../ui/table.js";
import { moment } from "../ui/time.js";
import { View } from "../ui/view.js";
import { tokenActions, tokenName } from "./token-actions.js";

/** @import { NamedFilter, Token } from "../client/types.js" */

export const ORIGINS = { admin: "Administrator", "sign-on": "Sign-on", basic: "HTTP Basic" };

/** @param {Token} token */
export function tokenStatus({ active, expiration }) {
  if (!active) return badge("neutral", "Disabled");
  return expiration && Date.parse(expiration) <= Date.now() ? badge("warning", "Expired") : badge("good", "Active");
}

/** @param {Token} token */
function identification({ hint, name, userIdentifier }) {
  return [hint && `••••${hint}`, userIdentifier !== name && userIdentifier].filter(Boolean).join(" · ");
}

export class TokensPage extends View {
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
      ...containing(["name"], search.get("q")),
      ...equalTo("origin", search.get("origin")),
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
    return html`${listing.searchBox("Search by name")}
    ${listing.chooser("Origin", "origin", [["", "Any origin"], ...Object.entries(ORIGINS)])}
    ${listing.chooser("Named filter", "filter", [["", "No named filter"], ...filters])}
    ${this.#parameters(listing.search).map((name) => listing.searchBox(`Value for {${name}}`, `with.${name}`))}`;
  }

  /** @override */
  render() {
    const { api, listing } = this;
    const href = (/** @type {Token} */ token) => api.href("tokens", "edit", token.id);
    const refresh = () => listing.refresh();
    /** @type {import("../ui/table.js").Column<Token>[]} */
    const columns = [
      ["Name", (token) => lead(href(token), tokenName(token), identification(token))],
      ["Status", tokenStatus],
      ["Origin", (token) => ORIGINS[token.origin]],
      ["Roles", (token) => tags(token.roles)],
      ["Expires", (token) => (token.expiration ? moment(token.expiration) : muted("Never"))],
      ["Last used", (token) => (token.lastUsedAt ? moment(token.lastUsedAt) : muted("Not yet"))],
      ...actionsColumn(session.canEdit, tokenName, (token) => [
        editAction(href(token)),
        ...tokenActions(api, token, refresh, refresh),
      ]),
    ];
    return listPage(listing, {
      title: "Auth Tokens",
      summary: "The tokens of this API, newest first.",
      addHref: session.canEdit ? api.href("tokens", "new") : null,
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
