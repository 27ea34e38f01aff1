import { html, nothing } from "lit";
import { difference, numberOrNull, orNull, splitList } from "../client/values.js";
import { checkbox } from "../ui/choices.js";
import { copyable } from "../ui/code.js";
import { editor } from "../ui/editor.js";
import { bind, input, textarea } from "../ui/fields.js";
import { Form } from "../ui/form.js";
import { header, notice, section } from "../ui/page.js";
import { inWords } from "../ui/time.js";
import { toast } from "../ui/toast.js";
import { View } from "../ui/view.js";
import { limitRows, limitsOf, limitsSection } from "./limits.js";

/** @param {import("../client/types.js").Api} api */
function valuesOf(api) {
  return {
    basicEnabled: api.basicEnabled,
    realm: api.realm ?? "",
    credentialHeader: api.credentialHeader ?? "",
    urlTokenEnabled: api.urlTokenEnabled,
    tokenLifetimeSeconds: String(api.tokenLifetimeSeconds),
    tokenPrefix: api.tokenPrefix ?? "",
    corsOrigins: api.corsOrigins.join("\n"),
    limits: limitRows(api.limits),
    personalEnabled: api.personalTokens.enabled,
    maxLifetimeSeconds: String(api.personalTokens.maxLifetimeSeconds),
    maxPerUser: String(api.personalTokens.maxPerUser),
  };
}

/** @param {ReturnType<typeof valuesOf>} values */
function bodyOf({ personalEnabled, maxLifetimeSeconds, maxPerUser, ...values }) {
  return {
    ...values,
    realm: orNull(values.realm),
    credentialHeader: orNull(values.credentialHeader.trim()),
    tokenLifetimeSeconds: numberOrNull(values.tokenLifetimeSeconds),
    tokenPrefix: orNull(values.tokenPrefix),
    corsOrigins: splitList(values.corsOrigins),
    limits: limitsOf(values.limits),
    personalTokens: {
      enabled: personalEnabled,
      maxLifetimeSeconds: numberOrNull(maxLifetimeSeconds),
      maxPerUser: numberOrNull(maxPerUser),
    },
  };
}

export class SettingsPage extends View {
  /** @param {import("../client/collection.js").CurrentApi} api */
  constructor(api) {
    super();
    this.api = api;
    this.form = new Form(this, valuesOf(api.value), { guard: true });
  }

  async #save() {
    const [saved, edited] = [this.form.saved, this.form.values].map(bodyOf);
    const changes = difference(saved, edited);
    if (changes.personalTokens) changes.personalTokens = difference(saved.personalTokens, edited.personalTokens);
    await this.api.save(changes);
    this.form.markSaved(valuesOf(this.api.value));
    toast("Settings saved");
  }

  #personalTokens() {
    const { api, form } = this;
    const builtIn = api.value.provider.type === "built-in";
    const ending =
      "With a provider other than the built-in one, a personal token lasts to its expiration, even if its user leaves or loses a role.";
    const hint = builtIn
      ? `Such a token loses roles with its user, and ends with them. ${ending}`
      : "They do so in the portal.";
    const bounds = html`<div class="pair">
      ${input(bind(form, "maxLifetimeSeconds", "personalTokens.maxLifetimeSeconds"), "Longest life in seconds", { type: "number", required: true, hint: inWords(form.values.maxLifetimeSeconds) })}
      ${input(bind(form, "maxPerUser", "personalTokens.maxPerUser"), "Most for each user", { type: "number", required: true })}
    </div>`;
    const portal = html`<div class="field">
      <div class="label">Portal</div>
      ${copyable(`${api.publicUrl}@portal`, "Copy the portal’s address")}
      <p class="hint">Give this address to your users.</p>
    </div>`;
    return section(
      "Personal tokens",
      "Users make tokens for their own scripts, with no more roles than they have.",
      html`${checkbox(bind(form, "personalEnabled", "personalTokens.enabled"), "Let users make their own tokens", hint)}
      ${builtIn ? nothing : notice("warning", ending)} ${form.values.personalEnabled ? bounds : nothing}
      ${form.saved.personalEnabled ? portal : nothing}`,
    );
  }

  /** @override */
  render() {
    const { api, form } = this;
    const inUrl = checkbox(
      bind(form, "urlTokenEnabled"),
      "Permit tokens in the URL",
      html`GET requests may carry <code>?auth=…</code>. Browser history and server logs then hold the token.`,
    );
    const ownHeader = input(bind(form, "credentialHeader"), "Token header", {
      mono: true,
      placeholder: "X-API-Key",
      hint: "If set, tokens are read from this header alone. Authorization then goes to your back end, so Basic does not work.",
    });
    const credentials = section(
      "Credentials",
      "A token in a header always works. These are the other ways in.",
      html` ${checkbox(bind(form, "basicEnabled"), "Enable HTTP Basic Authentication", "Clients may send a user name and password with each request.")}
      ${input(bind(form, "realm"), "Realm", { hint: "The protection space named in the Basic challenge. Left out when empty." })}
      ${api.isManagement ? "" : html`${inUrl}${ownHeader}`}`,
    );
    const tokens = section(
      "Tokens",
      "These apply to tokens issued from now on.",
      html` ${input(bind(form, "tokenLifetimeSeconds"), "Token lifetime in seconds", {
        type: "number",
        required: true,
        hint: `${inWords(form.values.tokenLifetimeSeconds)} For sign-on and Basic tokens, unless the provider or the user sets another.`,
      })}
      ${input(bind(form, "tokenPrefix"), "Token prefix", {
        mono: true,
        placeholder: "acme",
        hint: "Generated values start with it and end in a checksum, so that secret scanners can find them.",
      })}`,
    );
    const browsers = section(
      "Browsers",
      "Which web pages may call this API (CORS).",
      html` ${textarea(bind(form, "corsOrigins"), "Allowed origins", { mono: true, rows: 3, placeholder: "https://app.example.com", hint: "One on each line." })}`,
    );
    const limits = api.isManagement ? "" : limitsSection(bind(form, "limits"), "API");
    return html`${header("Settings", "How clients present credentials, how long tokens last, and how much they may do.")}
    ${editor(form, { save: () => this.#save(), editable: api.may("update") }, html`${credentials}${tokens}${this.#personalTokens()}${limits}${browsers}`)}`;
  }
}
customElements.define("lk-settings", SettingsPage);
