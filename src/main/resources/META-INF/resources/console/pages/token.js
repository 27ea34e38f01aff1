import { html, nothing } from "lit";
import { asRefusal, Refusal } from "../client/http.js";
import {
  difference,
  globalsText,
  instantOrNull,
  localInput,
  orNull,
  splitList,
  withoutBlanks,
  withoutNulls,
} from "../client/values.js";
import { checkbox, rolePicker, segmented } from "../ui/choices.js";
import { editor, leave } from "../ui/editor.js";
import { bind, input, textarea } from "../ui/fields.js";
import { limitsLeft } from "../ui/limits-left.js";
import { header, muted, notice, section, tokenStatus } from "../ui/page.js";
import { actionButtons } from "../ui/table.js";
import { moment, VIEWER_ZONE } from "../ui/time.js";
import { toast } from "../ui/toast.js";
import { globalsField } from "./globals.js";
import { limitRows, limitsOf, limitsSection } from "./limits.js";
import { roleHolderPage } from "./role-holder.js";
import { reveal, tokenActions, tokenName } from "./token-actions.js";
import { tokenSource } from "./tokens.js";

/** @import { LimitStatus, Stored, Token } from "../client/types.js" */

const SAFE_LENGTH = 20;

/** @param {Token} [token] */
function valuesOf(token) {
  return {
    name: token?.name ?? "",
    valueFrom: "generated",
    apikey: "",
    sha256: "",
    description: token?.description ?? "",
    userIdentifier: token?.userIdentifier ?? "",
    expiration: localInput(token?.expiration ?? null),
    globals: globalsText(token?.globals ?? {}),
    roles: token?.roles ?? [],
    active: true,
    selfDisable: token?.selfDisable ?? true,
    allowedAddresses: token?.allowedAddresses.join("\n") ?? "",
    limits: limitRows(token?.limits),
  };
}

/** @param {ReturnType<typeof valuesOf>} values */
function bodyOf({ valueFrom, ...values }) {
  return {
    ...values,
    name: orNull(values.name),
    apikey: valueFrom === "typed" ? values.apikey : null,
    sha256: valueFrom === "hash" ? values.sha256.trim() : null,
    roles: withoutBlanks(values.roles),
    description: orNull(values.description),
    userIdentifier: orNull(values.userIdentifier),
    expiration: instantOrNull(values.expiration),
    allowedAddresses: splitList(values.allowedAddresses),
    limits: limitsOf(values.limits),
  };
}

/** Adds a token, or edits the stored one. */
export class TokenPage extends roleHolderPage(valuesOf, (token) => ({ token: String(token.id) })) {
  /** @type {LimitStatus[] | Refusal} */
  #left = [];

  /** @override */
  async load() {
    const { api, stored } = this;
    const hasLimits = stored && !api.isManagement && api.tokens.may("read", stored.value.id, "limits");
    [this.#left] = await Promise.all([hasLimits ? api.limitsLeft(stored.value.id).catch(asRefusal) : [], super.load()]);
  }

  async #save() {
    const { api, form, stored } = this;
    if (stored) {
      await api.tokens.patch(stored.value.id, difference(bodyOf(form.saved), bodyOf(form.values)), stored);
      toast("Token saved");
    } else {
      const token = await api.tokens.create(withoutNulls(bodyOf(form.values)));
      form.markSaved();
      if (token.apikey) await reveal(api, token, "Token created");
      else toast("Token created");
    }
    leave(form, api.href("tokens"));
  }

  /**
   * Takes in the token as it is now, under what was typed. If someone else changed a field that was also edited here,
   * the old ETag stays, so that saving reports the conflict.
   * @param {Stored<Token>} stored
   */
  async #reread(stored) {
    const fresh = await this.api.tokens.read(stored.value.id).catch(asRefusal);
    if (fresh instanceof Refusal) return toast(fresh.message);
    const { form } = this;
    const current = valuesOf(fresh.value);
    const edited = difference(form.saved, form.values);
    const conflict = Object.keys(difference(form.saved, current)).some((name) => name in edited);
    this.stored = conflict ? { ...fresh, etag: stored.etag } : fresh;
    form.markSaved(current);
    form.set(edited);
  }

  #value() {
    const { form } = this;
    const { valueFrom, apikey } = form.values;
    const warning = `A short value is easy to guess. Use at least ${SAFE_LENGTH} random characters, unless this token is meant to be public.`;
    const after = apikey && apikey.length < SAFE_LENGTH ? notice("warning", warning) : nothing;
    const hint = "Visible ASCII characters without a colon, 128 at most.";
    return html`<div class="field">
        <div class="label">Value</div>
        ${segmented(bind(form, "valueFrom"), "Where the value comes from", [
          ["generated", "Generate a value"],
          ["typed", "Type my own"],
          ["hash", "Paste its hash"],
        ])}
      </div>
      ${valueFrom === "typed" ? input(bind(form, "apikey"), "Auth Token value", { required: true, mono: true, after, hint }) : nothing}
      ${valueFrom === "hash" ? input(bind(form, "sha256"), "SHA-256 of the value", { required: true, mono: true, hint: "In hex or Base64. Clients keep the key that they have, and Latchkey never stores it." }) : nothing}`;
  }

  /** @param {boolean} signedOn */
  #expiration(signedOn) {
    const { form } = this;
    const preset = (/** @type {string} */ label, /** @type {number | null} */ days) => {
      const choose = () => form.set({ expiration: localInput(days && Date.now() + days * 86_400_000) });
      return html`<button type="button" class="button small" @click=${choose}>${label}</button>`;
    };
    const presets = html`<div class="actions">
      ${preset("30 days", 30)}${preset("90 days", 90)}${preset("1 year", 365)}${preset("Never", null)}
    </div>`;
    const past =
      Date.parse(form.values.expiration) < Date.now()
        ? notice("warning", "This time has passed, so the token is refused.")
        : nothing;
    return input(bind(form, "expiration"), "Expiration", {
      type: "datetime-local",
      max: "9999-12-31T23:59",
      after: html`${signedOn ? nothing : presets}${past}`,
      required: signedOn,
      hint: `In your time zone, ${VIEWER_ZONE}. ${signedOn ? "" : "Empty means never."}`,
    });
  }

  #sections() {
    const { api, form, stored } = this;
    const signedOn = stored !== null && stored.value.origin !== "admin";
    const followsUser = signedOn && stored.value.source !== "issuer" && api.value.provider.type === "built-in";
    const inherited = notice("info", "This token’s roles and globals follow its user’s. Change them there.");
    return html`${section(
      "Token",
      "The value is shown once, when it is made.",
      html` ${input(bind(form, "name"), "Auth Token name", { required: !stored })} ${stored ? nothing : this.#value()}
      ${textarea(bind(form, "description"), "Description")}`,
    )}
    ${section(
      "Access",
      "What the token may do, until when, and from where.",
      html` ${followsUser ? inherited : nothing}
        <fieldset ?disabled=${followsUser}>${rolePicker(bind(form, "roles"), this.roles)}</fieldset>
        ${this.#expiration(signedOn)}
        ${textarea(bind(form, "allowedAddresses"), "Allowed addresses", { mono: true, placeholder: "10.0.0.0/8", hint: "One address or CIDR range on each line. Empty means anywhere." })}
        ${checkbox(bind(form, "selfDisable"), "Its holder may disable it", "Turn this off for a token that you publish on purpose.")}
        ${stored ? nothing : checkbox(bind(form, "active"), "Active", "Turn this off to hand the token out before it works.")}`,
    )}
    ${api.isManagement ? nothing : limitsSection(bind(form, "limits"), "token")}
    ${section(
      "Identity",
      "What your back end is told about the caller.",
      html` <fieldset ?disabled=${signedOn}>
          ${input(bind(form, "userIdentifier"), "User identifier", { hint: "For auditing and tracing. It need not name a user of this API." })}
        </fieldset>
        <fieldset ?disabled=${followsUser}>${globalsField(bind(form, "globals"))}</fieldset>`,
    )}`;
  }

  /** @param {Stored<Token>} stored */
  #summary(stored) {
    const token = stored.value;
    const actions = tokenActions(
      this.api,
      token,
      () => this.#reread(stored),
      () => leave(this.form, this.api.href("tokens")),
    );
    const about = `Token ${token.id}${token.hint ? `, whose value ends in ${token.hint}` : ""}`;
    return html`${header(tokenName(token), about, actionButtons(actions))}
      <dl class="card facts">
        <div>
          <dt>Status</dt>
          <dd>${tokenStatus(token)}</dd>
        </div>
        <div>
          <dt>Source</dt>
          <dd>${tokenSource(token)}${token.narrowed ? html`<small>Its holder chose its roles</small>` : nothing}</dd>
        </div>
        <div>
          <dt>Created</dt>
          <dd>${moment(token.createdAt)}</dd>
        </div>
        <div>
          <dt>Last used</dt>
          <dd>${token.lastUsedAt ? moment(token.lastUsedAt) : muted("Not yet")}</dd>
        </div>
      </dl>
      ${this.#left instanceof Refusal ? notice("warning", this.#left.message) : limitsLeft(this.#left)}
      ${this.usage?.render()}`;
  }

  /** @override */
  render() {
    const { api, form, stored } = this;
    return html`${stored ? this.#summary(stored) : header("New Auth Token", "For a script or a service that does not sign on.")}
    ${editor(form, { save: () => this.#save(), cancel: api.href("tokens"), editable: api.tokens.maySave(stored?.value.id) }, this.#sections())}`;
  }
}
customElements.define("lk-token", TokenPage);
