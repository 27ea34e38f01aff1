import { html, nothing } from "lit";
import { icon } from "./icons.js";

/** @import { IconName } from "./icons.js" */
/** @import { Content } from "./view.js" */

/**
 * @template T
 * @typedef {[heading: string, cell: (item: T) => Content]} Column
 */

/**
 * @typedef {object} Action
 * @property {string} label
 * @property {IconName} icon
 * @property {boolean} allowed Otherwise it is not shown.
 * @property {boolean} [danger]
 * @property {() => unknown} run
 */

const ACTIONS = "Actions";
let menus = 0;

/**
 * On a narrow screen each row becomes a card, whose cells take their labels from `data-label`.
 * @template T
 * @param {string} label
 * @param {Column<T>[]} columns
 * @param {T[]} items
 */
export function table(label, columns, items) {
  const headings = columns.map(
    ([heading]) => html`<th scope="col"><span class=${heading === ACTIONS ? "unseen" : nothing}>${heading}</span></th>`,
  );
  const cells = (/** @type {T} */ item) =>
    columns.map(([heading, cell]) => html`<td data-label=${heading}>${cell(item)}</td>`);
  return html`<table aria-label=${label}>
    <thead>
      <tr>
        ${headings}
      </tr>
    </thead>
    <tbody>
      ${items.map(
        (item) =>
          html`<tr>
            ${cells(item)}
          </tr>`,
      )}
    </tbody>
  </table>`;
}

/**
 * The first cell of a row: a link to the item, above a line about it.
 * @param {string | null} href Null for someone who may not open it.
 * @param {string} name
 * @param {Content | null} detail
 */
export function lead(href, name, detail = null) {
  const title = href ? html`<a class="lead" href=${href}>${name}</a>` : html`<b>${name}</b>`;
  return html`${title}${detail ? html`<small>${detail}</small>` : nothing}`;
}

/**
 * A last column with a menu for each row, or no column for someone who may act on none.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => string} nameOf
 * @param {(item: T) => Action[]} actionsOf
 * @returns {Column<T>[]}
 */
export function actionsColumn(items, nameOf, actionsOf) {
  const allowed = (/** @type {T} */ item) => actionsOf(item).filter((action) => action.allowed);
  if (!items.some((item) => allowed(item).length)) return [];
  return [[ACTIONS, (item) => menu(`Actions for ${nameOf(item)}`, allowed(item))]];
}

/**
 * @param {string} label
 * @param {Action[]} actions
 */
function menu(label, actions) {
  if (!actions.length) return nothing;
  const id = `menu${++menus}`;
  const choose = (/** @type {Event} */ event, /** @type {Action} */ action) => {
    /** @type {HTMLElement} */ (event.currentTarget).parentElement?.hidePopover();
    action.run();
  };
  const buttons = actions.map(
    (action) =>
      html`<button
        class=${action.danger ? "destructive" : nothing}
        @click=${(/** @type {Event} */ event) => choose(event, action)}
      >
        ${icon(action.icon)}${action.label}
      </button>`,
  );
  return html`<button class="button quiet square" aria-label=${label} popovertarget=${id}>${icon("more")}</button>
    <div class="menu" id=${id} popover>${buttons}</div>`;
}

/**
 * The same actions as buttons, for the item's own page.
 * @param {Action[]} actions
 */
export function actionButtons(actions) {
  return html`${actions
    .filter((action) => action.allowed)
    .map(
      (action) =>
        html`<button class="button ${action.danger ? "destructive" : ""}" @click=${action.run}>
          ${icon(action.icon)}${action.label}
        </button>`,
    )}`;
}

/**
 * @param {string} href
 * @param {boolean} allowed
 * @returns {Action}
 */
export function editAction(href, allowed) {
  return { label: "Edit", icon: "edit", allowed, run: () => location.assign(href) };
}
