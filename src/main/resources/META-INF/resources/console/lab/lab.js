import { html, nothing } from "lit";
import { asRefusal, exchange, parseOrNull, Refusal } from "../client/http.js";
import { rememberToken, tabTokens } from "../client/tab-tokens.js";
import { segmented } from "../ui/choices.js";
import { confirm } from "../ui/dialog.js";
import { bind, input, select } from "../ui/fields.js";
import { Form } from "../ui/form.js";
import { icon } from "../ui/icons.js";
import { header, notice } from "../ui/page.js";
import { View } from "../ui/view.js";
import { loginFields, NAME_AND_PASSWORD, requestFields, tokenField } from "./fields.js";
import { replyPanel } from "./reply.js";
import { initialValues, requestOf } from "./request.js";
import { send } from "./send.js";

/** @import { LabValues } from "./request.js" */

/** @type {[mode: LabValues["mode"], label: string][]} */
const MODES = [
  ["request", "Request"],
  ["sign-on", "Sign on"],
  ["revalidate", "Revalidate"],
  ["disable", "Disable"],
  ["password", "Change password"],
];

/**
 * What a request would destroy, if anything.
 * @param {LabValues} values
 */
function consequenceOf({ mode, method, resource }) {
  if (mode === "disable") return "The token is refused from now on.";
  if (mode === "password") return "The password changes, and the user’s earlier sign-on and Basic tokens end.";
  return mode === "request" && method === "DELETE" ? `This sends a real DELETE for “${resource}”.` : "";
}

/** Calls an API as one of its clients would. The console's own credential is never sent. */
export class LabPage extends View {
  #loginFields = NAME_AND_PASSWORD;
  /** @type {import("./reply.js").Exchange | null} */
  #exchange = null;

  /** @param {import("../client/collection.js").CurrentApi} api */
  constructor(api) {
    super();
    this.api = api;
    this.form = new Form(this, initialValues(api.value.versions[0], tabTokens(api.id)[0]?.[0] ?? ""));
  }

  /**
   * A provider may ask for other fields than a name and password. If it cannot say, signing on will show why.
   * @override
   */
  async firstUpdated() {
    if (!this.api.value.active) return;
    const info = await exchange("GET", `${this.api.baseUrl()}@login_info`).catch(asRefusal);
    if (!(info instanceof Refusal) && info.value.fields.length) this.#loginFields = info.value.fields;
    this.requestUpdate();
  }

  async #send() {
    const { values } = this.form;
    const request = requestOf(
      this.api.baseUrl(values.version),
      values,
      this.#loginFields.map(({ name }) => name),
    );
    const text = consequenceOf(values);
    if (text && !(await confirm({ heading: "Send this request?", text, action: "Send request" }))) return;
    this.#exchange = null;
    const reply = await send(request);
    this.#exchange = { request, reply };
    if (reply.status >= 200 && reply.status < 300) this.#keepToken(reply.body);
    this.requestUpdate();
    await this.updateComplete;
    this.querySelector("[aria-label=Response] header")?.scrollIntoView({ block: "nearest" });
  }

  /** @param {string} body The reply to a request that succeeded. */
  #keepToken(body) {
    const { mode, credential, token } = this.form.values;
    const issued = mode === "sign-on" || mode === "password" ? parseOrNull(body) : null;
    if (issued?.apikey) {
      rememberToken(this.api.id, issued.apikey, `${issued.userIdentifier} ••••${issued.apikey.slice(-4)}`);
      this.form.set({ token: issued.apikey });
    } else if (mode === "revalidate" || (mode === "request" && !["Basic", "none"].includes(credential))) {
      rememberToken(this.api.id, token, `Pasted ••••${token.slice(-4)}`);
    }
  }

  #fields() {
    const { form } = this;
    const known = tabTokens(this.api.id);
    switch (form.values.mode) {
      case "request":
        return requestFields(form, known);
      case "sign-on":
        return html`${loginFields(form, this.#loginFields)}
          <p class="hint">The token you get is filled in for your next requests.</p>`;
      case "password":
        return html`${loginFields(form, this.#loginFields)}
        ${input(bind(form, "newPassword"), "New password", { type: "password", autocomplete: "new-password", required: true })}`;
      default:
        return tokenField(form, known);
    }
  }

  /** @override */
  render() {
    const { api, form } = this;
    const { versions, active } = api.value;
    const fields = html`<header>${segmented(bind(form, "mode"), "What to send", MODES)}</header>
      <div class="stack">
        ${
          versions.length > 1
            ? select(
                bind(form, "version"),
                "Version",
                versions.map((version) => [version, version]),
              )
            : nothing
        }
        ${this.#fields()} ${form.alert}
        <div class="actions"><button class="button primary">${icon("send")}Send</button></div>
      </div>`;
    return html`${header("REST Lab", html`Send real requests to <code>${api.baseUrl(form.values.version)}</code>`)}
      ${active ? nothing : notice("warning", "This API is inactive, so it refuses every request.")}
      <div class="lab">
        <section class="card panel" aria-label="Request">${form.render(() => this.#send(), fields)}</section>
        ${replyPanel(this.#exchange)}
      </div>`;
  }
}
customElements.define("lk-lab", LabPage);
