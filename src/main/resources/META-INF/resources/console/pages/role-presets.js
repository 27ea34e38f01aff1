// Ready-made roles of the management API, for administrators of less than everything.

import { html } from "lit";
import { apis } from "../client/collection.js";
import { asRefusal, Refusal } from "../client/http.js";
import { ask } from "../ui/dialog.js";
import { bind, input } from "../ui/fields.js";
import { section } from "../ui/page.js";

/** @typedef {{name: string, description: string, grants: import("../client/types.js").Grant[]}} Preset */
/** @typedef {{label: string, summary: string, subject: keyof typeof SUBJECTS, of: (subject: string) => Preset}} Kind */

const all = (/** @type {string} */ resource) => ({ resource, permissions: ["read", "insert", "update", "delete"] });
const read = (/** @type {string} */ resource) => ({ resource, permissions: ["read"] });

const SUBJECTS = {
  Account: { segments: 1, form: /^[\w.-]+$/, example: "acme" },
  API: { segments: 2, form: /^[\w.-]+\/[\w.-]+$/, example: "acme/orders" },
};

/** @type {Kind[]} */
const KINDS = [
  {
    label: "An account",
    summary: "Creates and manages its APIs",
    subject: "Account",
    of: (account) => ({
      name: `${account} administrator`,
      description: `Creates and manages the APIs of ${account}`,
      grants: [all(`apis/${account}/**`)],
    }),
  },
  {
    label: "An API",
    summary: "Manages its tokens, users, roles and settings",
    subject: "API",
    of: (api) => ({ name: `${api} administrator`, description: `Manages ${api}`, grants: [all(`apis/${api}/**`)] }),
  },
  {
    label: "An API’s tokens",
    summary: "Issues and ends tokens, and sees their usage",
    subject: "API",
    of: (api) => ({
      name: `${api} tokens`,
      description: `Issues and ends the tokens of ${api}`,
      grants: [
        all(`apis/${api}/tokens/**`),
        ...["", "/roles/**", "/usage/**"].map((part) => read(`apis/${api}${part}`)),
      ],
    }),
  },
];

/**
 * @param {Kind} kind
 * @param {(preset: Preset) => void} adopt
 */
async function choose({ label, subject, of }, adopt) {
  const { segments, form: valid, example } = SUBJECTS[subject];
  const found = await apis.list([["pagesize", "1000"]]).catch(asRefusal);
  const others = found instanceof Refusal ? [] : found.items.filter(({ account }) => account !== "abl");
  const suggestions = [...new Set(others.map(({ account, name }) => [account, name].slice(0, segments).join("/")))];
  await ask({
    heading: `A role for ${label[0].toLowerCase()}${label.slice(1)}`,
    values: { subject: "" },
    body: (form) =>
      input(bind(form, "subject"), subject, {
        required: true,
        mono: true,
        suggestions,
        placeholder: example,
        hint: "It need not exist yet.",
      }),
    action: "Add its grants",
    run: (values) => {
      const typed = values.subject.trim();
      if (!valid.test(typed)) throw new Refusal(`Write it like ${example}.`, { field: "subject" });
      adopt(of(typed));
    },
  });
}

/** @param {(preset: Preset) => void} adopt */
export function presetsSection(adopt) {
  const buttons = KINDS.map(
    (kind) =>
      html`<button type="button" class="preset" @click=${() => choose(kind, adopt)}>
        <b>${kind.label}</b> <small>${kind.summary}</small>
      </button>`,
  );
  return section(
    "Presets",
    "Whatever a role grants, only an Administrator sets an upstream, a provider or an issuer’s keys.",
    html`<div class="presets">${buttons}</div>`,
  );
}
