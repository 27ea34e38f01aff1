import { html } from "lit";
import { icon } from "../ui/icons.js";
import { View } from "../ui/view.js";

/** @type {Record<number, string>} */
const LASTING = { 403: "Not allowed", 404: "Not found" };

/** Stands in for a page that could not be opened. */
export class FailurePage extends View {
  /**
   * @param {import("../client/http.js").Refusal} refusal
   * @param {() => void} retry
   */
  constructor(refusal, retry) {
    super();
    this.refusal = refusal;
    this.retry = retry;
  }

  /** @override */
  render() {
    const lasting = LASTING[this.refusal.status];
    return html`<div class="card empty">
      <span class="emblem">${icon("alert")}</span>
      <h1 tabindex="-1">${lasting ?? "This page could not be loaded"}</h1>
      <p>${this.refusal.message}</p>
      ${lasting ? html`<a class="button" href="#/apis">Go to the APIs</a>` : html`<button class="button" @click=${this.retry}>Try again</button>`}
    </div>`;
  }
}
customElements.define("lk-failure", FailurePage);
