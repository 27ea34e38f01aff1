import { html } from "lit";
import { input } from "../ui/fields.js";
import { rows } from "../ui/rows.js";

/** @typedef {{name: string, value: string, stored: boolean}} HeaderRow */

/**
 * Values are write only, so a stored header's row starts without one.
 * @param {import("../client/types.js").Api} api
 * @returns {HeaderRow[]}
 */
export function headerRows(api) {
  return api.upstreamHeaderNames.map((name) => ({ name, value: "", stored: true }));
}

/**
 * The merge patch: a removed row is null, and a stored row without a new value is left out.
 * @param {HeaderRow[]} saved
 * @param {HeaderRow[]} edited
 */
export function headersPatch(saved, edited) {
  const removed = saved.filter(({ name }) => !edited.some((row) => row.name === name));
  const sent = edited.filter((row) => row.value || !row.stored);
  return Object.fromEntries([
    ...removed.map(({ name }) => [name, null]),
    ...sent.map(({ name, value }) => [name.trim(), value.trim()]),
  ]);
}

/** @param {import("../ui/fields.js").Binding<HeaderRow[]>} binding */
export function upstreamHeaders(binding) {
  return rows(binding, {
    noun: "header",
    blank: { name: "", value: "", stored: false },
    none: "The proxy adds no headers of yours. Add one if your service wants a credential from it.",
    placeOf: (row) => `upstreamHeaders.${row.name}`,
    fields: (row, part) =>
      html`<fieldset ?disabled=${row.stored}>
          ${input(part("name"), "Header name", { mono: true, required: true, placeholder: "Authorization" })}
        </fieldset>
        ${input(part("value"), "Header value", {
          type: "password",
          autocomplete: "new-password",
          required: !row.stored,
          placeholder: row.stored ? "Kept unless you type a new one" : "",
        })}`,
  });
}
