import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import { controlOf, input, select } from "../ui/fields.js";
import { section } from "../ui/page.js";
import { rows } from "../ui/rows.js";

/** @import { Limit } from "../client/types.js" */
/** @typedef {{name: string, requests: string, per: string, shared: boolean}} LimitRow */

/** @type {[string, string][]} */
const PERIODS = [
  ["second", "Second"],
  ["minute", "Minute"],
  ["hour", "Hour"],
  ["day", "Day"],
  ["month", "Month"],
  ["lifetime", "Lifetime"],
];

const PURPOSE = {
  API: "For each user, or each token that has no user. A role or token can replace one by using its name.",
  role: "For each holder of this role. A limit here replaces the API’s limit of the same name.",
  token: "For this token alone. A limit here replaces a role’s or the API’s limit of the same name.",
};

/**
 * @param {Limit[]} limits
 * @returns {LimitRow[]}
 */
export function limitRows(limits = []) {
  return limits.map((limit) => ({ ...limit, requests: String(limit.requests) }));
}

/** @param {LimitRow[]} limits */
export function limitsOf(limits) {
  return limits.map((limit) => ({ ...limit, name: limit.name.trim(), requests: Number(limit.requests) }));
}

/**
 * The editor of the limits of an API, a role or a token.
 * @param {import("../ui/fields.js").Binding<LimitRow[]>} binding
 * @param {keyof typeof PURPOSE} owner
 */
export function limitsSection(binding, owner) {
  const editor = rows(binding, {
    noun: "limit",
    blank: { name: "", requests: "", per: "minute", shared: false },
    none: `This ${owner} has no limits of its own.`,
    fields: (limit, part, change) => {
      const toggle = (/** @type {Event} */ event) => change({ shared: controlOf(event).checked });
      const shared = html`<label class="shared"
        ><input type="checkbox" .checked=${live(limit.shared)} @change=${toggle} />Shared by all callers</label
      >`;
      return html`${input(part("name"), "Limit name", { mono: true, required: true, placeholder: "burst" })}
      ${input(part("requests"), "Requests", { type: "number", required: true })} ${select(part("per"), "Per", PERIODS)}
      ${owner === "token" ? nothing : shared}`;
    },
  });
  return section(
    "Limits",
    `${PURPOSE[owner]} Windows follow the calendar in UTC.`,
    html`<div class="limits">${editor}</div>`,
  );
}
