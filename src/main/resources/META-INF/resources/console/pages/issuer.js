import { html, nothing } from "lit";
import { session } from "../client/session.js";
import { difference, pairsPatch, withoutNulls } from "../client/values.js";
import { checkbox, rolePicker, segmented } from "../ui/choices.js";
import { confirm } from "../ui/dialog.js";
import { editor, forAdministrators, leave } from "../ui/editor.js";
import { bind, input, textarea } from "../ui/fields.js";
import { Form } from "../ui/form.js";
import { header, section } from "../ui/page.js";
import { rows } from "../ui/rows.js";
import { actionButtons } from "../ui/table.js";
import { inWords } from "../ui/time.js";
import { toast } from "../ui/toast.js";
import { View } from "../ui/view.js";
import { bodyOf, NEW_RULE, valuesOf } from "./issuer-values.js";
import { issuerActions } from "./issuers.js";

/** @import { Issuer, Role, Stored } from "../client/types.js" */
/** @import { Pair, RuleRow } from "./issuer-values.js" */

/** The fields that say whom an issuer trusts. */
const TRUST = ["issuer", "audience", "jwks", "jwksUri", "caCertificate", "rules", "userClaim"];

/** Adds a trusted issuer, or edits the stored one. */
export class IssuerPage extends View {
  /**
   * @param {import("../client/collection.js").CurrentApi} api
   * @param {Stored<Issuer> | null} stored
   * @param {Role[] | null} roles
   */
  constructor(api, stored, roles) {
    super();
    this.api = api;
    this.stored = stored;
    this.roles = roles;
    this.editable = api.issuers.maySave(stored?.value.name);
    this.restricted = this.editable && !session.rights.administrator;
    this.form = new Form(this, valuesOf(stored?.value), { guard: true });
  }

  async #save() {
    const { api, form, stored } = this;
    const edited = bodyOf(form.values);
    if (stored) {
      const saved = bodyOf(form.saved);
      const changes = difference(saved, edited);
      if (changes.globals) changes.globals = pairsPatch(saved.globals, edited.globals);
      const text =
        "A change of whom this issuer trusts ends the tokens that it gave. Their holders must exchange a JWT again.";
      const endsTokens = TRUST.some((name) => name in changes);
      if (endsTokens && !(await confirm({ heading: "Save these changes?", text, action: "Save changes" }))) return;
      await api.issuers.patch(stored.value.name, changes, stored);
    } else {
      await api.issuers.create(withoutNulls(edited));
    }
    toast("Issuer saved");
    leave(form, api.href("issuers"));
  }

  #identity() {
    const { form } = this;
    const issuer = input(bind(form, "issuer"), "Issuer URL", {
      required: true,
      mono: true,
      placeholder: "https://token.actions.githubusercontent.com",
      hint: html`A JWT’s <code>iss</code> must equal this.`,
    });
    return section(
      "Issuer",
      "Who signs the JWTs, and for whom.",
      html`${input(bind(form, "name"), "Issuer name", { required: true, hint: "It starts the user identifier of each token." })}
      ${forAdministrators(this.restricted, issuer)}
      ${input(bind(form, "audience"), "Audience", { required: true, mono: true, placeholder: "latchkey", hint: html`A JWT’s <code>aud</code> must contain this. Choose one that no other service accepts.` })}`,
    );
  }

  #keys() {
    const { form } = this;
    const { keysFrom } = form.values;
    const source = segmented(bind(form, "keysFrom"), "Where the keys come from", [
      ["discovery", "OpenID discovery"],
      ["address", "From an address"],
      ["text", "Paste them"],
    ]);
    const address = input(bind(form, "jwksUri"), "JWK Set URL", { required: true, mono: true });
    const text = textarea(bind(form, "jwks"), "JWK Set", {
      required: true,
      mono: true,
      rows: 6,
      placeholder: '{"keys": […]}',
      hint: html`For Kubernetes, the output of <code>kubectl get --raw /openid/v1/jwks</code>. Paste it again when the
        keys change.`,
    });
    const certificate = textarea(bind(form, "caCertificate"), "CA certificate", {
      mono: true,
      hint: "In PEM. Only for an issuer whose certificate is not publicly trusted.",
    });
    return section(
      "Keys",
      "The public keys that verify a JWT’s signature.",
      forAdministrators(
        this.restricted,
        html`${source} ${keysFrom === "address" ? address : nothing} ${keysFrom === "text" ? text : certificate}`,
      ),
    );
  }

  /**
   * @param {RuleRow} rule
   * @param {(changes: Partial<RuleRow>) => void} change
   * @param {number} index
   */
  #rule(rule, change, index) {
    const { form } = this;
    const place = `rules[${index}]`;
    const setClaims = (/** @type {Pair[]} */ claims) => change({ claims });
    const setRoles = (/** @type {string[]} */ roles) => change({ roles });
    const claims = rows(
      { form, place: `${place}.claims`, value: rule.claims, set: setClaims },
      {
        noun: "claim",
        blank: { name: "", value: "" },
        none: "A rule needs at least one claim.",
        fields: (_, part) =>
          html`${input(part("name"), "Claim", { mono: true, required: true })}
          ${input(part("value"), "Must match", { mono: true, required: true, placeholder: "system:serviceaccount:billing:*" })}`,
      },
    );
    return html`<div class="stack rule">
      <b>Rule ${index + 1}</b>
      ${claims} ${rolePicker({ form, place: `${place}.roles`, value: rule.roles, set: setRoles }, this.roles)}
    </div>`;
  }

  #rules() {
    return section(
      "Rules",
      html`A token gets the roles of every rule whose claims all match. In a value, <code>*</code> is any text. A claim
        that starts with <code>/</code> is a JSON Pointer.`,
      rows(bind(this.form, "rules"), {
        noun: "rule",
        blank: NEW_RULE,
        none: "Without a rule, every JWT is refused.",
        fields: (rule, _, change, index) => this.#rule(rule, change, index),
      }),
    );
  }

  #tokens() {
    const { form } = this;
    const globals = rows(bind(form, "globals"), {
      noun: "global",
      blank: { name: "", value: "" },
      none: "No claim is passed to your back end as a global.",
      fields: (_, part) =>
        html`${input(part("name"), "Global", { mono: true, required: true })}
        ${input(part("value"), "From the claim", { mono: true, required: true })}`,
    });
    return section(
      "Tokens",
      "What a JWT is exchanged for.",
      html`<div class="pair">
          ${input(bind(form, "userClaim"), "User claim", { mono: true, placeholder: "sub", hint: "It ends the user identifier." })}
          ${input(bind(form, "tokenLifetimeSeconds"), "Token lifetime in seconds", { type: "number", placeholder: "900", hint: inWords(form.values.tokenLifetimeSeconds || "900") })}
        </div>
        ${checkbox(bind(form, "singleUse"), "Accept each JWT once", html`By its <code>jti</code>. Leave this off for pods, which reuse theirs.`)}
        ${globals}`,
    );
  }

  /** @override */
  render() {
    const { api, form, stored, editable } = this;
    const list = api.href("issuers");
    const actions = stored
      ? issuerActions(api, stored.value, { deleted: () => leave(form, list), edited: form.dirty })
      : [];
    return html`${header(stored?.value.name ?? "New issuer", html`Its JWTs are exchanged at <code>${api.publicUrl}@token</code>`, actionButtons(actions))}
    ${editor(form, { save: () => this.#save(), cancel: list, editable }, html`${this.#identity()}${this.#keys()}${this.#rules()}${this.#tokens()}`)}`;
  }
}
customElements.define("lk-issuer", IssuerPage);
