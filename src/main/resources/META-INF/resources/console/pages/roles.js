import { html, nothing } from "lit";
import { containing } from "../client/filters.js";
import { session } from "../client/session.js";
import { deleteAction } from "../ui/deletion.js";
import { listPage } from "../ui/list-page.js";
import { Listing } from "../ui/listing.js";
import { muted, tags } from "../ui/page.js";
import { actionsColumn, editAction, lead } from "../ui/table.js";
import { View } from "../ui/view.js";

/** @import { CurrentApi } from "../client/collection.js" */
/** @import { Role } from "../client/types.js" */

const GRANTS_SHOWN = 3;

export const FIXED_ROLES = "The two roles of the management API are fixed.";

/**
 * @param {CurrentApi} api
 * @param {string} name
 * @param {() => unknown} deleted
 */
export function deleteRole(api, name, deleted) {
  const consequence = "Its users and tokens lose what it grants at once.";
  return deleteAction({ kind: "role", name, consequence, remove: () => api.roles.remove(name) }, deleted);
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
    const editable = session.canEdit && !api.isManagement;
    const href = (/** @type {Role} */ role) => api.href("roles", "edit", role.name);
    /** @type {import("../ui/table.js").Column<Role>[]} */
    const columns = [
      ["Name", (role) => lead(href(role), role.name, role.description)],
      ["Grants", grantSummary],
      ...actionsColumn(
        editable,
        (/** @type {Role} */ role) => role.name,
        (role) => [editAction(href(role)), deleteRole(api, role.name, () => listing.refresh())],
      ),
    ];
    return listPage(listing, {
      title: "Roles",
      summary: "A token may do whatever any of its roles grants.",
      addHref: editable ? api.href("roles", "new") : null,
      note: api.isManagement ? FIXED_ROLES : null,
      tools: listing.searchBox("Search roles"),
      columns,
      blank: { icon: "role", noun: "role", hint: "Without a role, no token may read or change a resource." },
    });
  }
}
customElements.define("lk-roles", RolesPage);
