import { html } from "lit";
import { textarea } from "../ui/fields.js";

/** @param {import("../ui/fields.js").Binding<string>} binding */
export function globalsField(binding) {
  return textarea(binding, "Globals", {
    mono: true,
    placeholder: '"region"="EU", "tier"="gold"',
    hint: html`Name and value pairs, passed to your back end in <code>X-Auth-Globals</code>.`,
  });
}
