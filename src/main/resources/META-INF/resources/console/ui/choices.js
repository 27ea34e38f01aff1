import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import { controlOf, describedBy, textarea } from "./fields.js";

/** @import { Binding } from "./fields.js" */
/** @import { Content } from "./view.js" */

/**
 * @param {Binding<boolean>} binding
 * @param {string} label
 * @param {Content} hint
 */
export function checkbox(binding, label, hint) {
  const { form, place, value, set } = binding;
  return html`<div class="check" data-field=${place}>
    <input
      type="checkbox"
      id=${form.id(place)}
      aria-describedby=${describedBy(binding)}
      .checked=${live(value)}
      @change=${(/** @type {Event} */ event) => set(controlOf(event).checked)}
    />
    <div>
      <label for=${form.id(place)}>${label}</label>
      <p class="hint" id="${form.id(place)}-hint">${hint}</p>
      ${form.error(place)}
    </div>
  </div>`;
}

/**
 * One of a few choices, side by side.
 * @template {string} V
 * @param {Binding<V>} binding
 * @param {string} label
 * @param {[value: V, label: string][]} choices
 */
export function segmented({ form, place, value, set }, label, choices) {
  return html`<div class="segmented" role="radiogroup" aria-label=${label}>
    ${choices.map(
      ([choice, text]) =>
        html`<label>
          <input
            type="radio"
            name=${form.id(place)}
            .checked=${live(choice === value)}
            @change=${() => set(choice)}
          />${text}
        </label>`,
    )}
  </div>`;
}

/**
 * `chosen` with `choice` added or removed, in the order of `all`.
 * @param {string[]} all
 * @param {string[]} chosen
 * @param {string} choice
 */
export function toggled(all, chosen, choice) {
  return all.filter((each) => chosen.includes(each) !== (each === choice));
}

/**
 * @param {Binding<string[]>} binding
 * @param {{name: string, description?: string | null}[] | null} roles Null for someone who may not list them, and
 *   types their names instead.
 */
export function rolePicker({ form, place, value, set }, roles) {
  if (!roles) {
    const lines = { form, place, value: value.join("\n"), set: (/** @type {string} */ text) => set(text.split("\n")) };
    return textarea(lines, "Roles", { hint: "One name on each line. Your role cannot list this API’s roles." });
  }
  const names = roles.map((role) => role.name);
  const choices = roles.map(
    ({ name, description }) =>
      html`<label>
        <input
          type="checkbox"
          .checked=${live(value.includes(name))}
          @change=${() => set(toggled(names, value, name))}
        />
        <span><b>${name}</b> <small>${description}</small></span>
      </label>`,
  );
  return html`<fieldset class="field" data-field=${place}>
    <legend class="label">Roles</legend>
    <div class="picker">${choices}</div>
    ${form.error(place)}
    ${value.length ? nothing : html`<p class="hint">Without a role, every request for a resource is refused.</p>`}
  </fieldset>`;
}
