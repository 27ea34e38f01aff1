import { usageOf } from "../client/usage.js";
import { Form } from "../ui/form.js";
import { UsagePanel } from "../ui/usage-panel.js";
import { View } from "../ui/view.js";

/** @import { Role, Stored } from "../client/types.js" */

/**
 * The base of a page that adds or edits something that holds roles: a user or a token.
 * @template T
 * @template {object} V
 * @param {(item?: T) => V} valuesOf The form's values for an item, or for a new one.
 * @param {(item: T) => {token: string} | {user: string}} callerOf How usage names the item.
 */
export function roleHolderPage(valuesOf, callerOf) {
  return class extends View {
    /**
     * @param {import("../client/collection.js").CurrentApi} api
     * @param {Stored<T> | null} stored
     * @param {Role[] | null} roles All that the API has, if the user may list them.
     */
    constructor(api, stored, roles) {
      super();
      this.api = api;
      this.stored = stored;
      this.roles = roles;
      this.form = new Form(this, valuesOf(stored?.value), { guard: true });
      this.usage =
        stored && api.may("read", "usage") ? new UsagePanel(this, usageOf(api, callerOf(stored.value))) : null;
    }

    async load() {
      await this.usage?.load();
    }
  };
}
