import { html, nothing } from "lit";
import { asRefusal, Refusal } from "../client/http.js";
import { switchTheme } from "../shell/theme.js";
import { copyable } from "../ui/code.js";
import { limitsLeft } from "../ui/limits-left.js";
import { header, iconButton, notice } from "../ui/page.js";
import { toast } from "../ui/toast.js";
import { UsagePanel } from "../ui/usage-panel.js";
import { View } from "../ui/view.js";
import { BASE_URL } from "./account.js";
import { changePassword } from "./password.js";
import { OwnTokens } from "./tokens.js";

/** @typedef {{roleNames: string[], limits: import("../client/types.js").LimitStatus[]}} Caller */

/** What a signed-in user sees: their tokens, limits and usage. */
export class HomePage extends View {
  /** @type {Caller | Refusal | null} */
  #caller = null;
  #isLoaded = false;

  /** @param {import("./account.js").Account} account */
  constructor(account) {
    super();
    this.account = account;
    this.tokens = new OwnTokens(this, account);
    const path = (/** @type {Record<string, string>} */ range) => `@usage?${new URLSearchParams(range)}`;
    this.usage = new UsagePanel(
      this,
      { name: "usage", read: (range) => account.call("GET", path(range)), csv: (range) => account.csv(path(range)) },
      { period: "month", loaded: async () => this.#isLoaded && this.#loadAccess() },
    );
  }

  /** @override */
  async firstUpdated() {
    this.querySelector("h1")?.focus();
    await Promise.all([this.#loadAccess(), this.usage.load()]);
    this.#isLoaded = true;
    this.requestUpdate();
  }

  async #loadAccess() {
    [this.#caller] = await Promise.all([
      this.account.call("GET", "@whoami").catch(asRefusal),
      this.tokens.listing.refresh(),
    ]);
  }

  async #signOut() {
    try {
      await this.account.signOut();
    } catch {
      toast("Signed out here, but the server could not be told. The sign-in stays valid until it expires.");
    }
  }

  #content() {
    const caller = this.#caller;
    if (!this.#isLoaded || !caller) return nothing;
    if (caller instanceof Refusal) {
      return notice(
        "danger",
        html`${caller.message} <button class="link" @click=${() => location.reload()}>Try again</button>`,
      );
    }
    const limits = html`<header class="page-header">
        <div>
          <h2>Limits</h2>
          <p>All your tokens count against these together.</p>
        </div>
      </header>
      ${limitsLeft(caller.limits)}`;
    return html`${this.tokens.render(caller.roleNames)} ${caller.limits.length ? limits : nothing}
    ${this.usage.render("Your requests")}`;
  }

  /** @override */
  render() {
    const { account } = this;
    const password = html`<button class="button" @click=${() => changePassword(account)}>Change password</button>`;
    return html`<header class="portal-bar">
        <span class="brand"
          ><img src="@portal/icon.svg" alt="" width="28" height="28" /><span>${account.settings.title}</span></span
        >
        <b>${account.identity?.user}</b>
        ${iconButton("theme", "Switch theme", switchTheme)} ${iconButton("signOut", "Sign out", () => this.#signOut())}
      </header>
      <main class="portal" aria-busy=${!this.#isLoaded}>
        ${header("Your access", "The tokens that you made, and how much you use.", password)}
        <div class="base-url"><span>Base URL</span>${copyable(BASE_URL, "Copy base URL")}</div>
        ${this.#content()}
      </main>`;
  }
}
customElements.define("lk-portal-home", HomePage);
