// The settings form of a provider, built from the provider's own description of them.

import { html, nothing } from "lit";
import { Refusal } from "../client/http.js";
import { checkbox } from "../ui/choices.js";
import { input, script, textarea } from "../ui/fields.js";
import { icon } from "../ui/icons.js";

/** @import { Provider, ProviderChoice, ProviderSetting } from "../client/types.js" */
/** @import { Binding } from "../ui/fields.js" */

/**
 * What is typed for one provider. A secret is absent until it is typed, and null once it is to be removed.
 * @typedef {{declared: Record<string, string | null>, extra: {name: string, value: string}[]}} Draft
 */

/** @type {Record<string, string>} */
const NAMES = { "built-in": "Built-in authentication", javascript: "JavaScript", ldap: "LDAP" };

/** @param {string} type */
export function providerName(type) {
  return Object.hasOwn(NAMES, type) ? NAMES[type] : type;
}

/**
 * @param {Provider} provider
 * @param {ProviderChoice} stored
 * @returns {Draft}
 */
export function draftOf(provider, stored) {
  const entries = Object.entries(stored.type === provider.type ? (stored.settings ?? {}) : {});
  const isDeclared = (/** @type {string} */ name) => provider.settings.some((setting) => setting.name === name);
  return {
    declared: Object.fromEntries(entries.filter(([name]) => isDeclared(name))),
    extra: entries.filter(([name]) => !isDeclared(name)).map(([name, value]) => ({ name, value })),
  };
}

/**
 * The merge patch that turns one draft into another.
 * @param {Draft} before
 * @param {Draft} after
 */
export function settingsPatch(before, after) {
  /** @type {Map<string, string | null>} */
  const patch = new Map(before.extra.map(({ name }) => [name, null]));
  for (const [name, value] of Object.entries(after.declared)) {
    if (value !== (before.declared[name] ?? "")) patch.set(name, value || null);
  }
  after.extra.forEach(({ name, value }, index) => {
    if (after.extra.findIndex((other) => other.name === name) < index || Object.hasOwn(after.declared, name)) {
      throw new Refusal("Another setting has this name.", { field: `extra[${index}]` });
    }
    if (before.extra.some((old) => old.name === name && old.value === value)) patch.delete(name);
    else patch.set(name, value);
  });
  return Object.fromEntries(patch);
}

/**
 * @param {Binding<Draft>} binding
 * @param {Provider} provider
 * @param {boolean} inUse Whether the API has this provider now, and so may hold its secrets.
 */
export function providerSettings(binding, provider, inUse) {
  const { form, value: draft, set } = binding;
  const fields = provider.settings.map((setting) => {
    const { name } = setting;
    const setOne = (/** @type {string | null} */ value) =>
      set({ ...draft, declared: { ...draft.declared, [name]: value } });
    return settingField(
      { form, place: `provider.settings.${name}`, value: draft.declared[name], set: setOne },
      setting,
      inUse,
    );
  });
  return html`${fields}${provider.extraSettings ? extraSettings(binding) : nothing}`;
}

/**
 * @param {Binding<string | null>} binding
 * @param {ProviderSetting} setting
 * @param {boolean} inUse
 */
function settingField(binding, { label, description, kind, required, defaultValue }, inUse) {
  const text = { ...binding, value: binding.value ?? "" };
  const options = { hint: description, required: required && defaultValue === null, placeholder: defaultValue ?? "" };
  switch (kind) {
    case "boolean": {
      const value = (binding.value ?? defaultValue) === "true";
      return checkbox({ ...binding, value, set: (checked) => binding.set(String(checked)) }, label, description);
    }
    case "script":
      return script(text, label, options);
    case "multiline":
      return textarea(text, label, { ...options, mono: true, rows: 4 });
    case "secret": {
      const removing = binding.value === null;
      const remove = html`<button type="button" class="link" @click=${() => binding.set(removing ? "" : null)}>
        ${removing ? "Keep" : "Remove"} the stored value
      </button>`;
      /** @type {import("../ui/fields.js").Options} */
      const stored = {
        required: false,
        placeholder: removing ? "Removed when you save" : "Never shown. Type to replace it.",
        after: required ? nothing : remove,
      };
      return input(text, label, { ...options, ...(inUse && stored), type: "password", autocomplete: "new-password" });
    }
    default:
      return input(text, label, options);
  }
}

/** @param {Binding<Draft>} binding */
function extraSettings({ form, value: draft, set }) {
  const setAll = (/** @type {Draft["extra"]} */ extra) => set({ ...draft, extra });
  const rows = draft.extra.map((pair, index) => {
    /** @type {(part: "name" | "value", place: string) => Binding<string>} */
    const part = (name, place) => ({
      form,
      place,
      value: pair[name],
      set: (text) => setAll(draft.extra.with(index, { ...pair, [name]: text })),
    });
    const remove = html`<button
      type="button"
      class="button quiet square"
      aria-label="Remove setting ${index + 1}"
      @click=${() => setAll(draft.extra.toSpliced(index, 1))}
    >
      ${icon("trash")}
    </button>`;
    return html`<div class="repeated" role="group" aria-label="Setting ${index + 1}">
      ${input(part("name", `extra[${index}]`), "Name", { mono: true, required: true })}
      ${input(part("value", `provider.settings.${pair.name}`), "Value", { mono: true })} ${remove}
    </div>`;
  });
  const add = html`<button
    type="button"
    class="button"
    @click=${() => setAll([...draft.extra, { name: "", value: "" }])}
  >
    ${icon("add")}Add setting
  </button>`;
  return html`<fieldset class="field">
    <legend class="label">Further settings</legend>
    <p class="hint">
      Passed to the provider as they are. One that it treats as a password is not listed; add it again to replace it, or
      when saving asks for it.
    </p>
    ${rows} ${add}
  </fieldset>`;
}
