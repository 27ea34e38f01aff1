// The parts that pages are made of.

import { html, nothing } from "lit";
import { icon } from "./icons.js";

/** @import { IconName } from "./icons.js" */
/** @import { Content } from "./view.js" */

/**
 * @param {string} title
 * @param {Content} summary
 * @param {Content} actions
 */
export function header(title, summary, actions = nothing) {
  return html`<header class="page-header">
    <div>
      <h1 tabindex="-1">${title}</h1>
      <p>${summary}</p>
    </div>
    <div class="actions">${actions}</div>
  </header>`;
}

/**
 * A group of fields, with its explanation at the side.
 * @param {string} title
 * @param {Content} summary
 * @param {Content} content
 */
export function section(title, summary, content) {
  return html`<section class="section">
    <div>
      <h2>${title}</h2>
      <p>${summary}</p>
    </div>
    <div class="stack">${content}</div>
  </section>`;
}

/**
 * @param {IconName} symbol
 * @param {string} title
 * @param {Content} text
 * @param {Content} action
 */
export function empty(symbol, title, text, action = nothing) {
  return html`<div class="empty">
    <span class="emblem">${icon(symbol)}</span>
    <h2>${title}</h2>
    <p>${text}</p>
    ${action}
  </div>`;
}

/**
 * @param {"info" | "good" | "warning" | "danger"} tone
 * @param {Content} content
 */
export function notice(tone, content) {
  /** @type {Record<typeof tone, IconName>} */
  const symbols = { info: "info", good: "check", warning: "alert", danger: "alert" };
  return html`<div class="notice ${tone}" role=${tone === "danger" ? "alert" : "status"}>
    ${icon(symbols[tone])}
    <div>${content}</div>
  </div>`;
}

/**
 * @param {"good" | "warning" | "danger" | "neutral"} tone
 * @param {string} text
 */
export function badge(tone, text) {
  return html`<span class="badge ${tone}">${text}</span>`;
}

/** @param {boolean} active */
export function activeBadge(active) {
  return active ? badge("good", "Active") : badge("neutral", "Inactive");
}

/** @param {string[]} names */
export function tags(names) {
  return names.length
    ? html`<span class="tags">${names.map((name) => html`<span>${name}</span>`)}</span>`
    : muted("None");
}

/** @param {string} text */
export function muted(text) {
  return html`<span class="muted">${text}</span>`;
}

/**
 * @param {string} href
 * @param {string} label
 */
export function addLink(href, label = "Add") {
  return html`<a class="button primary" href=${href}>${icon("add")}${label}</a>`;
}

/**
 * @param {IconName} symbol
 * @param {string} label
 * @param {() => unknown} run
 */
export function iconButton(symbol, label, run) {
  return html`<button type="button" class="button quiet square" aria-label=${label} title=${label} @click=${run}>
    ${icon(symbol)}
  </button>`;
}

/** @param {{active: boolean, expiration: string | null}} token */
export function tokenStatus({ active, expiration }) {
  if (!active) return badge("neutral", "Disabled");
  return expiration && Date.parse(expiration) <= Date.now() ? badge("warning", "Expired") : badge("good", "Active");
}
