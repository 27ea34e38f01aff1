// Converts between the API's values and the text of form fields.

// A zone's offset can carry an instant out of the years that a date input holds.
const FIRST_INPUT = Date.parse("0001-01-01T00:00Z");
const LAST_INPUT = Date.parse("9999-12-31T23:59Z");

/** @param {string} text */
export function orNull(text) {
  return text === "" ? null : text;
}

/** @param {string} text */
export function numberOrNull(text) {
  return text === "" ? null : Number(text);
}

/** @param {string} text */
export function splitList(text) {
  return text.split(/[\s,]+/).filter(Boolean);
}

/**
 * The text spelling, which replaces the globals whole where an object would be merged into them.
 * @param {import("./types.js").Globals} globals
 */
export function globalsText(globals) {
  return Object.entries(globals)
    .map((pair) => pair.map((text) => JSON.stringify(text)).join("="))
    .join(", ");
}

/**
 * An instant as the value of a `datetime-local` input, in the viewer's zone.
 * @param {string | number | null} instant
 */
export function localInput(instant) {
  if (instant === null) return "";
  const date = new Date(instant);
  const wallClock = date.getTime() - date.getTimezoneOffset() * 60_000;
  return new Date(Math.min(Math.max(wallClock, FIRST_INPUT), LAST_INPUT)).toISOString().slice(0, 16);
}

/** @param {string} local */
export function instantOrNull(local) {
  return local === "" ? null : new Date(local).toISOString();
}

/**
 * The members of `edited` that differ from `original`: a patch that leaves all other fields alone.
 * @param {Record<string, unknown>} original
 * @param {Record<string, unknown>} edited
 */
export function difference(original, edited) {
  return Object.fromEntries(
    Object.entries(edited).filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(original[name])),
  );
}

/**
 * Leaves out what is null, so that the server's defaults apply to a new item.
 * @param {Record<string, unknown>} body
 */
export function withoutNulls(body) {
  return Object.fromEntries(Object.entries(body).filter(([, value]) => value !== null));
}

/**
 * The merge patch that turns one set of pairs into another.
 * @param {Record<string, string>} original
 * @param {Record<string, string>} edited
 */
export function pairsPatch(original, edited) {
  return { ...Object.fromEntries(Object.keys(original).map((name) => [name, null])), ...edited };
}

/**
 * Leaves out the empty lines of a list that was typed.
 * @param {string[]} lines
 */
export function withoutBlanks(lines) {
  return lines.filter((line) => line.trim());
}
