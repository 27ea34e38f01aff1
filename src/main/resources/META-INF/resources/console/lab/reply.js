import { html, nothing } from "lit";
import { copyable, highlight } from "../ui/code.js";
import { badge, empty, muted, notice } from "../ui/page.js";
import { curl } from "../ui/curl.js";
import { indentJson } from "./indent.js";

/** @import { LabReply } from "./send.js" */
/** @typedef {{request: import("../ui/curl.js").HttpRequest, reply: LabReply}} Exchange */

/** @param {LabReply} reply */
function summary({ status, statusText, milliseconds, bytes }) {
  const tone = status >= 500 ? "danger" : status >= 200 && status < 300 ? "good" : "warning";
  const size = bytes < 1024 ? `${bytes} bytes` : `${(bytes / 1024).toFixed(1)} KB`;
  return html`${badge(tone, status ? `${status} ${statusText}` : "Redirect")}
  ${muted(`${Math.round(milliseconds)} ms · ${size}`)}`;
}

/** @param {Exchange} exchange */
function contents({ request, reply }) {
  const body = html`<pre class="code" tabindex="0" role="group" aria-label="Response body">
${highlight(indentJson(reply.body))}</pre>`;
  return html`<div class="stack">
    ${reply.status ? nothing : notice("info", "The reply is a redirect, which the lab does not follow. Run the curl command with -i to see it.")}
    ${reply.whole ? nothing : notice("warning", "The body was too long or too slow, so this is only its start.")}
    <div class="field">
      <h3 class="label">Body</h3>
      ${reply.body ? body : muted("Empty")}
    </div>
    <div class="field">
      <h3 class="label">Headers</h3>
      <dl class="headers">
        ${reply.headers.map(
          ([name, value]) =>
            html`<dt>${name}</dt>
              <dd>${value}</dd>`,
        )}
      </dl>
    </div>
    <div class="field">
      <h3 class="label">The request as curl</h3>
      ${copyable(curl(request), "Copy as curl")}
    </div>
  </div>`;
}

/** @param {Exchange | null} exchange */
export function replyPanel(exchange) {
  const waiting = empty(
    "send",
    "Nothing to show yet",
    "Send a request to see its status, headers, body and time, and to copy it as curl.",
  );
  return html`<section class="card panel" aria-label="Response">
    <header>
      <h2>Response</h2>
      <div role="status">${exchange ? summary(exchange.reply) : nothing}</div>
    </header>
    ${exchange ? contents(exchange) : waiting}
  </section>`;
}
