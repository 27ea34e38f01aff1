// Counts of requests, and the small pictures of them that need no chart library.

import { html, svg } from "lit";

/** @import { Counts, Usage } from "../client/types.js" */

/** @type {[outcome: keyof Counts, label: string, meaning: string][]} */
export const OUTCOMES = [
  ["allowed", "Allowed", "Let through"],
  ["limited", "Limited", "Over a limit"],
  ["refused", "Refused", "A bad credential, or no grant"],
];

const COMPACT = new Intl.NumberFormat(undefined, { notation: "compact", maximumSignificantDigits: 3 });
/** @type {Record<Usage["step"], Intl.DateTimeFormat>} */
const STEP_NAMES = {
  minute: new Intl.DateTimeFormat(undefined, { timeStyle: "short" }),
  hour: new Intl.DateTimeFormat(undefined, { weekday: "short", hour: "numeric", minute: "2-digit" }),
  // The server's days are those of UTC. In a zone to the west, each would get the date before its own.
  day: new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric", timeZone: "UTC" }),
};

/** @param {Counts} counts */
export function sumOf({ allowed, limited, refused }) {
  return allowed + limited + refused;
}

/** @param {number} number */
export function compact(number) {
  return COMPACT.format(number);
}

/**
 * "1 request" or "1,200 requests".
 * @param {number} number
 * @param {string} noun
 */
export function counted(number, noun) {
  return `${number.toLocaleString()} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * @param {Usage["step"]} step
 * @param {string} at
 */
export function stepName(step, at) {
  return STEP_NAMES[step].format(new Date(at));
}

/** @param {Counts} counts */
export function byOutcome(counts) {
  return OUTCOMES.map(([outcome]) => `${counts[outcome].toLocaleString()} ${outcome}`).join(", ");
}

/**
 * The outcomes end to end, on a scale that ends at `most`.
 * @param {Counts} counts
 * @param {number} most
 */
function stacked(counts, most) {
  let start = 0;
  return OUTCOMES.filter(([outcome]) => counts[outcome]).map(([outcome]) => {
    const size = counts[outcome] / most;
    start += size;
    return { outcome, start: start - size, size };
  });
}

/**
 * One caller's requests, as a share of the busiest one's.
 * @param {Counts} counts
 * @param {number} most
 */
export function shareBar(counts, most) {
  const parts = stacked(counts, most).map(
    ({ outcome, start, size }) => svg`<rect class=${outcome} x=${start} width=${size} height="1" />`,
  );
  return html`<svg class="share" viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">${parts}</svg>`;
}

/**
 * A chart for a row of a table, with its total.
 * @param {Usage} usage
 */
export function sparkline({ points, total }) {
  const most = Math.max(...points.map(sumOf));
  const bars = points.flatMap((point, index) =>
    stacked(point, most).map(
      ({ outcome, start, size }) =>
        svg`<rect class=${outcome} x=${index} y=${1 - start - size} width="0.7" height=${size} />`,
    ),
  );
  const label = byOutcome(total);
  return html`<span class="sparkline" role="img" aria-label=${label} title=${label}>
    <svg viewBox="0 0 ${points.length} 1" preserveAspectRatio="none">${bars}</svg>
    <small>${compact(sumOf(total))}</small>
  </span>`;
}
