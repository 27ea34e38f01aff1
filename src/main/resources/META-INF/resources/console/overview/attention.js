import { html } from "lit";
import { counted } from "../ui/counts.js";
import { icon } from "../ui/icons.js";
import { distance } from "../ui/time.js";
import { callerLink } from "./caller.js";

/** @import { Attention, QuotaNote, TokenNote } from "../client/types.js" */

/** @param {TokenNote} note */
function expiry({ expiration }) {
  return `Expires ${distance(new Date(expiration ?? ""))}`;
}

/** @param {TokenNote} note */
function tries({ active, tries }) {
  return `${active ? "Expired" : "Disabled"}, tried ${counted(tries, "time")} in 7 days`;
}

/** @param {QuotaNote} note */
function quota({ limit, requests, used }) {
  return `${Math.floor((100 * used) / requests)}% of “${limit}”, ${Math.max(requests - used, 0).toLocaleString()} left`;
}

/** @param {TokenNote} note */
function lastUse({ lastUsedAt }) {
  return lastUsedAt ? `Last used ${distance(new Date(lastUsedAt))}` : "Never used";
}

/**
 * @param {import("../client/collection.js").CurrentApi} api
 * @param {Attention} attention
 */
export function attentionPanel(api, { retired, nearQuota, expiring, unused }) {
  /**
   * @template {import("../client/types.js").CallerName} N
   * @param {string} title
   * @param {"danger" | "warning" | "neutral"} tone
   * @param {import("../ui/icons.js").IconName} symbol
   * @param {N[]} notes
   * @param {(note: N) => string} describe
   */
  const group = (title, tone, symbol, notes, describe) =>
    notes.length
      ? [
          html`<div class=${tone}>
            <h3>${icon(symbol)}${title}</h3>
            <ul>
              ${notes.map((note) => html`<li>${callerLink(api, note, describe(note))}</li>`)}
            </ul>
          </div>`,
        ]
      : [];
  const groups = [
    ...group("Retired, but still tried", "danger", "disable", retired, tries),
    ...group("Near a quota", "warning", "alert", nearQuota, quota),
    ...group("About to expire", "warning", "audit", expiring, expiry),
    ...group("Unused for 90 days", "neutral", "key", unused, lastUse),
  ];
  const none = html`<p class="none">
    Nothing. No token is about to expire, tried after its end or long unused, and nobody is near a quota.
  </p>`;
  return html`<section class="card panel" aria-label="Needs attention">
    <header><h2>Needs attention</h2></header>
    ${groups.length ? html`<div class="attention">${groups}</div>` : none}
  </section>`;
}
