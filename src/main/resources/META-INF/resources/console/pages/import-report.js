import { html, nothing } from "lit";
import { saveJson } from "../ui/download.js";
import { badge, muted, notice } from "../ui/page.js";
import { table } from "../ui/table.js";

/** @import { ImportLine, ImportReport } from "../client/types.js" */

/** An export can hold a hundred thousand entries; the download has them all. */
const ROWS_SHOWN = 500;

/**
 * @param {string} title
 * @param {"good" | "warning" | "neutral"} tone
 * @param {ImportLine[]} lines
 * @param {string} remark The heading of the last column.
 */
function part(title, tone, lines, remark) {
  if (!lines.length) return nothing;
  /** @type {import("../ui/table.js").Column<ImportLine>[]} */
  const columns = [
    ["Name", (line) => html`<b>${line.name}</b>`],
    ["Kind", (line) => line.kind],
    [remark, (line) => line.reason ?? line.note ?? ""],
  ];
  const rest = lines.length - ROWS_SHOWN;
  return html`<details class="card" open>
    <summary>${title} ${badge(tone, String(lines.length))}</summary>
    ${table(title, columns, lines.slice(0, ROWS_SHOWN))}
    ${rest > 0 ? html`<footer class="list-footer">${muted(`${rest} more are in the downloaded report.`)}</footer>` : nothing}
  </details>`;
}

/** @param {ImportReport} report */
export function importReport(report) {
  const { dryRun, api, imported, skipped, review } = report;
  const download = () => saveJson(`import-${api.replace("/", "-")}.json`, report);
  const save = html`<button type="button" class="link" @click=${download}>Download the report</button>`;
  return html`<section class="report stack" aria-label="Import report">
    ${dryRun ? notice("info", html`This is a preview of <b>${api}</b>. Nothing has changed yet. ${save}`) : notice("good", html`<b>${api}</b> was imported. ${save}`)}
    ${part("To review", "warning", review, "Reason")}
    ${part(dryRun ? "Will not be imported" : "Not imported", "neutral", skipped, "Reason")}
    ${part(dryRun ? "Will be imported" : "Imported", "good", imported, "Note")}
  </section>`;
}
