import { Form } from "../ui/form.js";
import { View } from "../ui/view.js";

/** @import { Role, Stored } from "../client/types.js" */

/**
 * The base of a page that adds or edits something that holds roles: a user or a token.
 * @template T
 * @template {object} V
 * @param {(item?: T) => V} valuesOf The form's values for an item, or for a new one.
 */
export function roleHolderPage(valuesOf) {
  return class extends View {
    /**
     * @param {import("../client/collection.js").CurrentApi} api
     * @param {Stored<T> | null} stored
     * @param {Role[]} roles All that the API has.
     */
    constructor(api, stored, roles) {
      super();
      this.api = api;
      this.stored = stored;
      this.roles = roles;
      this.form = new Form(this, valuesOf(stored?.value), { guard: true });
    }
  };
}
