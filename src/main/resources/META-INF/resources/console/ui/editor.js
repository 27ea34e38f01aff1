import { html, nothing } from "lit";
import { notice } from "./page.js";

/** @import { Form } from "./form.js" */
/** @import { Content } from "./view.js" */

/**
 * A form that saves one item. Whoever may not edit sees the values and no way to change them.
 * @param {Form<object>} form
 * @param {{save: () => Promise<unknown>, editable: boolean, cancel?: string, whyNot?: string}} options
 * @param {Content} sections
 */
export function editor(
  form,
  { save, editable, cancel, whyNot = "Your role can read this, but not change it." },
  sections,
) {
  const footer = html`<footer class="save-bar">
    ${form.alert}
    <div class="actions">
      ${form.dirty ? html`<span class="muted">Unsaved changes</span>` : nothing}
      ${cancel ? html`<a class="button" href=${cancel} data-discard>Cancel</a>` : nothing}
      <button class="button primary">Save</button>
    </div>
  </footer>`;
  return form.render(
    save,
    html`${editable ? nothing : notice("info", whyNot)}
      <div class="card">
        <fieldset ?disabled=${!editable}>${sections}</fieldset>
        ${editable ? footer : nothing}
      </div>`,
  );
}

/**
 * Fields that only an Administrator may change, in a form that others can save too.
 * @param {boolean} locked
 * @param {Content} fields
 */
export function forAdministrators(locked, fields) {
  return html`${locked ? notice("info", "Only an Administrator can change this.") : nothing}
    <fieldset class="stack" ?disabled=${locked}>${fields}</fieldset>`;
}

/**
 * Leaves for another page after its subject was saved or deleted.
 * @param {Form<object>} form
 * @param {string} href
 */
export function leave(form, href) {
  form.markSaved();
  location.hash = href;
}
