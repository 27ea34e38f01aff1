import { html, nothing } from "lit";
import { counted } from "../ui/counts.js";
import { saveJson } from "../ui/download.js";
import { badge, muted, notice, tags } from "../ui/page.js";
import { table } from "../ui/table.js";

/** @import { DefinitionChange, DefinitionReport } from "../client/types.js" */

/** A definition can hold 200,000 items; the download has them all. */
const ROWS_SHOWN = 100;
const WARNINGS_SHOWN = 10;

/**
 * The most harmful come first, so that a long list of new tokens cannot hide them.
 * @type {[action: string, planned: string, done: string, tone: "danger" | "warning" | "good"][]}
 */
const ACTIONS = [
  ["delete", "Will be deleted", "Deleted", "danger"],
  ["update", "Will be changed", "Changed", "warning"],
  ["create", "Will be created", "Created", "good"],
];

/** @type {import("../ui/table.js").Column<DefinitionChange>[]} */
const COLUMNS = [
  ["Name", ({ name }) => html`<b>${name}</b>`],
  ["Kind", ({ kind }) => (kind === "api" ? "API" : kind)],
  ["Fields", ({ fields }) => (fields.length ? tags(fields) : "")],
];

/**
 * @param {string} title
 * @param {"danger" | "warning" | "good"} tone
 * @param {DefinitionChange[]} changes
 */
function part(title, tone, changes) {
  if (!changes.length) return nothing;
  const kinds = [...Map.groupBy(changes, (change) => change.kind)];
  const shown = kinds.flatMap(([, ofKind]) => ofKind.slice(0, ROWS_SHOWN));
  const rest = changes.length - shown.length;
  const summary = kinds.map(([kind, ofKind]) => badge(tone, counted(ofKind.length, kind === "api" ? "API" : kind)));
  return html`<details class="card" open>
    <summary>${title} ${summary}</summary>
    ${table(title, shown.some(({ fields }) => fields.length) ? COLUMNS : COLUMNS.slice(0, 2), shown)}
    ${rest ? html`<footer class="list-footer">${muted(`${rest.toLocaleString()} more are in the downloaded report.`)}</footer>` : nothing}
  </details>`;
}

/** @param {string[]} warnings */
function warningsOf(warnings) {
  if (!warnings.length) return nothing;
  const rest = warnings.length - WARNINGS_SHOWN;
  const lines = [
    ...warnings.slice(0, WARNINGS_SHOWN),
    ...(rest > 0 ? [`${rest.toLocaleString()} more are in the downloaded report.`] : []),
  ];
  return notice(
    "warning",
    html`<ul class="bullets">
      ${lines.map((line) => html`<li>${line}</li>`)}
    </ul>`,
  );
}

/**
 * @param {import("../client/collection.js").CurrentApi} api
 * @param {DefinitionReport} report
 * @param {boolean} applied
 */
export function definitionReport(api, report, applied) {
  const { changes, warnings } = report;
  const download = () => saveJson(`changes-${api.key.join("-")}.json`, report);
  const save = html`<button type="button" class="link" @click=${download}>Download the report</button>`;
  const outcome = !changes.length
    ? notice("good", html`This definition changes nothing. ${warnings.length ? save : nothing}`)
    : applied
      ? notice("good", html`Applied ${counted(changes.length, "change")}. ${save}`)
      : notice("info", html`This is a preview. Nothing has changed yet. ${save}`);
  const byAction = Map.groupBy(changes, (change) => change.action);
  return html`<section class="report stack" aria-label="Changes">
    ${outcome} ${warningsOf(warnings)}
    ${ACTIONS.map(([action, planned, done, tone]) => part(applied ? done : planned, tone, byAction.get(action) ?? []))}
  </section>`;
}
