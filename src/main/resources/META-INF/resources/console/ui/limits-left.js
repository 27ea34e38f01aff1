import { html, nothing } from "lit";
import { muted } from "./page.js";
import { moment } from "./time.js";

/** @import { LimitStatus } from "../client/types.js" */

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
        ${resetsAt ? html`<span class="muted">Resets ${moment(resetsAt)}</span>` : muted("Never resets")}
      </dd>
    </div>`;
  return html`<dl class="card facts" aria-label="What is left of each limit">${limits.map(left)}</dl>`;
}
