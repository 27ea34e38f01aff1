import { html, nothing } from "lit";
import { live } from "lit/directives/live.js";
import { asRefusal } from "../client/http.js";
import { controlOf, optionsOf } from "./fields.js";
import { icon } from "./icons.js";
import { empty, notice } from "./page.js";
import { table } from "./table.js";

/** @import { LitElement } from "lit" */
/** @import { Query } from "../client/collection.js" */
/** @import { Batch } from "../client/types.js" */
/** @import { Column } from "./table.js" */
/** @import { Content } from "./view.js" */

/**
 * @template T
 * @typedef {{list: (query: Query) => Promise<Batch<T>>, follow: (next: string) => Promise<Batch<T>>}} Pages
 */

const TYPING_PAUSE_MS = 200;

/**
 * A searchable list that grows on request. The search is part of the address, so a link or a reload keeps it.
 * @template T
 */
export class Listing {
  /** @type {T[]} */
  items = [];
  search = new URLSearchParams(location.hash.split("?")[1]);
  /** @type {string | null} */
  #next = null;
  #failure = "";
  #busy = false;
  #turn = 0;
  #timer = 0;
  #host;
  #collection;
  #query;

  /**
   * @param {LitElement} host
   * @param {Pages<T>} collection
   * @param {(search: URLSearchParams) => Query} query
   */
  constructor(host, collection, query) {
    this.#host = host;
    this.#collection = collection;
    this.#query = query;
    host.addController({ hostDisconnected: () => clearTimeout(this.#timer) });
  }

  load() {
    return this.#fetch(() => this.#collection.list(this.#query(this.search)), []);
  }

  /** Reads again as many rows as are shown, so that acting on a row does not lose the reader's place. */
  refresh() {
    const shown = this.items.length;
    return this.#fetch(async () => {
      const all = await this.#collection.list(this.#query(this.search));
      while (all.next && all.items.length < shown) {
        const batch = await this.#collection.follow(all.next);
        all.items.push(...batch.items);
        all.next = batch.next;
      }
      return all;
    }, []);
  }

  /**
   * @param {string} name
   * @param {string} value
   */
  narrow(name, value) {
    if (value) this.search.set(name, value);
    else this.search.delete(name);
    history.replaceState(null, "", location.hash.split("?")[0] + (this.search.size ? `?${this.search}` : ""));
    this.#busy = true;
    this.#turn++;
    this.#host.requestUpdate();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.load(), TYPING_PAUSE_MS);
  }

  /**
   * @param {string} label
   * @param {string} name
   */
  searchBox(label, name = "q") {
    return html`<div class="search">
      ${icon("search")}
      <input
        type="search"
        aria-label=${label}
        placeholder=${label}
        .value=${live(this.search.get(name) ?? "")}
        @input=${(/** @type {Event} */ event) => this.narrow(name, controlOf(event).value)}
      />
    </div>`;
  }

  /**
   * @param {string} label
   * @param {string} name
   * @param {[value: string, label: string][]} choices
   */
  chooser(label, name, choices) {
    return html`<select
      aria-label=${label}
      @change=${(/** @type {Event} */ event) => this.narrow(name, controlOf(event).value)}
    >
      ${optionsOf(choices, this.search.get(name) ?? "")}
    </select>`;
  }

  /**
   * @param {{label: string, tools?: Content, columns: Column<T>[], blank: Content}} parts
   *   `blank` is shown when the collection itself is empty.
   */
  render({ label, tools, columns, blank }) {
    const nothingFound =
      this.search.size || this.#busy ? empty("search", "Nothing matches", "Try another search.") : blank;
    const rows = this.items.length ? html`${table(label, columns, this.items)}${this.#footer()}` : nothingFound;
    const retry = html`${this.#failure} <button class="link" @click=${() => this.load()}>Try again</button>`;
    return html`${tools ? html`<div class="toolbar" role="search">${tools}</div>` : nothing}
    ${this.#failure ? notice("danger", retry) : nothing}
    ${this.#failure && !this.items.length ? nothing : html`<div class="card" aria-busy=${this.#busy}>${rows}</div>`}`;
  }

  #footer() {
    const next = this.#next;
    const more = () => next && !this.#busy && this.#fetch(() => this.#collection.follow(next), this.items);
    return html`<footer class="list-footer">
      <span role="status">${next ? `Showing the first ${this.items.length}` : `${this.items.length} in all`}</span>
      ${next ? html`<button class="button" @click=${more}>Show more</button>` : nothing}
    </footer>`;
  }

  /**
   * Only the newest request counts, whichever reply comes last.
   * @param {() => Promise<Batch<T>>} request
   * @param {T[]} kept
   */
  async #fetch(request, kept) {
    const turn = ++this.#turn;
    this.#busy = true;
    this.#host.requestUpdate();
    const outcome = await request().catch(asRefusal);
    if (turn !== this.#turn) return;
    const failed = outcome instanceof Error;
    this.items = failed ? kept : [...kept, ...outcome.items];
    this.#next = failed ? this.#next : outcome.next;
    this.#failure = failed ? outcome.message : "";
    this.#busy = false;
    this.#host.requestUpdate();
  }
}
