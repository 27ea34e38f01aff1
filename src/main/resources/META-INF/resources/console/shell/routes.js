import { apis, CurrentApi, listProviders } from "../client/collection.js";
import { Refusal } from "../client/http.js";
import { session } from "../client/session.js";
import { LabPage } from "../lab/lab.js";
import { ApisPage } from "../pages/apis.js";
import { AuditPage } from "../pages/audit.js";
import { DetailsPage } from "../pages/details.js";
import { FiltersPage } from "../pages/filters.js";
import { ImportPage } from "../pages/import.js";
import { RolePage } from "../pages/role.js";
import { RolesPage } from "../pages/roles.js";
import { SettingsPage } from "../pages/settings.js";
import { TokenPage } from "../pages/token.js";
import { TokensPage } from "../pages/tokens.js";
import { UserPage } from "../pages/user.js";
import { UsersPage } from "../pages/users.js";

/** @import { Collection } from "../client/collection.js" */
/** @import { View } from "../ui/view.js" */

/**
 * Where an address leads: a page with its data loaded.
 * @typedef {{api: CurrentApi | null, section: string, page: View}} Place
 */

const noSuchPage = () => new Refusal("There is no page at this address.", { status: 404 });
const notAllowed = () => new Refusal("Your role cannot make this change.", { status: 403 });

/**
 * Addresses are `#/apis`, `#/import`, `#/audit` and `#/apis/{account}/{api}/{section}`; a section that lists items
 * also has `/new` and `/edit/{key}`, so that no item's name can be mistaken for a page.
 * @param {string} hash
 * @returns {Promise<Place>}
 */
export async function open(hash) {
  const [top = "apis", account, name, section = "tokens", ...rest] = segmentsOf(hash);
  await session.refreshRoles();
  if (!account) return { api: null, section: top, page: await topPage(top) };
  if (top !== "apis" || !name) throw noSuchPage();
  const api = new CurrentApi(await apis.read([account, name]));
  return { api, section, page: await (rest.length ? itemPage(api, section, rest) : sectionPage(api, section)) };
}

/** @param {string} hash */
function segmentsOf(hash) {
  try {
    return hash.slice(1).split("?")[0].split("/").filter(Boolean).map(decodeURIComponent);
  } catch {
    throw noSuchPage();
  }
}

/** @param {string} section */
function topPage(section) {
  if (section === "apis") return listed(new ApisPage());
  if (section === "audit") return listed(new AuditPage(null));
  if (section !== "import") throw noSuchPage();
  if (!session.canEdit) throw notAllowed();
  return new ImportPage();
}

/**
 * @param {CurrentApi} api
 * @param {string} section
 */
async function sectionPage(api, section) {
  switch (section) {
    case "details":
      return new DetailsPage(api, await listProviders());
    case "settings":
      return new SettingsPage(api);
    case "tokens":
      return listed(new TokensPage(api, await api.filters.all()));
    case "users":
      return listed(new UsersPage(api));
    case "roles":
      return listed(new RolesPage(api));
    case "filters":
      return listed(new FiltersPage(api));
    case "audit":
      return listed(new AuditPage(api));
    case "lab":
      return new LabPage(api);
    default:
      throw noSuchPage();
  }
}

/**
 * @param {CurrentApi} api
 * @param {string} section
 * @param {string[]} rest
 */
async function itemPage(api, section, [verb, key]) {
  if (verb !== (key ? "edit" : "new")) throw noSuchPage();
  if (!key && (!session.canEdit || (section === "roles" && api.isManagement))) throw notAllowed();
  /** @type {<T>(collection: Collection<T>) => Promise<import("../client/types.js").Stored<T>> | null} */
  const item = (collection) => (key ? collection.read(key) : null);
  switch (section) {
    case "tokens":
      return new TokenPage(api, await item(api.tokens), await api.roles.all());
    case "users":
      return new UserPage(api, await item(api.users), await api.roles.all());
    case "roles":
      return new RolePage(api, await item(api.roles));
    default:
      throw noSuchPage();
  }
}

/** @param {View & {listing: {load: () => Promise<void>}}} page */
async function listed(page) {
  await page.listing.load();
  return page;
}
