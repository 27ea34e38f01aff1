import { containing } from "../client/filters.js";
import { deleteAction } from "../ui/deletion.js";
import { confirm } from "../ui/dialog.js";
import { listPage } from "../ui/list-page.js";
import { Listing } from "../ui/listing.js";
import { activeBadge, muted, tags } from "../ui/page.js";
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
  const consequence = "Their sign-on, Basic and personal tokens end at once.";
  return [
    { label: "Disable all tokens", icon: "disable", allowed: api.tokens.may("insert", "disable"), run: disableTokens },
    deleteAction(
      { kind: "user", name, consequence, allowed: api.users.may("delete", name), remove: () => api.users.remove(name) },
      deleted,
    ),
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
    /** @type {import("../ui/table.js").Column<User>[]} */
    const columns = [
      ["Name", (user) => lead(api.users.may("read", user.name) ? href(user) : null, user.name, user.fullName)],
      ["Status", (user) => activeBadge(user.active)],
      ["Email", (user) => user.email || muted("None")],
      ["Roles", (user) => tags(user.roles)],
      ...actionsColumn(
        listing.items,
        (/** @type {User} */ user) => user.name,
        (user) => [
          editAction(href(user), api.users.may("update", user.name)),
          ...userActions(api, user.name, () => listing.refresh()),
        ],
      ),
    ];
    return listPage(listing, {
      title: "Users",
      summary: "Who can sign on with the built-in provider.",
      addHref: api.users.may("insert") ? api.href("users", "new") : null,
      note:
        type === "built-in" ? null : `This API’s provider is ${providerName(type)}, so the users here cannot sign on.`,
      tools: listing.searchBox("Search users"),
      columns,
      blank: { icon: "user", noun: "user", hint: "A user signs on with a name and password, and gets a token." },
    });
  }
}
customElements.define("lk-users", UsersPage);
