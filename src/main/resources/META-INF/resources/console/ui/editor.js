import { html, nothing } from "lit";
import { session } from "../client/session.js";
import { notice } from "./page.js";

/** @import { Form } from "./form.js" */
/** @import { Content } from "./view.js" */

/**
 * A form that saves one item. Whoever may not edit sees the values and no way to change them.
 * @param {Form<object>} form
 * @param {{save: () => Promise<unknown>, label?: string, cancel?: string, editable?: boolean}} options
 * @param {Content} sections
 */
export function editor(form, { save, label = "Save", cancel, editable = session.canEdit }, sections) {
  const footer = html`<footer class="save-bar">
    ${form.alert}
    <div class="actions">
      ${form.dirty ? html`<span class="muted">Unsaved changes</span>` : nothing}
      ${cancel ? html`<a class="button" href=${cancel} data-discard>Cancel</a>` : nothing}
      <button class="button primary">${label}</button>
    </div>
  </footer>`;
  return form.render(
    save,
    html`${session.canEdit ? nothing : notice("info", "Your role can read this, but not change it.")}
      <div class="card">
        <fieldset ?disabled=${!editable}>${sections}</fieldset>
        ${editable ? footer : nothing}
      </div>`,
  );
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
