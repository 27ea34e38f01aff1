import { html, nothing } from "lit";
import { asRefusal, Refusal } from "../client/http.js";
import { MANAGEMENT, session } from "../client/session.js";
import { bind, input } from "../ui/fields.js";
import { contentOf, filePicker } from "../ui/file-picker.js";
import { Form } from "../ui/form.js";
import { header, section } from "../ui/page.js";
import { View } from "../ui/view.js";
import { importReport } from "./import-report.js";

/** @import { ImportReport } from "../client/types.js" */

/** Imports an export of Live API Creator. The first submit is a dry run; only the file it previewed can be imported. */
export class ImportPage extends View {
  #form = new Form(this, {
    account: session.rights.homeAccount,
    encoding: "",
    file: /** @type {File | null} */ (null),
  });
  /** @type {{report: ImportReport, account: string, encoding: string, file: File} | null} */
  #last = null;

  get #report() {
    const { account, encoding, file } = this.#form.values;
    const last = this.#last;
    return last?.account === account && last.encoding === encoding && last.file === file ? last.report : null;
  }

  async #submit() {
    const { account, encoding, file } = this.#form.values;
    if (!file) throw new Refusal("Choose an export to import.", { field: "file" });
    const query = new URLSearchParams({ account, encoding, dryRun: String(!this.#report?.dryRun) });
    const body = await contentOf(file);
    const start = await body.slice(0, 2).text();
    const headers = { "Content-Type": start === "PK" ? "application/zip" : "application/json" };
    try {
      const { value } = await session.call("POST", `${MANAGEMENT}/imports?${query}`, { body, headers });
      this.#last = { report: value, account, encoding, file };
    } catch (error) {
      const { status, field, message } = asRefusal(error);
      if (![400, 413].includes(status) || query.has(field)) throw error;
      throw new Refusal(`${file.name}: ${message}`, { field: "file" });
    }
  }

  /** @override */
  render() {
    const form = this.#form;
    const report = this.#report;
    const fields = section(
      "Export",
      "Tokens keep their values and users their passwords. An import never widens access, and repeating it creates no duplicates.",
      html` ${filePicker(bind(form, "file"), "Export file", { accept: ".zip,.json", kinds: "A zip or a JSON file" })}
        <div class="pair">
          ${input(bind(form, "account"), "Account", { required: true, mono: true, hint: html`The part after <code>/rest/</code> in the URLs that your clients use.` })}
          ${input(bind(form, "encoding"), "Encoding", { mono: true, placeholder: "windows-1252", hint: "Only for files that are not in Unicode." })}
        </div>`,
    );
    const next =
      report && !report.dryRun
        ? html`<a class="button primary" href="#/apis/${report.api}/tokens">Open ${report.api}</a>`
        : html`<button class="button primary">${report ? `Import ${report.api}` : "Preview import"}</button>`;
    return html`${header("Import", "Bring an API over from CA Live API Creator.")}
    ${form.render(
      () => this.#submit(),
      html`<div class="card">
        <fieldset>${fields}</fieldset>
        ${report ? importReport(report) : nothing}
        <footer class="save-bar">
          ${form.alert}
          <div class="actions">${next}</div>
        </footer>
      </div>`,
    )}`;
  }
}
customElements.define("lk-import", ImportPage);
