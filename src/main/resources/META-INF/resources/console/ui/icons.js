import { html } from "lit";

/** Strokes on a 24 by 24 grid. */
const PATHS = {
  add: "M12 5v14M5 12h14",
  alert: "M12 4 2.8 20h18.4zM12 10v4.5M12 17.3v.2",
  apis: "M4 4h6.5v6.5H4zM13.5 4H20v6.5h-6.5zM4 13.5h6.5V20H4zM13.5 13.5H20V20h-6.5z",
  audit: "M12 3.5a8.5 8.5 0 1 0 0 17 8.5 8.5 0 0 0 0-17M12 7.5V12l3 2",
  check: "m5 12.5 4.5 4.5L19 7.5",
  close: "m6 6 12 12M18 6 6 18",
  copy: "M9 9h11v11H9zM15 5V4H4v11h1",
  definition: "m8.5 7-5 5 5 5M15.5 7l5 5-5 5",
  details: "M6 3.5h8l4.5 4.5v12.5H6zM9.5 12.5H15M9.5 16.5H15",
  disable: "M12 3.5a8.5 8.5 0 1 0 0 17 8.5 8.5 0 0 0 0-17M6 6l12 12",
  download: "M12 4v11M7.5 10.5 12 15l4.5-4.5M4 15v5h16v-5",
  edit: "m4 20 1-4.5L16.5 4 20 7.5 8.5 19zM14 6.5l3.5 3.5",
  filter: "M4 5h16l-6 7.5V20l-4-2v-5.5z",
  import: "M12 15V4M7.5 8.5 12 4l4.5 4.5M4 15v5h16v-5",
  info: "M12 3.5a8.5 8.5 0 1 0 0 17 8.5 8.5 0 0 0 0-17M12 11v5M12 7.8V8",
  issuer: "M12 3.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11M8.5 13.5l-1 7 4.5-2.3 4.5 2.3-1-7",
  key: "M8 11a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M11.3 12.3 20 3.6M16.5 7l3 3",
  lab: "M8.5 3.5h7M10 3.5v6L4.5 20.5h15L14 9.5v-6M7.5 15h9",
  menu: "M4 7h16M4 12h16M4 17h16",
  more: "M5 11.3a.7.7 0 1 0 .01 0M12 11.3a.7.7 0 1 0 .01 0M19 11.3a.7.7 0 1 0 .01 0",
  overview: "M4 4v16h16M9 16v-4M13.5 16V7M18 16v-6",
  role: "m12 3.5 7.5 2.5v6c0 4.3-3.2 7.3-7.5 8.7C7.7 19.3 4.5 16.3 4.5 12V6z",
  rotate: "M19.5 10A7.8 7.8 0 0 0 5 8M4.5 14A7.8 7.8 0 0 0 19 16M4.5 4v4.5H9M19.5 20v-4.5H15",
  search: "M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13M15.5 15.5 20 20",
  send: "M20.5 3.5 14 20.5l-3.3-7.2L3.5 10zM20.5 3.5l-9.8 9.8",
  settings: "M4 7.5h9M17 7.5h3M4 16.5h3M11 16.5h9M15 5.3a2.2 2.2 0 1 0 .01 0M9 14.3a2.2 2.2 0 1 0 .01 0",
  signOut: "M10 4H4.5v16H10M10 12h10M16 8l4 4-4 4",
  theme: "M20 14.5A8.5 8.5 0 0 1 9.5 4 8.5 8.5 0 1 0 20 14.5",
  trash: "M4.5 7h15M9.5 7V4h5v3M6.5 7l1 13h9l1-13",
  user: "M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8M4.5 20.5c.7-3.5 3.5-5 7.5-5s6.8 1.5 7.5 5",
};

/** @typedef {keyof typeof PATHS} IconName */

/** @param {IconName} name */
export function icon(name) {
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${PATHS[name]} /></svg>`;
}
