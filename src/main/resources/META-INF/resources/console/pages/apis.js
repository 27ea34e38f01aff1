import { html, nothing } from "lit";
import { apis } from "../client/collection.js";
import { containing } from "../client/filters.js";
import { SOME } from "../client/rights.js";
import { session } from "../client/session.js";
import { orNull, withoutNulls } from "../client/values.js";
import { ask } from "../ui/dialog.js";
import { bind, input } from "../ui/fields.js";
import { icon } from "../ui/icons.js";
import { Listing } from "../ui/listing.js";
import { activeBadge, empty, header, muted, tags } from "../ui/page.js";
import { lead } from "../ui/table.js";
import { toast } from "../ui/toast.js";
import { View } from "../ui/view.js";
import { providerName } from "./provider-settings.js";

/** @param {import("../client/types.js").Api} api */
function upstreamOf({ account, name, upstream }) {
  if (!apis.may("read", account, name)) return muted("Not shown");
  return upstream ? html`<code>${upstream}</code>` : muted("None");
}

/** @type {import("../ui/table.js").Column<import("../client/types.js").Api>[]} */
const COLUMNS = [
  [
    "API",
    ({ account, name, title }) =>
      lead(`#/apis/${account}/${name}`, title || name, html`<code>${account}/${name}</code>`),
  ],
  ["Status", (api) => activeBadge(api.active)],
  ["Provider", (api) => providerName(api.provider.type)],
  ["Versions", (api) => tags(api.versions)],
  ["Upstream", upstreamOf],
];

function createApi() {
  return ask({
    heading: "Create an API",
    values: { title: "", account: session.rights.homeAccount, name: "" },
    body: (form) =>
      html`${input(bind(form, "name"), "Name", { required: true, mono: true, hint: "Letters, digits, dots, _ and -. It cannot be changed later." })}
      ${input(bind(form, "account"), "Account", {
        required: true,
        mono: true,
        hint: html`The API will live under <code>/rest/${form.values.account}/${form.values.name || "…"}/v1/</code>`,
      })}
      ${input(bind(form, "title"), "Title", { hint: "How the console shows it." })}`,
    action: "Create API",
    run: async (values) => {
      const { account, name } = await apis.create(withoutNulls({ ...values, title: orNull(values.title) }));
      toast(`Created ${account}/${name}`);
      location.hash = `#/apis/${account}/${name}`;
    },
  });
}

export class ApisPage extends View {
  listing = new Listing(this, apis, (search) => containing(["account", "name", "title"], search.get("q")));

  /** @override */
  render() {
    const { items, search } = this.listing;
    // A role for one API may also create that one, which matters only while it does not exist.
    const mayCreate = session.rights.allowNewApis || (!items.length && !search.size && apis.may("insert", SOME, SOME));
    const create = html`<button class="button primary" @click=${createApi}>${icon("add")}Create API</button>`;
    return html`${header("APIs", "Each API has its own tokens, users and roles.", mayCreate ? create : nothing)}
    ${this.listing.render({
      label: "APIs",
      tools: this.listing.searchBox("Search APIs"),
      columns: COLUMNS,
      blank: empty(
        "apis",
        "No APIs yet",
        mayCreate ? "Create one to give it tokens, users and roles." : "None that your role can read exists.",
      ),
    })}`;
  }
}
customElements.define("lk-apis", ApisPage);
