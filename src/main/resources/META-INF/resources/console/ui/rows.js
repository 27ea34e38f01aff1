import { html } from "lit";
import { icon } from "./icons.js";
import { muted } from "./page.js";

/** @import { Binding } from "./fields.js" */
/** @import { Content } from "./view.js" */

/**
 * One text value of a row, as a binding.
 * @template {object} R
 * @typedef {(name: keyof R & string) => Binding<string>} Part
 */

/**
 * @template {object} R
 * @typedef {object} RowOptions
 * @property {string} noun What one row is, in lower case.
 * @property {R} blank
 * @property {string} none Shown when there are no rows.
 * @property {(row: R) => string} [placeOf] The path by which the server names a row, if not by its position.
 * @property {(row: R, part: Part<R>, change: (changes: Partial<R>) => void, index: number) => Content} fields
 */

/**
 * A list in a form, whose rows can be added and removed.
 * @template {object} R
 * @param {Binding<R[]>} binding
 * @param {RowOptions<R>} options
 */
export function rows({ form, place, value, set }, { noun, blank, none, placeOf, fields }) {
  const setRows = (/** @type {R[]} */ next, /** @type {Event} */ event) => {
    const list = /** @type {HTMLElement} */ (event.currentTarget).closest(".rows");
    set(next);
    // An error is tied to a row's position, so it goes when the rows change.
    form.clearFailure();
    queueMicrotask(() => {
      const target = [...(list?.querySelectorAll(".repeated") ?? [])].at(-1)?.querySelector("input");
      (target ?? list?.querySelector("button"))?.focus();
    });
  };

  const render = (/** @type {R} */ row, /** @type {number} */ index) => {
    const at = placeOf?.(row) ?? `${place}[${index}]`;
    const change = (/** @type {Partial<R>} */ changes) => set(value.with(index, { ...row, ...changes }));
    /** @type {Part<R>} */
    const part = (name) => ({
      form,
      place: `${place}[${index}].${name}`,
      value: String(row[name]),
      set: (text) => set(value.with(index, { ...row, [name]: text })),
    });
    const title = `${noun} ${index + 1}`;
    const remove = html`<button
      type="button"
      class="button quiet square"
      aria-label="Remove ${title}"
      @click=${(/** @type {Event} */ event) => setRows(value.toSpliced(index, 1), event)}
    >
      ${icon("trash")}
    </button>`;
    return html`<div
      class="repeated"
      role="group"
      aria-label=${title[0].toUpperCase() + title.slice(1)}
      data-field=${at}
    >
      ${fields(row, part, change, index)} ${remove} ${form.error(at)}
    </div>`;
  };

  const add = html`<button
    type="button"
    class="button"
    @click=${(/** @type {Event} */ event) => setRows([...value, { ...blank }], event)}
  >
    ${icon("add")}Add ${noun}
  </button>`;
  return html`<div class="field rows" data-field=${place}>
    ${value.length ? value.map(render) : muted(none)} ${form.error(place)} ${add}
  </div>`;
}
