import { html, nothing } from "lit";
import { session } from "../client/session.js";
import { icon } from "../ui/icons.js";
import { toast } from "../ui/toast.js";
import { switchTheme } from "./theme.js";

/** @import { CurrentApi } from "../client/collection.js" */
/** @import { Place } from "./routes.js" */
/** @typedef {[section: string, label: string, icon: import("../ui/icons.js").IconName]} Entry */

/** @type {Entry[]} */
const TOP = [
  ["apis", "APIs", "apis"],
  ["import", "Import", "import"],
  ["audit", "Audit log", "audit"],
];

/** @type {Record<string, Entry[]>} */
const GROUPS = {
  Manage: [
    ["tokens", "Auth Tokens", "key"],
    ["users", "Users", "user"],
    ["roles", "Roles", "role"],
    ["filters", "Named filters", "filter"],
  ],
  Configure: [
    ["details", "Details", "details"],
    ["settings", "Settings", "settings"],
  ],
  Inspect: [
    ["lab", "REST Lab", "lab"],
    ["audit", "Audit", "audit"],
  ],
};

export function brand() {
  return html`<a class="brand" href="#/apis"><img src="icon.svg" alt="" width="28" height="28" />Latchkey</a>`;
}

/**
 * @param {Entry[]} entries
 * @param {(section: string) => string} hrefOf
 * @param {string | undefined} current
 */
function links(entries, hrefOf, current) {
  return entries.map(
    ([section, label, symbol]) =>
      html`<a href=${hrefOf(section)} aria-current=${section === current ? "page" : nothing}
        >${icon(symbol)}${label}</a
      >`,
  );
}

/**
 * @param {CurrentApi} api
 * @param {string} current
 */
function apiLinks(api, current) {
  return html`<div class="current-api"><b>${api.title}</b><code>${api.id}</code></div>
    ${Object.entries(GROUPS).map(
      ([group, entries]) =>
        html`<p class="group">${group}</p>
          ${links(entries, (section) => api.href(section), current)}`,
    )}`;
}

async function signOut() {
  try {
    await session.signOut();
  } catch {
    toast("Signed out here, but the server could not be told. The token stays valid until it expires.");
  }
}

/** @param {Place | null} place */
export function sidebar(place) {
  const { user = "", roles = [] } = session.identity ?? {};
  const top = TOP.filter(([section]) => section !== "import" || session.canEdit);
  return html`<aside class="sidebar">
    <nav aria-label="Main">
      ${links(top, (section) => `#/${section}`, place?.api ? undefined : place?.section)}
      ${place?.api ? apiLinks(place.api, place.section) : nothing}
    </nav>
    <div class="account">
      <div><b>${user}</b><small>${roles.join(", ") || "No role"}</small></div>
      <button class="button quiet square" aria-label="Switch theme" title="Switch theme" @click=${switchTheme}>
        ${icon("theme")}
      </button>
      <button class="button quiet square" aria-label="Sign out" title="Sign out" @click=${signOut}>
        ${icon("signOut")}
      </button>
    </div>
  </aside>`;
}

/** @param {Place | null} place */
export function breadcrumbs(place) {
  if (!place?.api) return nothing;
  const { api, section } = place;
  const entry = Object.values(GROUPS)
    .flat()
    .find(([name]) => name === section);
  return html`<nav class="breadcrumbs" aria-label="Breadcrumbs">
    <span><a href="#/apis">APIs</a></span>
    <span><a href=${api.href("details")}>${api.title}</a></span>
    <span><a href=${api.href(section)}>${entry?.[1]}</a></span>
  </nav>`;
}
