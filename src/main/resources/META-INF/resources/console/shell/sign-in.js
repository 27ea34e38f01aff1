import { html, nothing } from "lit";
import { session } from "../client/session.js";
import { bind, input } from "../ui/fields.js";
import { Form } from "../ui/form.js";
import { notice } from "../ui/page.js";
import { View } from "../ui/view.js";

class SignIn extends View {
  #form = new Form(this, { username: "", password: "" });

  /** @override */
  firstUpdated() {
    document.title = "Sign in · Latchkey";
    this.querySelector("input")?.focus();
  }

  /** @override */
  render() {
    const form = this.#form;
    const fields = html`<div class="stack">
      ${session.expired ? notice("info", "Your sign-in has ended. Sign in again to go on where you were.") : nothing}
      ${input(bind(form, "username"), "User name", { required: true, autocomplete: "username" })}
      ${input(bind(form, "password"), "Password", { required: true, type: "password", autocomplete: "current-password" })}
      ${form.alert}
      <button class="button primary">Sign in</button>
    </div>`;
    return html`<main class="sign-in">
      <img src="icon.svg" alt="" width="48" height="48" />
      <h1>Sign in to Latchkey</h1>
      <div class="card">${form.render(() => session.signIn(form.values.username, form.values.password), fields)}</div>
      <p class="hint">
        First time here? The user is <code>admin</code>. Its password was set with <code>LATCHKEY_ADMIN_PASSWORD</code>,
        or is in the file that the server’s log names.
      </p>
    </main>`;
  }
}
customElements.define("lk-sign-in", SignIn);
