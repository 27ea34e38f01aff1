import { html } from "lit";
import { difference, numberOrNull, orNull, splitList } from "../client/values.js";
import { checkbox } from "../ui/choices.js";
import { editor } from "../ui/editor.js";
import { bind, input, textarea } from "../ui/fields.js";
import { Form } from "../ui/form.js";
import { header, section } from "../ui/page.js";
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
  };
}

/** @param {ReturnType<typeof valuesOf>} values */
function bodyOf(values) {
  return {
    ...values,
    realm: orNull(values.realm),
    credentialHeader: orNull(values.credentialHeader.trim()),
    tokenLifetimeSeconds: numberOrNull(values.tokenLifetimeSeconds),
    tokenPrefix: orNull(values.tokenPrefix),
    corsOrigins: splitList(values.corsOrigins),
    limits: limitsOf(values.limits),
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
    await this.api.save(difference(bodyOf(this.form.saved), bodyOf(this.form.values)));
    this.form.markSaved(valuesOf(this.api.value));
    toast("Settings saved");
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
    ${editor(form, { save: () => this.#save() }, html`${credentials}${tokens}${limits}${browsers}`)}`;
  }
}
customElements.define("lk-settings", SettingsPage);
