import { html } from "lit";
import { rememberToken } from "../client/tab-tokens.js";
import { deleteAction } from "../ui/deletion.js";
import { ask, confirm } from "../ui/dialog.js";
import { bind, select } from "../ui/fields.js";
import { toast } from "../ui/toast.js";
import { showValue } from "../ui/token-value.js";

/** @import { CurrentApi } from "../client/collection.js" */
/** @import { Token } from "../client/types.js" */
/** @import { Action } from "../ui/table.js" */

/** @type {[seconds: string, label: string][]} */
const GRACE = [
  ["0", "Stops working at once"],
  ["300", "Works for 5 more minutes"],
  ["3600", "Works for 1 more hour"],
  ["86400", "Works for 1 more day"],
  ["604800", "Works for 7 more days"],
];

/** @param {Token} token */
export function tokenName(token) {
  return token.name || `Token ${token.id}`;
}

/**
 * Shows a new value, and keeps it for the REST Lab.
 * @param {CurrentApi} api
 * @param {Token} token
 * @param {string} heading
 */
export function reveal(api, token, heading) {
  const name = tokenName(token);
  const value = token.apikey ?? "";
  rememberToken(api.id, value, name);
  return showValue(heading, { name, value }, { baseUrl: api.publicUrl, credentialHeader: api.value.credentialHeader });
}

/**
 * @param {CurrentApi} api
 * @param {Token} token
 */
async function rotate(api, token) {
  let rotated = token;
  const done = await ask({
    heading: `Rotate “${tokenName(token)}”?`,
    values: { graceSeconds: "3600" },
    body: (form) =>
      html`<p>The token gets a new value and keeps everything else. If the old value has leaked, stop it at once.</p>
        ${select(bind(form, "graceSeconds"), "The old value", GRACE)}`,
    action: "Rotate token",
    run: async (values) =>
      (rotated = await api.tokens.post([token.id, "rotate"], { graceSeconds: Number(values.graceSeconds) })),
  });
  if (done) await reveal(api, rotated, "Token rotated");
  return done;
}

/**
 * @param {CurrentApi} api
 * @param {Token} token
 */
async function switchActive(api, token) {
  const name = tokenName(token);
  const run = () => api.tokens.patch(token.id, { active: !token.active });
  const done = token.active
    ? await confirm({
        heading: `Disable “${name}”?`,
        text: "Every request with this token is refused from now on.",
        action: "Disable token",
        run,
      })
    : await ask({
        heading: `Enable “${name}”?`,
        values: {},
        body: () => html`<p>Whoever holds its value can use it again.</p>`,
        action: "Enable token",
        run,
      });
  if (done) toast(`${token.active ? "Disabled" : "Enabled"} “${name}”`);
  return done;
}

/**
 * @param {CurrentApi} api
 * @param {Token} token
 * @param {() => unknown} changed
 * @param {() => unknown} deleted
 * @returns {Action[]}
 */
export function tokenActions(api, token, changed, deleted) {
  const consequence = "Every request with this token is refused from now on.";
  /** @type {Action} */
  const rotation = {
    label: "Rotate",
    icon: "rotate",
    allowed: api.tokens.may("insert", token.id, "rotate"),
    run: async () => (await rotate(api, token)) && changed(),
  };
  /** @type {Action} */
  const switching = {
    label: token.active ? "Disable" : "Enable",
    icon: token.active ? "disable" : "check",
    allowed: api.tokens.may("update", token.id),
    run: async () => (await switchActive(api, token)) && changed(),
  };
  const deletion = deleteAction(
    {
      kind: "token",
      name: tokenName(token),
      consequence,
      allowed: api.tokens.may("delete", token.id),
      remove: () => api.tokens.remove(token.id),
    },
    deleted,
  );
  if (token.origin === "admin") return [rotation, switching, deletion];
  // A token from a sign-on keeps its value, and ends for good.
  return token.active ? [switching, deletion] : [deletion];
}
