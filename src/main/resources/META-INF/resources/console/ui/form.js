import { html, nothing } from "lit";
import { asRefusal, Refusal } from "../client/http.js";
import { icon } from "./icons.js";
import { notice } from "./page.js";

/** @import { LitElement } from "lit" */
/** @import { Content } from "./view.js" */

/** @type {Set<{dirty: boolean}>} */
const guarded = new Set();
let count = 0;

export function hasUnsavedChanges() {
  return [...guarded].some((form) => form.dirty);
}

export function discardChanges() {
  guarded.clear();
}

/**
 * What was typed into a form, and what the server said about it. A failure never touches the values.
 * @template {object} T
 */
export class Form {
  busy = false;
  /** @type {{place: string, message: string} | null} */
  #failure = null;
  #prefix = `form${++count}`;
  #host;

  /**
   * @param {LitElement} host
   * @param {T} values
   * @param {{guard?: boolean}} [options] With `guard`, leaving with unsaved changes asks first.
   */
  constructor(host, values, { guard = false } = {}) {
    this.#host = host;
    this.saved = structuredClone(values);
    this.values = values;
    if (guard) {
      host.addController({ hostConnected: () => guarded.add(this), hostDisconnected: () => guarded.delete(this) });
    }
  }

  get dirty() {
    return JSON.stringify(this.values) !== JSON.stringify(this.saved);
  }

  /** @param {Partial<T>} changes */
  set(changes) {
    Object.assign(this.values, changes);
    this.#host.requestUpdate();
  }

  markSaved(values = this.values) {
    this.saved = structuredClone(values);
    this.values = values;
    this.#host.requestUpdate();
  }

  clearFailure() {
    this.#failure = null;
    this.#host.requestUpdate();
  }

  /** @param {string} place The path by which the server names the field. */
  id(place) {
    return `${this.#prefix}-${encodeURIComponent(place)}`;
  }

  /** @param {string} place */
  failedAt(place) {
    return this.#failure?.place === place;
  }

  /** @param {string} place */
  error(place) {
    if (!this.failedAt(place)) return nothing;
    return html`<p class="error" id="${this.id(place)}-error" role="alert">
      ${icon("alert")}${this.#failure?.message}
    </p>`;
  }

  /** The failure that belongs to no field. */
  get alert() {
    return this.#failure?.place === "" ? notice("danger", this.#failure.message) : nothing;
  }

  /**
   * @param {() => Promise<unknown> | void} action Runs on submit, and may throw a refusal.
   * @param {Content} content
   */
  render(action, content) {
    return html`<form
      novalidate
      aria-busy=${this.busy}
      @submit=${(/** @type {Event} */ event) => this.#submit(event, action)}
    >
      ${content}
    </form>`;
  }

  /**
   * @param {Event} event
   * @param {() => Promise<unknown> | void} action
   */
  async #submit(event, action) {
    event.preventDefault();
    if (this.busy) return;
    const element = /** @type {HTMLFormElement} */ (event.currentTarget);
    this.busy = true;
    this.clearFailure();
    try {
      refuseInvalid(element);
      await action();
    } catch (error) {
      const { field, message } = asRefusal(error);
      const holder = holderOf(element, field);
      this.#failure = { place: holder?.dataset.field ?? "", message };
      /** @type {HTMLElement | null | undefined} */ (holder?.querySelector("input, textarea, select"))?.focus();
    } finally {
      this.busy = false;
      this.#host.requestUpdate();
    }
  }
}

/** @param {HTMLFormElement} form */
function refuseInvalid(form) {
  /** @type {HTMLInputElement | null} */
  const control = form.querySelector(":is(input, textarea, select):invalid");
  if (!control) return;
  const field = control.closest("[data-field]")?.getAttribute("data-field") ?? "";
  throw new Refusal(control.validationMessage, { field });
}

/**
 * The innermost field that holds `path`: `roles` for `roles[2]`.
 * @param {HTMLFormElement} form
 * @param {string} path
 */
function holderOf(form, path) {
  const holders = /** @type {HTMLElement[]} */ ([...form.querySelectorAll("[data-field]")]);
  return holders.findLast(({ dataset: { field } }) => [".", "["].some((next) => `${path}.`.startsWith(field + next)));
}
