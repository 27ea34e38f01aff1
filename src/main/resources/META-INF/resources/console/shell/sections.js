// The pages that the signed-in user may open, in the order of the menu.

import { SOME } from "../client/rights.js";
import { session } from "../client/session.js";

/** @typedef {{name: string, label: string, symbol: import("../ui/icons.js").IconName, group?: string, shown: boolean}} Section */

export function topSections() {
  const { rights } = session;
  /** @type {Section[]} */
  const all = [
    { name: "apis", label: "APIs", symbol: "apis", shown: true },
    { name: "import", label: "Import", symbol: "import", shown: rights.allowNewApis },
    { name: "audit", label: "Audit log", symbol: "audit", shown: rights.allowReadingAll(["apis", SOME, SOME]) },
  ];
  return all.filter((section) => section.shown);
}

/** @param {import("../client/collection.js").CurrentApi} api */
export function apiSections(api) {
  /** @type {Section[]} */
  const all = [
    { name: "overview", label: "Overview", symbol: "overview", shown: api.may("read", "usage") },
    { group: "Manage", name: "tokens", label: "Auth Tokens", symbol: "key", shown: api.tokens.may("read") },
    { group: "Manage", name: "users", label: "Users", symbol: "user", shown: api.users.may("read") },
    { group: "Manage", name: "roles", label: "Roles", symbol: "role", shown: api.roles.may("read") },
    { group: "Manage", name: "issuers", label: "Issuers", symbol: "issuer", shown: api.issuers.may("read") },
    { group: "Manage", name: "filters", label: "Named filters", symbol: "filter", shown: api.filters.may("read") },
    { group: "Configure", name: "details", label: "Details", symbol: "details", shown: api.may("read") },
    { group: "Configure", name: "settings", label: "Settings", symbol: "settings", shown: api.may("read") },
    { group: "Configure", name: "definition", label: "Definition", symbol: "definition", shown: api.mayReadAll },
    // The lab calls the API as any client can, so it needs no right.
    { group: "Inspect", name: "lab", label: "REST Lab", symbol: "lab", shown: true },
    { group: "Inspect", name: "audit", label: "Audit", symbol: "audit", shown: api.mayReadAll },
  ];
  return all.filter((section) => section.shown);
}
