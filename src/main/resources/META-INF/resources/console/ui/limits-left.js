import { html, nothing } from "lit";
import { muted } from "./page.js";
import { moment } from "./time.js";

/** @import { LimitStatus } from "../client/types.js" */

/**
 * @param {string} per
 * @param {string | null} resetsAt
 */
function resetting(per, resetsAt) {
  if (!resetsAt) return muted("Never resets");
  // So short a window has ended by the time anyone reads when it will.
  if (per === "second" || per === "minute") return muted(`Resets every ${per}`);
  return html`<span class="muted">Resets ${moment(resetsAt)}</span>`;
}

/**
 * What is left of each limit that applies to a caller.
 * @param {LimitStatus[]} limits
 */
export function limitsLeft(limits) {
  if (!limits.length) return nothing;
  const left = (/** @type {LimitStatus} */ { name, requests, per, remaining, resetsAt }) =>
    html`<div>
      <dt>${name}${per === "lifetime" ? "" : `, per ${per}`}</dt>
      <dd>
        ${remaining.toLocaleString()} of ${requests.toLocaleString()} left
        <meter aria-hidden="true" max=${requests} low=${requests / 10} optimum=${requests} value=${remaining}></meter>
        ${resetting(per, resetsAt)}
      </dd>
    </div>`;
  return html`<dl class="card facts" aria-label="What is left of each limit">${limits.map(left)}</dl>`;
}
