import { html, nothing } from "lit";
import { containing } from "../client/filters.js";
import { deleteAction } from "../ui/deletion.js";
import { ask } from "../ui/dialog.js";
import { bind, input, textarea } from "../ui/fields.js";
import { icon } from "../ui/icons.js";
import { Listing } from "../ui/listing.js";
import { empty, header } from "../ui/page.js";
import { actionsColumn, lead } from "../ui/table.js";
import { toast } from "../ui/toast.js";
import { View } from "../ui/view.js";

/** @import { NamedFilter } from "../client/types.js" */

export class FiltersPage extends View {
  /** @param {import("../client/collection.js").CurrentApi} api */
  constructor(api) {
    super();
    this.api = api;
    this.listing = new Listing(this, api.filters, (search) => containing(["name"], search.get("q")));
  }

  /** @param {NamedFilter} [existing] */
  async #edit(existing) {
    const { filters } = this.api;
    const hint = html`Such as <code>equal(userIdentifier:{user})</code>. A name in braces is asked for when the filter
      is used.`;
    const done = await ask({
      heading: existing ? "Edit named filter" : "New named filter",
      values: { name: existing?.name ?? "", filter: existing?.filter ?? "" },
      body: (form) =>
        html`${input(bind(form, "name"), "Filter name", { required: true })}
        ${textarea(bind(form, "filter"), "Definition", { required: true, mono: true, rows: 3, hint })}`,
      action: "Save",
      run: (values) => (existing ? filters.patch(existing.name, values) : filters.create(values)),
    });
    if (!done) return;
    toast("Filter saved");
    await this.listing.refresh();
  }

  /**
   * @param {NamedFilter} filter
   * @returns {import("../ui/table.js").Action[]}
   */
  #actions(filter) {
    const { name } = filter;
    const { filters } = this.api;
    const consequence = "Scripts that use it will get an error.";
    return [
      { label: "Edit", icon: "edit", allowed: filters.may("update", name), run: () => this.#edit(filter) },
      deleteAction(
        { kind: "filter", name, consequence, allowed: filters.may("delete", name), remove: () => filters.remove(name) },
        () => this.listing.refresh(),
      ),
    ];
  }

  /** @override */
  render() {
    const { api, listing } = this;
    const add = html`<button class="button primary" @click=${() => this.#edit()}>${icon("add")}Add</button>`;
    /** @type {import("../ui/table.js").Column<NamedFilter>[]} */
    const columns = [
      [
        "Name",
        ({ name }) =>
          lead(api.tokens.may("read") ? `${api.href("tokens")}?${new URLSearchParams({ filter: name })}` : null, name),
      ],
      ["Definition", ({ filter }) => html`<code>${filter}</code>`],
      ...actionsColumn(
        listing.items,
        (/** @type {NamedFilter} */ filter) => filter.name,
        (filter) => this.#actions(filter),
      ),
    ];
    const blank = empty("filter", "No named filters", "Save a search that you run often.");
    return html`${header("Named filters", "Saved searches for the Auth Tokens list. Choose one to run it.", api.filters.may("insert") ? add : nothing)}
    ${listing.render({ label: "Named filters", tools: listing.searchBox("Search filters"), columns, blank })}`;
  }
}
customElements.define("lk-filters", FiltersPage);
