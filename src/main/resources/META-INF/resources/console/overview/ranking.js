import { html, nothing } from "lit";
import { asRefusal, Refusal } from "../client/http.js";
import { rankingCsv } from "../client/usage.js";
import { byOutcome, OUTCOMES, shareBar, stepName, sumOf } from "../ui/counts.js";
import { saveFile } from "../ui/download.js";
import { iconButton, muted, notice } from "../ui/page.js";
import { callerLink } from "./caller.js";

/** @import { Batch, BusyCaller, Usage } from "../client/types.js" */

const SHOWN = 5;
const HOUR_MS = 3_600_000;

/** A card with the busiest tokens or users of a period. */
export class Ranking {
  /** @type {Batch<BusyCaller>} */
  #shown = { items: [], next: null };
  #failure = "";
  #from = "";
  #since = "";
  #turn = 0;
  #host;
  #api;
  #by;

  /**
   * @param {import("lit").LitElement} host
   * @param {import("../client/collection.js").CurrentApi} api
   * @param {"token" | "user"} by
   */
  constructor(host, api, by) {
    this.#host = host;
    this.#api = api;
    this.#by = by;
  }

  /** @param {Usage} usage Gives the period. Callers are counted by whole hours, so theirs may start earlier. */
  load({ step, points }) {
    this.#from = new Date(Math.floor(Date.parse(points[0].at) / HOUR_MS) * HOUR_MS).toISOString();
    this.#since = stepName(step, this.#from);
    return this.#fetch(this.#api.busiest.list(Object.entries({ ...this.#query, pagesize: String(SHOWN) })), []);
  }

  get #query() {
    return { by: this.#by, from: this.#from };
  }

  /**
   * @param {Promise<Batch<BusyCaller>>} request
   * @param {BusyCaller[]} kept
   */
  async #fetch(request, kept) {
    const turn = ++this.#turn;
    const outcome = await request.catch(asRefusal);
    if (turn !== this.#turn) return;
    const failed = outcome instanceof Refusal;
    this.#shown = failed ? { items: kept, next: null } : { items: [...kept, ...outcome.items], next: outcome.next };
    this.#failure = failed ? outcome.message : "";
    this.#host.requestUpdate();
  }

  /**
   * @param {BusyCaller} caller
   * @param {number} most
   */
  #row(caller, most) {
    const about =
      caller.token === null ? null : caller.name === null ? "Deleted" : caller.user !== caller.name && caller.user;
    const stopped = OUTCOMES.filter(([outcome]) => outcome !== "allowed" && caller[outcome]).map(
      ([outcome]) => `${caller[outcome].toLocaleString()} ${outcome}`,
    );
    return html`<li title=${byOutcome(caller)}>
      <div class="who">${callerLink(this.#api, caller, about || null)}</div>
      <span class="amount">${sumOf(caller).toLocaleString()}<span class="unseen"> requests</span></span>
      ${shareBar(caller, most)}
      <small>${stopped.join(" · ")}</small>
    </li>`;
  }

  render() {
    const { items, next } = this.#shown;
    const title = `Busiest ${this.#by}s`;
    const most = Math.max(...items.map(sumOf));
    const save = () => saveFile(`${[...this.#api.key, this.#by].join("-")}s.csv`, rankingCsv(this.#api, this.#query));
    const more = () => next && this.#fetch(this.#api.busiest.follow(next), items);
    const none = html`<p class="none">No request of this period had a known ${this.#by}.</p>`;
    return html`<section class="card panel ranking" aria-label=${title}>
      <header>
        <h2>${title} ${muted(`since ${this.#since}`)}</h2>
        ${iconButton("download", `Download all ${this.#by}s as CSV`, save)}
      </header>
      ${
        items.length
          ? html`<ol>
              ${items.map((caller) => this.#row(caller, most))}
            </ol>`
          : nothing
      }
      ${this.#failure ? notice("danger", this.#failure) : items.length ? nothing : none}
      ${next ? html`<footer><button class="link" @click=${more}>More ${this.#by}s</button></footer>` : nothing}
    </section>`;
  }
}
