import { html, nothing } from "lit";
import { Refusal } from "../client/http.js";
import { rolePicker } from "../ui/choices.js";
import { counted } from "../ui/counts.js";
import { deleteAction } from "../ui/deletion.js";
import { ask } from "../ui/dialog.js";
import { bind, input, select } from "../ui/fields.js";
import { icon } from "../ui/icons.js";
import { Listing } from "../ui/listing.js";
import { empty, iconButton, muted, tags, tokenStatus } from "../ui/page.js";
import { lead } from "../ui/table.js";
import { duration, moment } from "../ui/time.js";
import { showValue } from "../ui/token-value.js";
import { BASE_URL } from "./account.js";

/** @import { Token } from "../client/types.js" */
/** @typedef {Pick<Token, "id" | "apikey" | "roles" | "expiration" | "active" | "hint" | "lastUsedAt"> & {name: string}} OwnToken */

const LIFETIMES = [1, 7, 30, 90, 365].map((days) => days * 86_400);

/** A user's personal tokens: the list, and the dialogs that make and delete one. */
export class OwnTokens {
  #account;

  /**
   * @param {import("lit").LitElement} host
   * @param {import("./account.js").Account} account
   */
  constructor(host, account) {
    this.#account = account;
    /** @type {import("../ui/listing.js").Pages<OwnToken>} */
    const pages = {
      list: () => account.call("GET", "@keys?pagesize=100"),
      // Behind a gateway only the query of the link is of use.
      follow: (next) => account.call("GET", `@keys${new URL(next, BASE_URL).search}`),
    };
    this.listing = new Listing(host, pages, () => []);
  }

  /** @param {string[]} held The user's roles. */
  async #create(held) {
    const { settings } = this.#account;
    const shorter = LIFETIMES.filter((seconds) => seconds < settings.maxLifetimeSeconds);
    /** @type {[string, string][]} */
    const lifetimes = shorter.map((seconds) => [String(seconds), duration(seconds)]);
    // Left to the server, whose clock decides what is too long.
    lifetimes.push(["", `${duration(settings.maxLifetimeSeconds)}, the longest`]);
    const offered = held.map((name) => ({ name }));
    const token = { name: "", value: "" };
    const done = await ask({
      heading: "Create a token",
      values: { name: "", roles: held, lifetime: "" },
      body: (form) =>
        html`${input(bind(form, "name"), "Name", { required: true, hint: "What will use it, such as “Nightly report”." })}
        ${select(bind(form, "lifetime", "expiration"), "Expires after", lifetimes)}
        ${held.length > 1 ? rolePicker(bind(form, "roles"), offered) : nothing}`,
      action: "Create token",
      run: async ({ name, roles, lifetime }) => {
        if (held.length && !roles.length) throw new Refusal("Choose at least one role.", { field: "roles" });
        const expiration = lifetime ? new Date(Date.now() + Number(lifetime) * 1000).toISOString() : undefined;
        /** @type {OwnToken} */
        const made = await this.#account.call("POST", "@keys", { name, roles, expiration });
        Object.assign(token, { name: made.name, value: made.apikey });
      },
    });
    if (done)
      await Promise.all([
        showValue("Token created", token, { ...settings, baseUrl: BASE_URL }),
        this.listing.refresh(),
      ]);
  }

  /** @param {OwnToken} token */
  #deleteButton({ id, name }) {
    const consequence = "Every request with this token is refused from now on.";
    const remove = () => this.#account.call("DELETE", `@keys/${id}`);
    const { run } = deleteAction({ kind: "token", name, consequence, allowed: true, remove }, () =>
      this.listing.refresh(),
    );
    return iconButton("trash", `Delete ${name}`, run);
  }

  /** @param {string[]} roles The user's. */
  render(roles) {
    /** @type {import("../ui/table.js").Column<OwnToken>[]} */
    const columns = [
      ["Name", ({ name, hint }) => lead(null, name, hint && `••••${hint}`)],
      ["Status", tokenStatus],
      ["Roles", (token) => tags(token.roles)],
      ["Expires", ({ expiration }) => (expiration ? moment(expiration) : muted("Never"))],
      ["Last used", ({ lastUsedAt }) => (lastUsedAt ? moment(lastUsedAt) : muted("Not yet"))],
      ["Actions", (token) => this.#deleteButton(token)],
    ];
    const blank = empty("key", "No tokens yet", "A token lets a script call the API as you, without your password.");
    return html`<header class="page-header">
        <div>
          <h2>Tokens</h2>
          <p>You can have ${counted(this.#account.settings.maxPerUser, "working token")} at a time.</p>
        </div>
        <button class="button primary" @click=${() => this.#create(roles)}>${icon("add")}Create token</button>
      </header>
      ${this.listing.render({ label: "Tokens", columns, blank })}`;
  }
}
