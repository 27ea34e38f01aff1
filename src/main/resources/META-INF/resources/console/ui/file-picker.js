import { html } from "lit";
import { Refusal } from "../client/http.js";
import { controlOf, describedBy } from "./fields.js";
import { icon } from "./icons.js";

const MAX_MEGABYTES = 50;

/**
 * @param {import("./fields.js").Binding<File | null>} binding
 * @param {string} label
 * @param {{accept: string, kinds: string}} options `kinds` says `accept` in words.
 */
export function filePicker(binding, label, { accept, kinds }) {
  const { form, place, value: file, set } = binding;
  const choose = (/** @type {Event} */ event) => {
    const control = controlOf(event);
    set(control.files?.[0] ?? null);
    // Otherwise the same file, edited meanwhile, could not be chosen again.
    control.value = "";
    form.clearFailure();
  };
  const hint = file ? `${Math.ceil(file.size / 1024).toLocaleString()} KB` : `${kinds} of up to ${MAX_MEGABYTES} MB`;
  return html`<div class="field" data-field=${place}>
    <div class="label"><label for=${form.id(place)}>${label}</label></div>
    <div class="drop">
      <input
        id=${form.id(place)}
        type="file"
        title=""
        accept=${accept}
        aria-invalid=${form.failedAt(place)}
        aria-describedby=${describedBy(binding)}
        @change=${choose}
      />
      ${icon(file ? "details" : "import")}
      <b>${file?.name ?? "Choose a file, or drop it here"}</b>
      <small id="${form.id(place)}-hint">${hint}</small>
    </div>
    ${form.error(place)}
  </div>`;
}

/**
 * A copy of the bytes, which a later edit of the file cannot change. A refusal names the field `file`.
 * @param {File} file
 */
export async function contentOf(file) {
  if (file.size > MAX_MEGABYTES * 1024 * 1024) {
    throw new Refusal(`${file.name} is larger than ${MAX_MEGABYTES} MB.`, { field: "file" });
  }
  const bytes = await file.arrayBuffer().catch(() => null);
  if (!bytes) throw new Refusal(`${file.name} cannot be read. Choose it again.`, { field: "file" });
  return new Blob([bytes]);
}
