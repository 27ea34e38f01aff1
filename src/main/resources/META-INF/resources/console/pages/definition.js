import { html, nothing } from "lit";
import { apis } from "../client/collection.js";
import { asRefusal, Refusal } from "../client/http.js";
import { session } from "../client/session.js";
import { checkbox, segmented } from "../ui/choices.js";
import { counted } from "../ui/counts.js";
import { confirm } from "../ui/dialog.js";
import { saveFile } from "../ui/download.js";
import { bind, textarea } from "../ui/fields.js";
import { contentOf, filePicker } from "../ui/file-picker.js";
import { Form } from "../ui/form.js";
import { header, notice, section } from "../ui/page.js";
import { actionButtons } from "../ui/table.js";
import { View } from "../ui/view.js";
import { definitionReport } from "./definition-report.js";

/** @import { DefinitionReport } from "../client/types.js" */
/** @typedef {{from: "text" | "file", text: string, file: File | null, prune: boolean}} Values */
/** @typedef {{values: Values, content: Blob, report: DefinitionReport, applied: boolean}} Result */

const EXAMPLE = `roles:
  - name: Partner
    grants: [{resource: "orders/**", permissions: [read]}]`;

/** An API as one document. The first submit is a dry run, and only the bytes that it previewed can be applied. */
export class DefinitionPage extends View {
  #form = new Form(this, /** @type {Values} */ ({ from: "text", text: "", file: null, prune: false }));
  /** @type {Result | null} */
  #last = null;

  /** @param {import("../client/collection.js").CurrentApi} api */
  constructor(api) {
    super();
    this.api = api;
  }

  /** The last reply, while it is about what the form holds. */
  get #result() {
    const before = Object.values(this.#last?.values ?? {});
    return Object.values(this.#form.values).every((value, index) => value === before[index]) ? this.#last : null;
  }

  /** A preview that has something to apply. */
  get #pending() {
    const result = this.#result;
    return result && !result.applied && result.report.changes.length ? result : null;
  }

  async #preview() {
    const values = { ...this.#form.values };
    const { from, text, file } = values;
    if (from === "file" && !file) throw new Refusal("Choose a definition to preview.", { field: "file" });
    const content = from === "file" && file ? await contentOf(file) : new Blob([text]);
    this.#last = null;
    this.#last = { values, content, applied: false, report: await this.#send(values, content, true) };
  }

  /** @param {Result} preview */
  async #apply({ values, content, report }) {
    const deletions = report.changes.filter(({ action }) => action === "delete").length;
    const question = { heading: `Delete ${counted(deletions, "item")}?`, action: "Apply and delete" };
    const text = "The definition no longer lists them. Deleted tokens are refused at once, and this cannot be undone.";
    if (deletions && !(await confirm({ ...question, text }))) return;
    this.#last = { values, content, applied: true, report: await this.#send(values, content, false) };
    // The menu shows the API's title, which may have changed.
    const fresh = await apis.read(this.api.key).catch(asRefusal);
    if (!(fresh instanceof Refusal)) this.api.stored = fresh;
    this.dispatchEvent(new Event("api-saved", { bubbles: true }));
  }

  /**
   * @param {Values} values
   * @param {Blob} body
   * @param {boolean} dryRun
   * @returns {Promise<DefinitionReport>}
   */
  async #send({ from, prune }, body, dryRun) {
    const url = `${this.api.url}/definition?dryRun=${dryRun}&prune=${prune}`;
    try {
      return (await session.call("PUT", url, { body, headers: { "Content-Type": "application/yaml" } })).value;
    } catch (error) {
      const { status, message } = asRefusal(error);
      // The server's field is a place in the document, not in this form.
      throw new Refusal(message, { status, field: [400, 403, 409, 413].includes(status) ? from : "" });
    }
  }

  /**
   * @param {"yaml" | "json"} format
   * @returns {import("../ui/table.js").Action}
   */
  #download(format) {
    const { api } = this;
    const read = () => session.download(`${api.url}/definition`, `application/${format}`);
    const run = () => saveFile(`${api.key.join("-")}.${format}`, read());
    return { label: `Download ${format.toUpperCase()}`, icon: "download", allowed: true, run };
  }

  #fields() {
    const form = this.#form;
    const text = textarea(bind(form, "text"), "YAML or JSON", {
      required: true,
      mono: true,
      rows: 12,
      placeholder: EXAMPLE,
    });
    const file = filePicker(bind(form, "file"), "Definition file", {
      accept: ".yaml,.yml,.json",
      kinds: "YAML or JSON",
    });
    return section(
      "Apply a definition",
      "A field that it leaves out takes its default, but secrets and whole lists that it leaves out are kept. It never undoes a revocation.",
      html`${segmented(bind(form, "from"), "Where the definition comes from", [
        ["text", "Paste it"],
        ["file", "Choose a file"],
      ])}
      ${form.values.from === "text" ? text : file}
      ${checkbox(bind(form, "prune"), "Prune", "Also delete what an earlier definition made and this one no longer lists.")}`,
    );
  }

  #applying() {
    const form = this.#form;
    const result = this.#result;
    const pending = this.#pending;
    return form.render(
      () => (pending ? this.#apply(pending) : this.#preview()),
      html`<div class="card">
        <fieldset>${this.#fields()}</fieldset>
        ${result ? definitionReport(this.api, result.report, result.applied) : nothing}
        <footer class="save-bar">
          ${form.alert}
          <div class="actions">
            <button class="button primary">
              ${pending ? `Apply ${counted(pending.report.changes.length, "change")}` : "Preview changes"}
            </button>
          </div>
        </footer>
      </div>`,
    );
  }

  /** @override */
  render() {
    const summary =
      "This API as one document, to keep in git. A download has no secrets, and only the tokens that a definition made.";
    return html`${header("Definition", summary, actionButtons([this.#download("yaml"), this.#download("json")]))}
    ${this.api.may("update", "definition") ? this.#applying() : notice("info", "Your role can download the definition, but not apply one.")}`;
  }
}
customElements.define("lk-definition", DefinitionPage);
