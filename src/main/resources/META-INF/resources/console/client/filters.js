// Writes the structured filters of the management API's lists.

/** @typedef {import("./collection.js").Query} Query */

/** @param {string} text */
export function quote(text) {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}

/**
 * Matches `text` anywhere in any of the fields, ignoring case. Its `%` and `_` stand for themselves.
 * @param {string[]} fields
 * @param {string | null} text
 * @returns {Query}
 */
export function containing(fields, text) {
  if (!text) return [];
  const pattern = quote(`%${text.replace(/[%_\\]/g, "\\$&")}%`);
  return [["sysfilter", `like_uc_or(${fields.map((field) => `${field}:${pattern}`).join(",")})`]];
}

/**
 * @param {string} field
 * @param {string | null} text
 * @returns {Query}
 */
export function equalTo(field, text) {
  return text ? [["sysfilter", `equal(${field}:${quote(text)})`]] : [];
}

/**
 * The names in braces, outside quoted strings.
 * @param {string} filter
 */
export function parametersOf(filter) {
  const unquoted = filter.replace(/'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"/g, "");
  return [...new Set(Array.from(unquoted.matchAll(/\{\s*(\w+)\s*\}/g), (match) => match[1]))];
}

/**
 * Every argument goes in quotes, which the server takes for numbers and flags too.
 * @param {string} name
 * @param {[name: string, typed: string][]} parameters
 * @returns {Query}
 */
export function named(name, parameters) {
  return [["userfilter", `${quote(name)}(${parameters.map(([key, typed]) => `${key}:${quote(typed)}`).join(",")})`]];
}
