import { html, nothing } from "lit";
import { tabTokens } from "../client/tab-tokens.js";
import { copyable } from "../ui/code.js";
import { curl } from "../ui/curl.js";
import { icon } from "../ui/icons.js";
import { tokenHeader } from "../ui/token-value.js";

const PLACEHOLDER = "YOUR_TOKEN";

/**
 * What to do with an API that has had no requests.
 * @param {import("../client/collection.js").CurrentApi} api
 * @param {() => unknown} checkAgain
 */
export function firstSteps(api, checkAgain) {
  const [value, name] = tabTokens(api.id)[0] ?? [PLACEHOLDER];
  const { upstream, gatewayPrefix } = api.value;
  const line = curl({ method: "GET", url: `${api.publicUrl}hello`, headers: [tokenHeader(api.value, value)] });
  const link = (/** @type {boolean} */ allowed, /** @type {string} */ href, /** @type {string} */ label) =>
    allowed ? html`<a class="button" href=${href}>${label}</a>` : nothing;
  const backEnd = upstream
    ? html`Allowed requests go to <code>${upstream}</code>.`
    : gatewayPrefix
      ? html`Your gateway asks Latchkey about requests below <code>${gatewayPrefix}</code>.`
      : "Give the API an upstream, or let your gateway ask Latchkey. Until then, an allowed request gets a 404.";
  return html`<section class="card panel" aria-label="Next steps">
    <header>
      <h2>No requests in the last 30 days</h2>
      <button class="button" @click=${checkAgain}>${icon("rotate")}Check again</button>
    </header>
    <ol class="steps">
      <li>
        <h3>Connect your back end</h3>
        <p>${backEnd}</p>
        ${link(api.may("update") && !upstream && !gatewayPrefix, api.href("details"), "Open Details")}
      </li>
      <li>
        <h3>Make a token</h3>
        <p>${name ? `The command below has the value of “${name}”.` : "Give it a role. Its value is shown once."}</p>
        ${link(!name && api.tokens.may("insert"), api.href("tokens", "new"), "Create a token")}
      </li>
      <li>
        <h3>Send a request</h3>
        <p>
          ${name ? nothing : html`Put the value in place of <code>${PLACEHOLDER}</code>.`} Any path will do. The request
          shows here within 15 seconds.
        </p>
        ${copyable(line, "Copy curl command")}
      </li>
    </ol>
  </section>`;
}
