// The inputs of each of the REST Lab's modes.

import { html, nothing } from "lit";
import { bind, input, select, textarea } from "../ui/fields.js";
import { takesBody } from "./request.js";

/** @typedef {import("../ui/form.js").Form<import("./request.js").LabValues>} LabForm */
/** @typedef {{name: string, display: string, type: string}} LoginField */
/** @typedef {[value: string, label: string][]} Choices */

/** @type {LoginField[]} */
export const NAME_AND_PASSWORD = [
  { name: "username", display: "User name", type: "text" },
  { name: "password", display: "Password", type: "password" },
];

/** @type {Choices} */
const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"].map((method) => [method, method]);

/** @type {Choices} */
const CREDENTIALS = [
  ["CALiveAPICreator", "Authorization: CALiveAPICreator"],
  ["Espresso", "Authorization: Espresso"],
  ["Bearer", "Authorization: Bearer"],
  ["X-API-Key", "X-API-Key header"],
  ["URL", "Token in the URL"],
  ["Basic", "HTTP Basic"],
  ["none", "None"],
];

/**
 * @param {LabForm} form
 * @param {LoginField[]} fields
 */
export function loginFields(form, fields) {
  const { login } = form.values;
  const inputs = fields.map(({ name, display, type }) => {
    const set = (/** @type {string} */ value) => form.set({ login: { ...login, [name]: value } });
    // "new-password" keeps a password manager from filling in the console's own password.
    const options = type === "password" ? { type, autocomplete: "new-password" } : {};
    return input({ form, place: `login.${name}`, value: login[name] ?? "", set }, display || name, options);
  });
  return html`<div class="pair">${inputs}</div>`;
}

/**
 * @param {LabForm} form
 * @param {Choices} known
 */
export function tokenField(form, known) {
  const { token } = form.values;
  const buttons = known.map(
    ([value, name]) =>
      html`<button
        type="button"
        class="button small"
        aria-pressed=${value === token}
        @click=${() => form.set({ token: value })}
      >
        ${name}
      </button>`,
  );
  return input(bind(form, "token"), "Token", {
    mono: true,
    required: true,
    after: known.length
      ? html`<div class="actions" role="group" aria-label="Tokens from this tab">${buttons}</div>`
      : nothing,
    hint: known.length
      ? "Paste a token, or pick one that was made or used in this tab."
      : "Paste a token, or sign on to get one.",
  });
}

/**
 * @param {LabForm} form
 * @param {Choices} known
 */
export function requestFields(form, known) {
  const { credential, method } = form.values;
  const secret = credential === "Basic" ? loginFields(form, NAME_AND_PASSWORD) : tokenField(form, known);
  return html`<div class="request-line">
      ${select(bind(form, "method"), "Method", METHODS)}
      ${input(bind(form, "resource"), "Resource", { mono: true, placeholder: "orders?limit=10" })}
    </div>
    ${select(bind(form, "credential"), "Credential", CREDENTIALS)} ${credential === "none" ? nothing : secret}
    ${textarea(bind(form, "headers"), "Headers", { mono: true, placeholder: "Accept: application/json" })}
    ${takesBody(method) ? textarea(bind(form, "body"), "Body", { mono: true, rows: 6, hint: "Sent as JSON, unless you give a Content-Type." }) : nothing}`;
}
