import { listProviders, openApi } from "../client/collection.js";
import { Refusal } from "../client/http.js";
import { session } from "../client/session.js";
import { LabPage } from "../lab/lab.js";
import { OverviewPage } from "../overview/overview.js";
import { ApisPage } from "../pages/apis.js";
import { AuditPage } from "../pages/audit.js";
import { DefinitionPage } from "../pages/definition.js";
import { DetailsPage } from "../pages/details.js";
import { FiltersPage } from "../pages/filters.js";
import { ImportPage } from "../pages/import.js";
import { IssuerPage } from "../pages/issuer.js";
import { IssuersPage } from "../pages/issuers.js";
import { RolePage } from "../pages/role.js";
import { RolesPage } from "../pages/roles.js";
import { SettingsPage } from "../pages/settings.js";
import { TokenPage } from "../pages/token.js";
import { TokensPage } from "../pages/tokens.js";
import { UserPage } from "../pages/user.js";
import { UsersPage } from "../pages/users.js";
import { apiSections, topSections } from "./sections.js";

/** @import { Collection, CurrentApi } from "../client/collection.js" */
/** @import { View } from "../ui/view.js" */

/**
 * Where an address leads: a page with its data loaded.
 * @typedef {{api: CurrentApi | null, section: string, page: View}} Place
 */

/** @type {Record<string, () => View | Promise<View>>} */
const TOP_PAGES = {
  apis: () => listed(new ApisPage()),
  import: () => new ImportPage(),
  audit: () => listed(new AuditPage(null)),
};

/** @type {Record<string, (api: CurrentApi) => View | Promise<View>>} */
const API_PAGES = {
  overview: (api) => loaded(new OverviewPage(api)),
  tokens: async (api) => listed(new TokensPage(api, (await api.filters.allIfAllowed()) ?? [])),
  users: (api) => listed(new UsersPage(api)),
  roles: (api) => listed(new RolesPage(api)),
  issuers: (api) => listed(new IssuersPage(api)),
  filters: (api) => listed(new FiltersPage(api)),
  details: async (api) => new DetailsPage(api, await listProviders()),
  settings: (api) => new SettingsPage(api),
  definition: (api) => new DefinitionPage(api),
  lab: (api) => new LabPage(api),
  audit: (api) => listed(new AuditPage(api)),
};

const noSuchPage = () => new Refusal("There is no page at this address.", { status: 404 });
const notAllowed = () => new Refusal("Your role does not reach this page.", { status: 403 });

/**
 * Addresses are `#/apis`, `#/import`, `#/audit` and `#/apis/{account}/{api}/{section}`; a section that lists items
 * also has `/new` and `/edit/{key}`, so that no item's name can be mistaken for a page. Without a section, an API
 * opens on the first that the user may see.
 * @param {string} hash
 * @returns {Promise<Place>}
 */
export async function open(hash) {
  const [top = "apis", account, name, asked, ...rest] = segmentsOf(hash);
  await session.refreshRights();
  if (!account) return { api: null, section: top, page: await pageOf(TOP_PAGES, top, topSections())() };
  if (top !== "apis" || !name) throw noSuchPage();
  const api = await openApi(account, name);
  const sections = apiSections(api);
  const section = asked ?? sections[0].name;
  const page = rest.length ? itemPage(api, section, rest) : pageOf(API_PAGES, section, sections)(api);
  return { api, section, page: await page };
}

/**
 * @template P
 * @param {Record<string, P>} pages
 * @param {string} section
 * @param {{name: string}[]} allowed
 */
function pageOf(pages, section, allowed) {
  if (!Object.hasOwn(pages, section)) throw noSuchPage();
  if (!allowed.some(({ name }) => name === section)) throw notAllowed();
  return pages[section];
}

/** @param {string} hash */
function segmentsOf(hash) {
  try {
    return hash.slice(1).split("?")[0].split("/").filter(Boolean).map(decodeURIComponent);
  } catch {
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
  /** @type {<T>(collection: Collection<T>) => Promise<import("../client/types.js").Stored<T>> | null} */
  const item = (collection) => {
    if (!(key ? collection.may("read", key) : collection.may("insert"))) throw notAllowed();
    return key ? collection.read(key) : null;
  };
  switch (section) {
    case "tokens":
      return loaded(new TokenPage(api, await item(api.tokens), await api.roles.allIfAllowed()));
    case "users":
      return loaded(new UserPage(api, await item(api.users), await api.roles.allIfAllowed()));
    case "roles":
      return new RolePage(api, await item(api.roles));
    case "issuers":
      if (!key && !session.rights.administrator) throw notAllowed();
      return new IssuerPage(api, await item(api.issuers), await api.roles.allIfAllowed());
    default:
      throw noSuchPage();
  }
}

/** @param {View & {listing: {load: () => Promise<void>}}} page */
async function listed(page) {
  await page.listing.load();
  return page;
}

/** @param {View & {load: () => Promise<void>}} page */
async function loaded(page) {
  await page.load();
  return page;
}
