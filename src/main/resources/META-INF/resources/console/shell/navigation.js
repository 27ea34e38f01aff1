import { html, nothing } from "lit";
import { session } from "../client/session.js";
import { icon } from "../ui/icons.js";
import { iconButton } from "../ui/page.js";
import { toast } from "../ui/toast.js";
import { apiSections, topSections } from "./sections.js";
import { switchTheme } from "./theme.js";

/** @import { CurrentApi } from "../client/collection.js" */
/** @import { Place } from "./routes.js" */
/** @import { Section } from "./sections.js" */

export function brand() {
  return html`<a class="brand" href="#/apis"><img src="icon.svg" alt="" width="28" height="28" />Latchkey</a>`;
}

/**
 * @param {Section[]} entries
 * @param {(section: string) => string} hrefOf
 * @param {string | undefined} current
 */
function links(entries, hrefOf, current) {
  return entries.map(
    ({ name: section, label, symbol }) =>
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
  const groups = Map.groupBy(apiSections(api), (section) => section.group);
  return html`<div class="current-api"><b>${api.title}</b><code>${api.id}</code></div>
    ${[...groups].map(
      ([group, entries]) =>
        html`${group ? html`<p class="group">${group}</p>` : nothing}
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
  return html`<aside class="sidebar">
    <nav aria-label="Main">
      ${links(topSections(), (section) => `#/${section}`, place?.api ? undefined : place?.section)}
      ${place?.api ? apiLinks(place.api, place.section) : nothing}
    </nav>
    <div class="account">
      <div><b>${user}</b><small>${roles.join(", ") || "No role"}</small></div>
      ${iconButton("theme", "Switch theme", switchTheme)} ${iconButton("signOut", "Sign out", signOut)}
    </div>
  </aside>`;
}

/** @param {Place | null} place */
export function breadcrumbs(place) {
  if (!place?.api) return nothing;
  const { api, section } = place;
  const entry = apiSections(api).find(({ name }) => name === section);
  return html`<nav class="breadcrumbs" aria-label="Breadcrumbs">
    <span><a href="#/apis">APIs</a></span>
    <span><a href=${api.href()}>${api.title}</a></span>
    <span><a href=${api.href(section)}>${entry?.label}</a></span>
  </nav>`;
}
