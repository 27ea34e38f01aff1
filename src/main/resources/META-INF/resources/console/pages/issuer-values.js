// Converts between an issuer and the values of its form.

import { parseOrNull, Refusal } from "../client/http.js";
import { numberOrNull, orNull, withoutBlanks } from "../client/values.js";

/** @typedef {{name: string, value: string}} Pair */
/** @typedef {{claims: Pair[], roles: string[]}} RuleRow */

/** @type {RuleRow} */
export const NEW_RULE = { claims: [{ name: "sub", value: "" }], roles: [] };

/** @param {Record<string, string>} record */
function pairsOf(record) {
  return Object.entries(record).map(([name, value]) => ({ name, value }));
}

/**
 * A name given twice would silently lose one of its values, and with it a condition.
 * @param {Pair[]} pairs
 * @param {string} field
 */
function recordOf(pairs, field) {
  const entries = pairs.map(({ name, value }) => [name.trim(), value.trim()]);
  const repeated = entries.find(([name], index) => entries.findIndex(([other]) => other === name) < index);
  if (repeated) throw new Refusal(`“${repeated[0]}” is named twice.`, { field });
  return /** @type {Record<string, string>} */ (Object.fromEntries(entries));
}

/** @param {string} text */
function keySetOf(text) {
  const keySet = parseOrNull(text);
  if (Array.isArray(keySet?.keys)) return keySet;
  throw new Refusal('A JWK Set is JSON such as {"keys": […]}.', { field: "jwks" });
}

/** @param {import("../client/types.js").Issuer} [issuer] */
export function valuesOf(issuer) {
  return {
    name: issuer?.name ?? "",
    issuer: issuer?.issuer ?? "",
    audience: issuer?.audience ?? "",
    keysFrom: issuer?.jwks ? "text" : issuer?.jwksUri ? "address" : "discovery",
    jwks: issuer?.jwks ? JSON.stringify(issuer.jwks, null, 2) : "",
    jwksUri: issuer?.jwksUri ?? "",
    caCertificate: issuer?.caCertificate ?? "",
    rules: issuer?.rules.map(({ claims, roles }) => ({ claims: pairsOf(claims), roles })) ?? [NEW_RULE],
    userClaim: issuer?.userClaim ?? "",
    globals: pairsOf(issuer?.globals ?? {}),
    tokenLifetimeSeconds: String(issuer?.tokenLifetimeSeconds ?? ""),
    singleUse: issuer?.singleUse ?? false,
  };
}

/** @param {ReturnType<typeof valuesOf>} values */
export function bodyOf({ keysFrom, ...values }) {
  return {
    ...values,
    issuer: values.issuer.trim(),
    audience: values.audience.trim(),
    jwks: keysFrom === "text" ? keySetOf(values.jwks) : null,
    jwksUri: keysFrom === "address" ? values.jwksUri.trim() : null,
    caCertificate: keysFrom === "text" ? null : orNull(values.caCertificate.trim()),
    rules: values.rules.map(({ claims, roles }, index) => ({
      claims: recordOf(claims, `rules[${index}].claims`),
      roles: withoutBlanks(roles),
    })),
    userClaim: orNull(values.userClaim.trim()),
    globals: recordOf(values.globals, "globals"),
    tokenLifetimeSeconds: numberOrNull(values.tokenLifetimeSeconds),
  };
}
