import { html } from "lit";

/** @type {[unit: Intl.RelativeTimeFormatUnit, seconds: number][]} */
const UNITS = [
  ["year", 365 * 86400],
  ["month", 30 * 86400],
  ["day", 86400],
  ["hour", 3600],
  ["minute", 60],
];
const RELATIVE = new Intl.RelativeTimeFormat("en");
const SHORT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });
const EXACT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });
const FULL = new Intl.DateTimeFormat(undefined, { dateStyle: "full", timeStyle: "long" });

export const VIEWER_ZONE = SHORT.resolvedOptions().timeZone;

/**
 * Such as "in 3 days" or "2 hours ago".
 * @param {Date} date
 */
export function distance(date) {
  const seconds = (date.getTime() - Date.now()) / 1000;
  const unit = UNITS.find(([, size]) => Math.abs(seconds) >= size * 0.99);
  if (unit) return RELATIVE.format(Math.round(seconds / unit[1]), unit[0]);
  return seconds > 5 ? "in under a minute" : "just now";
}

/**
 * How far away an instant is, above its date in the viewer's zone.
 * @param {string} instant
 * @param {{brief?: boolean}} [options] `brief` leaves the time of day to the tooltip.
 */
export function moment(instant, { brief = false } = {}) {
  const date = new Date(instant);
  return html`<time datetime=${instant} title=${FULL.format(date)}
    >${distance(date)} <small>${(brief ? DATE : SHORT).format(date)}</small></time
  >`;
}

/** @param {string} instant */
export function timestamp(instant) {
  const date = new Date(instant);
  return html`<time datetime=${instant} title=${FULL.format(date)}>${EXACT.format(date)}</time>`;
}

/**
 * Such as "1 day 2 hours".
 * @param {number} seconds
 */
export function duration(seconds) {
  let rest = seconds;
  const parts = [];
  for (const [unit, size] of [...UNITS.slice(2), /** @type {const} */ (["second", 1])]) {
    const amount = Math.floor(rest / size);
    if (amount) parts.push(`${amount} ${unit}${amount === 1 ? "" : "s"}`);
    rest %= size;
  }
  return parts.join(" ");
}

/**
 * "That is 1 day 2 hours." for typed seconds, or nothing when they need no explaining.
 * @param {string} typed
 */
export function inWords(typed) {
  const seconds = Number(typed);
  return Number.isSafeInteger(seconds) && seconds >= 60 ? `That is ${duration(seconds)}.` : "";
}
