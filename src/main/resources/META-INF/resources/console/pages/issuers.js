import { html } from "lit";
import { containing } from "../client/filters.js";
import { session } from "../client/session.js";
import { counted } from "../ui/counts.js";
import { deleteAction } from "../ui/deletion.js";
import { listPage } from "../ui/list-page.js";
import { Listing } from "../ui/listing.js";
import { tags } from "../ui/page.js";
import { actionsColumn, editAction, lead } from "../ui/table.js";
import { View } from "../ui/view.js";
import { checkJwt } from "./issuer-check.js";

/** @import { CurrentApi } from "../client/collection.js" */
/** @import { Issuer } from "../client/types.js" */

/**
 * @param {CurrentApi} api
 * @param {Issuer} issuer
 * @param {{deleted: () => unknown, edited?: boolean}} context `edited`: a form has changes that a check cannot see.
 * @returns {import("../ui/table.js").Action[]}
 */
export function issuerActions(api, issuer, { deleted, edited = false }) {
  const { issuers } = api;
  const { name } = issuer;
  const consequence = "Its JWTs are refused from now on, and the tokens that it gave end at once.";
  return [
    {
      label: "Check a JWT",
      icon: "check",
      allowed: issuers.may("insert", name, "check"),
      run: () => checkJwt(api, issuer, edited),
    },
    deleteAction(
      { kind: "issuer", name, consequence, allowed: issuers.may("delete", name), remove: () => issuers.remove(name) },
      deleted,
    ),
  ];
}

export class IssuersPage extends View {
  /** @param {CurrentApi} api */
  constructor(api) {
    super();
    this.api = api;
    this.listing = new Listing(this, api.issuers, (search) => containing(["name"], search.get("q")));
  }

  /** @override */
  render() {
    const { api, listing } = this;
    const href = (/** @type {Issuer} */ issuer) => api.href("issuers", "edit", issuer.name);
    /** @type {import("../ui/table.js").Column<Issuer>[]} */
    const columns = [
      [
        "Name",
        (issuer) =>
          lead(
            api.issuers.may("read", issuer.name) ? href(issuer) : null,
            issuer.name,
            html`<code>${issuer.issuer}</code>`,
          ),
      ],
      ["Audience", ({ audience }) => html`<code>${audience}</code>`],
      ["Keys", ({ jwks, jwksUri }) => (jwks ? "Pasted" : jwksUri ? "From an address" : "By discovery")],
      ["Rules", ({ rules }) => counted(rules.length, "rule")],
      ["Roles", ({ rules }) => tags([...new Set(rules.flatMap((rule) => rule.roles))])],
      ...actionsColumn(
        listing.items,
        (issuer) => issuer.name,
        (issuer) => [
          editAction(href(issuer), api.issuers.may("update", issuer.name)),
          ...issuerActions(api, issuer, { deleted: () => listing.refresh() }),
        ],
      ),
    ];
    return listPage(listing, {
      title: "Issuers",
      summary: "Whose JWTs can be exchanged for a token of this API.",
      addHref: session.rights.administrator ? api.href("issuers", "new") : null,
      tools: listing.searchBox("Search issuers"),
      columns,
      blank: {
        icon: "issuer",
        noun: "issuer",
        hint: "Trust a Kubernetes cluster, GitHub Actions or an OpenID provider, and its workloads need no stored secret.",
      },
    });
  }
}
customElements.define("lk-issuers", IssuersPage);
