import { html, nothing } from "lit";
import { containing } from "../client/filters.js";
import { deleteAction } from "../ui/deletion.js";
import { listPage } from "../ui/list-page.js";
import { Listing } from "../ui/listing.js";
import { muted, tags } from "../ui/page.js";
import { actionsColumn, editAction, lead } from "../ui/table.js";
import { View } from "../ui/view.js";

/** @import { CurrentApi } from "../client/collection.js" */
/** @import { Role } from "../client/types.js" */

const GRANTS_SHOWN = 3;

/**
 * @param {CurrentApi} api
 * @param {string | undefined} name
 */
export function isFixed(api, name) {
  return api.isManagement && (name === "Administrator" || name === "Auditor");
}

/**
 * @param {CurrentApi} api
 * @param {string} name
 * @param {() => unknown} deleted
 */
export function deleteRole(api, name, deleted) {
  const consequence = "Its users and tokens lose what it grants at once.";
  const allowed = api.roles.may("delete", name) && !isFixed(api, name);
  return deleteAction({ kind: "role", name, consequence, allowed, remove: () => api.roles.remove(name) }, deleted);
}

/** @param {Role} role */
function grantSummary({ grants }) {
  if (!grants.length) return muted("Nothing");
  const shown = grants
    .slice(0, GRANTS_SHOWN)
    .map(({ resource, permissions }) => html`<li><code>${resource}</code>${tags(permissions)}</li>`);
  const rest = grants.length - shown.length;
  return html`<ul class="grants">
    ${shown}${rest ? html`<li>${muted(`and ${rest} more`)}</li>` : nothing}
  </ul>`;
}

export class RolesPage extends View {
  /** @param {CurrentApi} api */
  constructor(api) {
    super();
    this.api = api;
    this.listing = new Listing(this, api.roles, (search) => containing(["name"], search.get("q")));
  }

  /** @override */
  render() {
    const { api, listing } = this;
    const href = (/** @type {Role} */ role) => api.href("roles", "edit", role.name);
    /** @type {import("../ui/table.js").Column<Role>[]} */
    const columns = [
      ["Name", (role) => lead(api.roles.may("read", role.name) ? href(role) : null, role.name, role.description)],
      ["Grants", grantSummary],
      ...actionsColumn(
        listing.items,
        (/** @type {Role} */ role) => role.name,
        (role) => [
          editAction(href(role), api.roles.may("update", role.name) && !isFixed(api, role.name)),
          deleteRole(api, role.name, () => listing.refresh()),
        ],
      ),
    ];
    return listPage(listing, {
      title: "Roles",
      summary: "A token may do whatever any of its roles grants.",
      addHref: api.roles.may("insert") ? api.href("roles", "new") : null,
      note: api.isManagement
        ? "Administrator and Auditor are fixed. Add a role to let someone manage one account, one API or its tokens."
        : null,
      tools: listing.searchBox("Search roles"),
      columns,
      blank: { icon: "role", noun: "role", hint: "Without a role, no token may read or change a resource." },
    });
  }
}
customElements.define("lk-roles", RolesPage);
