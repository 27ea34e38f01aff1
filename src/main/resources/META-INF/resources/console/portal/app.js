import { html } from "lit";
import { asRefusal, Refusal } from "../client/http.js";
import { applyTheme } from "../shell/theme.js";
import { closeDialogs } from "../ui/dialog.js";
import { View } from "../ui/view.js";
import { Account } from "./account.js";
import { HomePage } from "./home.js";
import { SignInPage } from "./sign-in.js";

/** The page for an API's own users. It calls only that API's endpoints, never the management API. */
class Portal extends View {
  /** @type {View | Refusal | null} */
  #page = null;

  /** @override */
  connectedCallback() {
    super.connectedCallback();
    applyTheme();
    this.#start();
  }

  async #start() {
    const account = await Account.open().catch(asRefusal);
    if (account instanceof Refusal) return this.#show(account);
    const follow = () => {
      // After a new password the same user goes on, on the same page.
      if (account.identity && this.#page instanceof HomePage) return;
      closeDialogs();
      document.title = `${account.identity ? "Your access" : "Sign in"} · ${account.settings.title}`;
      this.#show(account.identity ? new HomePage(account) : new SignInPage(account));
    };
    account.addEventListener("change", follow);
    follow();
  }

  /** @param {View | Refusal} page */
  #show(page) {
    this.#page = page;
    this.requestUpdate();
  }

  /** @override */
  render() {
    if (!(this.#page instanceof Refusal)) return this.#page;
    return html`<main class="sign-in">
      <h1>This page could not be loaded</h1>
      <p class="hint" role="alert">${this.#page.message}</p>
      <button class="button" @click=${this.#start}>Try again</button>
    </main>`;
  }
}
customElements.define("lk-portal", Portal);
