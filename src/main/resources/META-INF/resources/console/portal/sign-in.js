import { html, nothing } from "lit";
import { bind } from "../ui/fields.js";
import { Form } from "../ui/form.js";
import { notice } from "../ui/page.js";
import { View } from "../ui/view.js";
import { loginFields } from "./login-fields.js";

/**
 * A provider's link, such as "Forgot your password?", unless it is not to a web page.
 * @param {{display: string, href: string}} link
 */
function providerLink({ display, href }) {
  const isWebPage = URL.canParse(href, location.href) && /^https?:$/.test(new URL(href, location.href).protocol);
  return isWebPage ? html`<a class="link" href=${href}>${display}</a>` : nothing;
}

export class SignInPage extends View {
  #form = new Form(this, { login: /** @type {import("./account.js").Login} */ ({}) });

  /** @param {import("./account.js").Account} account */
  constructor(account) {
    super();
    this.account = account;
  }

  /** @override */
  firstUpdated() {
    this.querySelector("input")?.focus();
  }

  /** @override */
  render() {
    const { account } = this;
    const form = this.#form;
    const fields = html`<div class="stack">
      ${account.expired ? notice("info", "Your sign-in has ended. Sign in again to go on.") : nothing}
      ${loginFields(bind(form, "login"), account.loginForm.fields)} ${form.alert}
      <button class="button primary">Sign in</button>
    </div>`;
    return html`<main class="sign-in">
      <img src="@portal/icon.svg" alt="" width="48" height="48" />
      <h1>Sign in to ${account.settings.title}</h1>
      <div class="card">${form.render(() => account.signIn(form.values.login), fields)}</div>
      ${account.loginForm.links.map(providerLink)}
      <p class="hint">Make tokens for your scripts, and see how much you use.</p>
    </main>`;
  }
}
customElements.define("lk-portal-sign-in", SignInPage);
