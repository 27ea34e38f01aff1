import { html } from "lit";
import { audit } from "../client/collection.js";
import { containing, equalTo } from "../client/filters.js";
import { Listing } from "../ui/listing.js";
import { badge, empty, header, muted } from "../ui/page.js";
import { timestamp, VIEWER_ZONE } from "../ui/time.js";
import { View } from "../ui/view.js";

/** @typedef {import("../ui/table.js").Column<import("../client/types.js").AuditEntry>} Column */

const TOKEN_ACTION = /^(token\.(create|update|rotate|disable|delete)|sign-on(\..+)?)$/;

/** @param {import("../client/types.js").AuditEntry} entry */
function targetOf({ action, api, target, outcome }) {
  if (!target) return muted("None");
  if (!api || outcome !== "success" || !TOKEN_ACTION.test(action) || !/^\d+$/.test(target)) return target;
  return action === "token.delete"
    ? `Token ${target}`
    : html`<a class="link" href="#/apis/${api}/tokens/edit/${target}">Token ${target}</a>`;
}

/** @type {Column} */
const API_COLUMN = ["API", ({ api }) => (api ? html`<code>${api}</code>` : muted("None"))];

/** @type {Column[]} */
const COLUMNS = [
  ["Time", ({ at }) => timestamp(at)],
  ["Actor", ({ actor, address }) => html`${actor || muted("Unknown")}<small>${address}</small>`],
  ["Action", ({ action }) => html`<code class="unbroken">${action}</code>`],
  API_COLUMN,
  ["Target", (entry) => html`${targetOf(entry)}<small>${entry.detail}</small>`],
  ["Outcome", ({ outcome }) => badge(outcome === "success" ? "good" : "danger", outcome)],
];

/** The audit log of one API, or of all. */
export class AuditPage extends View {
  /** @param {import("../client/collection.js").CurrentApi | null} api */
  constructor(api) {
    super();
    this.api = api;
    this.listing = new Listing(this, audit, (search) => [
      ["pagesize", "50"],
      ...equalTo("api", api?.id ?? null),
      ...containing(["actor", "action", "target", "address", "outcome"], search.get("q")),
    ]);
  }

  /** @override */
  render() {
    const { api, listing } = this;
    const summary = `Who changed what and who signed on, newest first. Times are in ${VIEWER_ZONE}.`;
    return html`${header(api ? "Audit" : "Audit log", summary)}
    ${listing.render({
      label: "Audit entries",
      tools: listing.searchBox("Search the log"),
      columns: COLUMNS.filter((column) => !api || column !== API_COLUMN),
      blank: empty("audit", "Nothing recorded yet", "Changes and sign-ons appear here as they happen."),
    })}`;
  }
}
customElements.define("lk-audit", AuditPage);
