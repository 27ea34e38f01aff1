import { html } from "lit";
import { copyable } from "./code.js";
import { curl } from "./curl.js";
import { Dialog } from "./dialog.js";
import { notice } from "./page.js";

/**
 * The header in which an API reads a token.
 * @param {{credentialHeader: string | null}} api
 * @param {string} value
 * @returns {[name: string, value: string]}
 */
export function tokenHeader({ credentialHeader }, value) {
  return credentialHeader ? [credentialHeader, value] : ["Authorization", `Bearer ${value}`];
}

/**
 * Shows a new value, the only time that anyone can see it.
 * @param {string} heading
 * @param {{name: string, value: string}} token
 * @param {{baseUrl: string, credentialHeader: string | null}} api
 */
export function showValue(heading, { name, value }, api) {
  const line = curl({ method: "GET", url: `${api.baseUrl}@whoami`, headers: [tokenHeader(api, value)] });
  const dialog = new Dialog(heading);
  return dialog.show(
    () =>
      html`<div class="stack">
          ${notice("warning", "Copy the value now. Only its hash is kept, so it cannot be shown again.")}
          <div class="field">
            <div class="label">Value of “${name}”</div>
            ${copyable(value, "Copy token")}
          </div>
          <div class="field">
            <div class="label">Try it</div>
            ${copyable(line, "Copy curl command")}
          </div>
        </div>
        <footer><button class="button primary" @click=${() => dialog.close()}>Done</button></footer>`,
  );
}
