import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import { codeEditor } from "./code.js";

/** @import { Form } from "./form.js" */
/** @import { Content } from "./view.js" */

/**
 * One value of a form. `place` is the path by which the server names it in an error.
 * @template V
 * @typedef {{form: Form<object>, place: string, value: V, set: (value: V) => void}} Binding
 */

/**
 * @typedef {object} Options
 * @property {Content} [hint]
 * @property {boolean} [required]
 * @property {string} [placeholder]
 * @property {string} [type]
 * @property {string} [autocomplete]
 * @property {string} [max]
 * @property {boolean} [mono]
 * @property {number} [rows]
 * @property {string[]} [suggestions]
 * @property {Content} [after] Shown under the control.
 */

/**
 * @template {object} T
 * @template {keyof T & string} K
 * @param {Form<T>} form
 * @param {K} name
 * @param {string} place
 * @returns {Binding<T[K]>}
 */
export function bind(form, name, place = name) {
  return { form, place, value: form.values[name], set: (value) => form.set({ ...form.values, [name]: value }) };
}

/** @param {Event} event */
export function controlOf(event) {
  return /** @type {HTMLInputElement} */ (event.currentTarget);
}

/** @param {Pick<Binding<unknown>, "form" | "place">} binding */
export function describedBy({ form, place }) {
  return `${form.id(place)}-error ${form.id(place)}-hint`;
}

/**
 * @param {Pick<Binding<unknown>, "form" | "place">} binding
 * @param {string} label
 * @param {Options} options
 * @param {Content} control
 */
function field({ form, place }, label, { hint, required, after }, control) {
  return html`<div class="field" data-field=${place}>
    <div class="label">
      <label for=${form.id(place)}>${label}</label
      >${required ? html`<span aria-hidden="true">Required</span>` : nothing}
    </div>
    ${control} ${form.error(place)} ${after}
    ${hint ? html`<p class="hint" id="${form.id(place)}-hint">${hint}</p>` : nothing}
  </div>`;
}

/**
 * @param {Binding<string>} binding
 * @param {string} label
 * @param {Options} options
 */
export function input(binding, label, options = {}) {
  const { form, place, value, set } = binding;
  const listId = `${form.id(place)}-list`;
  const suggestions = options.suggestions?.map((text) => html`<option value=${text}></option>`);
  const control = html`<input
      id=${form.id(place)}
      type=${options.type ?? "text"}
      class=${options.mono ? "mono" : nothing}
      placeholder=${options.placeholder ?? nothing}
      autocomplete=${options.autocomplete ?? "off"}
      autocapitalize="off"
      spellcheck="false"
      max=${options.max ?? nothing}
      list=${options.suggestions ? listId : nothing}
      ?required=${options.required}
      aria-invalid=${form.failedAt(place)}
      aria-describedby=${describedBy(binding)}
      .value=${live(value)}
      @input=${(/** @type {Event} */ event) => set(controlOf(event).value)}
    />${suggestions ? html`<datalist id=${listId}>${suggestions}</datalist>` : nothing}`;
  return field(binding, label, options, control);
}

/**
 * @param {Binding<string>} binding
 * @param {string} label
 * @param {Options} options
 */
export function textarea(binding, label, options = {}) {
  const { form, place, value, set } = binding;
  const control = html`<textarea
    id=${form.id(place)}
    rows=${options.rows ?? 2}
    class=${options.mono ? "mono" : nothing}
    placeholder=${options.placeholder ?? nothing}
    spellcheck=${options.mono ? "false" : "true"}
    ?required=${options.required}
    aria-invalid=${form.failedAt(place)}
    aria-describedby=${describedBy(binding)}
    .value=${live(value)}
    @input=${(/** @type {Event} */ event) => set(controlOf(event).value)}
  ></textarea>`;
  return field(binding, label, options, control);
}

/**
 * @param {Binding<string>} binding
 * @param {string} label
 * @param {Options} options
 */
export function script(binding, label, options = {}) {
  const { form, place, value, set } = binding;
  const control = { id: form.id(place), invalid: form.failedAt(place), describedBy: describedBy(binding) };
  return field(binding, label, options, codeEditor(value, set, { ...control, required: options.required ?? false }));
}

/**
 * @param {Binding<string>} binding
 * @param {string} label
 * @param {[value: string, label: string][]} choices
 * @param {Options} options
 */
export function select(binding, label, choices, options = {}) {
  const { form, place, value, set } = binding;
  const control = html`<select
    id=${form.id(place)}
    aria-invalid=${form.failedAt(place)}
    aria-describedby=${describedBy(binding)}
    @change=${(/** @type {Event} */ event) => set(controlOf(event).value)}
  >
    ${optionsOf(choices, value)}
  </select>`;
  return field(binding, label, options, control);
}

/**
 * @param {[value: string, label: string][]} choices
 * @param {string} chosen
 */
export function optionsOf(choices, chosen) {
  return choices.map(
    ([value, label]) => html`<option value=${value} .selected=${live(value === chosen)}>${label}</option>`,
  );
}
