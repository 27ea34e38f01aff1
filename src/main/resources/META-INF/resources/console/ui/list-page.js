import { html, nothing } from "lit";
import { addLink, empty, header, notice } from "./page.js";

/** @import { Content } from "./view.js" */

/**
 * @template T
 * @typedef {object} ListPage
 * @property {string} title
 * @property {string} summary
 * @property {string | null} addHref Where an item is added; null for someone who may not.
 * @property {string | null} [note] Shown above the list.
 * @property {Content} tools
 * @property {import("./table.js").Column<T>[]} columns
 * @property {{icon: import("./icons.js").IconName, noun: string, hint: string}} blank For an empty collection.
 */

/**
 * A page that lists one collection of an API.
 * @template T
 * @param {import("./listing.js").Listing<T>} listing
 * @param {ListPage<T>} page
 */
export function listPage(listing, { title, summary, addHref, note, tools, columns, blank: { icon, noun, hint } }) {
  const add = (/** @type {string} */ label) => (addHref ? addLink(addHref, label) : nothing);
  const blank = empty(icon, `No ${noun}s yet`, hint, add(`Create the first ${noun}`));
  return html`${header(title, summary, add("Add"))} ${note ? notice("info", note) : nothing}
  ${listing.render({ label: title, tools, columns, blank })}`;
}
