import { input } from "../ui/fields.js";

/** @import { Login, LoginField } from "./account.js" */

/**
 * The inputs that the API's provider asks for.
 * @param {import("../ui/fields.js").Binding<Login>} binding
 * @param {LoginField[]} fields
 */
export function loginFields({ form, value: login, set }, fields) {
  return fields.map(({ name, display, type }) => {
    const binding = {
      form,
      place: name,
      value: login[name] ?? "",
      set: (/** @type {string} */ text) => set({ ...login, [name]: text }),
    };
    const autocomplete = { username: "username", password: "current-password" }[name];
    // Only the provider knows whether it needs its other fields.
    return input(binding, display || name, {
      type: type === "password" ? type : "text",
      autocomplete,
      required: Boolean(autocomplete),
    });
  });
}
