import { html, nothing } from "lit";
import { highlight } from "../ui/code.js";
import { Dialog } from "../ui/dialog.js";
import { bind, textarea } from "../ui/fields.js";
import { Form } from "../ui/form.js";
import { badge, notice, tags } from "../ui/page.js";

/** @import { Issuer, JwtCheck } from "../client/types.js" */

/** @param {string[]} lines */
function bullets(lines) {
  return lines.length
    ? html`<ul class="bullets">
        ${lines.map((line) => html`<li>${line}</li>`)}
      </ul>`
    : nothing;
}

/**
 * @param {Issuer} issuer
 * @param {JwtCheck} check
 */
function verdict(issuer, { accepted, problems, userIdentifier, roles, claims, rules }) {
  const outcome = accepted
    ? notice(
        "good",
        html`This JWT would get a token for <b>${userIdentifier}</b>, with
          ${roles.length ? html`the ${roles.length === 1 ? "role" : "roles"} <b>${roles.join(", ")}</b>` : "no role"}.`,
      )
    : notice("danger", html`<b>This JWT would be refused.</b>${bullets(problems)}`);
  const ruleResults = rules.map(
    ({ matches, mismatches }, index) =>
      html`<li>
        <div class="actions">
          <b>Rule ${index + 1}</b>${matches ? badge("good", "Matches") : badge("neutral", "No match")}
          ${tags(issuer.rules[index]?.roles ?? [])}
        </div>
        ${bullets(mismatches)}
      </li>`,
  );
  const decoded = html`<div class="field">
    <h3 class="label">Its claims${accepted ? nothing : html`<span>As written, which proves nothing</span>`}</h3>
    <pre class="code" tabindex="0" role="group" aria-label="Claims">${highlight(JSON.stringify(claims, null, 2))}</pre>
  </div>`;
  return html`${outcome}
  ${
    claims && rules.length
      ? html`<ol class="rule-results" aria-label="Rules">
          ${ruleResults}
        </ol>`
      : nothing
  }
  ${claims ? decoded : nothing}`;
}

/**
 * Asks for a JWT, and shows what the saved issuer would make of it.
 * @param {import("../client/collection.js").CurrentApi} api
 * @param {Issuer} issuer
 * @param {boolean} edited
 */
export function checkJwt(api, issuer, edited) {
  const dialog = new Dialog(`Check a JWT against “${issuer.name}”`);
  const form = new Form(dialog, { jwt: "" });
  /** @type {{jwt: string, check: JwtCheck} | null} */
  let last = null;
  const submit = async () => {
    const { jwt } = form.values;
    last = null;
    // A terminal or a mail may have wrapped it, and it may have been copied with its scheme.
    const compact = jwt.replace(/^\s*Bearer\s/i, "").replace(/\s/g, "");
    last = { jwt, check: await api.issuers.post([issuer.name, "check"], { jwt: compact }) };
  };
  return dialog.show(() =>
    form.render(
      submit,
      html`<div class="stack wide">
          ${edited ? notice("warning", "This checks the saved issuer, without your unsaved changes.") : nothing}
          ${textarea(bind(form, "jwt"), "JWT", { required: true, mono: true, rows: 3, placeholder: "eyJhbGciOi…", hint: "No token is issued, and the JWT is not kept." })}
          ${form.alert} ${last?.jwt === form.values.jwt ? verdict(issuer, last.check) : nothing}
        </div>
        <footer>
          <button type="button" class="button" @click=${() => dialog.close()}>Close</button>
          <button class="button primary">Check</button>
        </footer>`,
    ),
  );
}
