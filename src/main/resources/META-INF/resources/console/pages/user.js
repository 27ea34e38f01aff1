import { html, nothing } from "lit";
import { difference, globalsText, numberOrNull, orNull, withoutBlanks, withoutNulls } from "../client/values.js";
import { checkbox, rolePicker, segmented } from "../ui/choices.js";
import { confirm } from "../ui/dialog.js";
import { editor, leave } from "../ui/editor.js";
import { bind, input } from "../ui/fields.js";
import { header, section } from "../ui/page.js";
import { actionButtons } from "../ui/table.js";
import { inWords } from "../ui/time.js";
import { toast } from "../ui/toast.js";
import { globalsField } from "./globals.js";
import { roleHolderPage } from "./role-holder.js";
import { userActions } from "./users.js";

/** @import { User } from "../client/types.js" */

/** @param {User} [user] */
function valuesOf(user) {
  return {
    name: user?.name ?? "",
    passwordAs: "text",
    password: "",
    passwordHash: "",
    fullName: user?.fullName ?? "",
    email: user?.email ?? "",
    active: user?.active ?? true,
    roles: user?.roles ?? [],
    globals: globalsText(user?.globals ?? {}),
    tokenLifetimeSeconds: String(user?.tokenLifetimeSeconds ?? ""),
  };
}

/** @param {ReturnType<typeof valuesOf>} values */
function bodyOf({ passwordAs, ...values }) {
  return {
    ...values,
    password: passwordAs === "text" ? orNull(values.password) : null,
    passwordHash: passwordAs === "hash" ? orNull(values.passwordHash.trim()) : null,
    roles: withoutBlanks(values.roles),
    fullName: orNull(values.fullName),
    email: orNull(values.email),
    tokenLifetimeSeconds: numberOrNull(values.tokenLifetimeSeconds),
  };
}

/**
 * Whether to go on with these changes. It asks if they would end the user's tokens.
 * @param {string} name
 * @param {{active?: boolean, password?: string, passwordHash?: string}} changes
 */
async function confirmed(name, changes) {
  if (changes.active !== false && !changes.password && !changes.passwordHash) return true;
  const text =
    changes.active === false
      ? "A deactivation ends this user’s sign-on, Basic and personal tokens at once."
      : "A new password ends this user’s sign-on and Basic tokens at once.";
  return confirm({ heading: `Sign “${name}” out everywhere?`, text, action: "Save changes" });
}

/** Adds a user, or edits the stored one. */
export class UserPage extends roleHolderPage(valuesOf, (user) => ({ user: user.name })) {
  get #editable() {
    return this.api.users.maySave(this.stored?.value.name);
  }

  async #save() {
    const { api, form, stored } = this;
    if (stored) {
      const changes = difference(bodyOf(form.saved), bodyOf(form.values));
      if (!(await confirmed(stored.value.name, changes))) return;
      await api.users.patch(stored.value.name, changes, stored);
    } else {
      await api.users.create(withoutNulls(bodyOf(form.values)));
    }
    toast("User saved");
    leave(form, api.href("users"));
  }

  #password() {
    const { form, stored } = this;
    const keeping = stored ? "Leave it empty to keep the present one." : "";
    const text = input(bind(form, "password"), stored ? "New password" : "Password", {
      type: "password",
      autocomplete: "new-password",
      required: !stored,
      hint: `At least 8 characters. ${keeping}`,
    });
    const hash = input(bind(form, "passwordHash"), "Password hash", {
      mono: true,
      required: !stored,
      placeholder: "$2y$10$…",
      hint: `Argon2 or bcrypt, from the system that you are leaving. ${keeping}`,
    });
    return html`${segmented(bind(form, "passwordAs"), "How the password is given", [
      ["text", "Type a password"],
      ["hash", "Paste its hash"],
    ])}
    ${form.values.passwordAs === "text" ? text : hash}`;
  }

  #sections() {
    const { form } = this;
    return html`${section(
      "User",
      "Who they are, and how they sign on.",
      html` ${input(bind(form, "name"), "User name", { required: true })} ${this.#editable ? this.#password() : nothing}
        <div class="pair">${input(bind(form, "fullName"), "Full name")}${input(bind(form, "email"), "Email")}</div>
        ${checkbox(bind(form, "active"), "Active", "An inactive user cannot sign on.")}`,
    )}
    ${section(
      "Access",
      "A change of roles applies at once, also to tokens already issued.",
      html` ${rolePicker(bind(form, "roles"), this.roles)}
      ${input(bind(form, "tokenLifetimeSeconds"), "Token lifetime in seconds", {
        type: "number",
        placeholder: String(this.api.value.tokenLifetimeSeconds),
        hint: inWords(form.values.tokenLifetimeSeconds) || "Empty means the API’s lifetime.",
      })}
      ${globalsField(bind(form, "globals"))}`,
    )}`;
  }

  /** @override */
  render() {
    const { api, form } = this;
    const name = this.stored?.value.name;
    const list = api.href("users");
    const actions = name ? actionButtons(userActions(api, name, () => leave(form, list))) : nothing;
    return html`${header(name ?? "New user", "A user of the built-in provider.", actions)} ${this.usage?.render()}
    ${editor(form, { save: () => this.#save(), cancel: list, editable: this.#editable }, this.#sections())}`;
  }
}
customElements.define("lk-user", UserPage);
