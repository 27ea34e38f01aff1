import { html, nothing } from "lit";
import { containing } from "../client/filters.js";
import { session } from "../client/session.js";
import { deleteAction } from "../ui/deletion.js";
import { confirm } from "../ui/dialog.js";
import { Listing } from "../ui/listing.js";
import { activeBadge, addLink, empty, header, muted, notice, tags } from "../ui/page.js";
import { actionsColumn, editAction, lead } from "../ui/table.js";
import { toast } from "../ui/toast.js";
import { View } from "../ui/view.js";
import { providerName } from "./provider-settings.js";

/** @import { CurrentApi } from "../client/collection.js" */
/** @import { User } from "../client/types.js" */

/**
 * @param {CurrentApi} api
 * @param {string} name
 * @param {() => unknown} deleted
 * @returns {import("../ui/table.js").Action[]}
 */
export function userActions(api, name, deleted) {
  const disableTokens = () =>
    confirm({
      heading: `Disable all tokens of “${name}”?`,
      text: "Every token with this user identifier is refused from now on. The user can still sign on again.",
      action: "Disable tokens",
      run: async () => {
        /** @type {{disabled: number}} */
        const { disabled } = await api.tokens.post("disable", { userIdentifier: name });
        toast(`Disabled ${disabled} ${disabled === 1 ? "token" : "tokens"}`);
      },
    });
  const consequence = "Their sign-on and Basic tokens end at once.";
  return [
    { label: "Disable all tokens", icon: "disable", run: disableTokens },
    deleteAction({ kind: "user", name, consequence, remove: () => api.users.remove(name) }, deleted),
  ];
}

export class UsersPage extends View {
  /** @param {CurrentApi} api */
  constructor(api) {
    super();
    this.api = api;
    this.listing = new Listing(this, api.users, (search) => containing(["name", "fullName", "email"], search.get("q")));
  }

  /** @override */
  render() {
    const { api, listing } = this;
    const { type } = api.value.provider;
    const href = (/** @type {User} */ user) => api.href("users", "edit", user.name);
    const add = (/** @type {string} */ label) => (session.canEdit ? addLink(api.href("users", "new"), label) : nothing);
    /** @type {import("../ui/table.js").Column<User>[]} */
    const columns = [
      ["Name", (user) => lead(href(user), user.name, user.fullName)],
      ["Status", (user) => activeBadge(user.active)],
      ["Email", (user) => user.email || muted("None")],
      ["Roles", (user) => tags(user.roles)],
      ...actionsColumn(
        session.canEdit,
        (/** @type {User} */ user) => user.name,
        (user) => [editAction(href(user)), ...userActions(api, user.name, () => listing.refresh())],
      ),
    ];
    const blank = empty(
      "user",
      "No users yet",
      "A user signs on with a name and password, and gets a token.",
      add("Create the first user"),
    );
    return html`${header("Users", "Who can sign on with the built-in provider.", add("Add"))}
    ${type === "built-in" ? nothing : notice("info", `This API’s provider is ${providerName(type)}, so the users here cannot sign on.`)}
    ${listing.render({ label: "Users", tools: listing.searchBox("Search users"), columns, blank })}`;
  }
}
customElements.define("lk-users", UsersPage);
