// The server keeps no token values, so the REST Lab offers those made in this tab. They are held in memory only.

import { session } from "./session.js";

/** @type {Map<string, Map<string, string>>} */
const byApi = new Map();

session.addEventListener("change", () => byApi.clear());

/**
 * @param {string} api
 * @param {string} value
 * @param {string} name
 */
export function rememberToken(api, value, name) {
  const tokens = byApi.get(api) ?? new Map();
  byApi.set(api, tokens.set(value, tokens.get(value) ?? name));
}

/**
 * Newest first.
 * @param {string} api
 * @returns {[value: string, name: string][]}
 */
export function tabTokens(api) {
  return [...(byApi.get(api) ?? [])].reverse();
}
