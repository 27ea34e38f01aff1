import { html, nothing } from "lit";
import { asRefusal, Refusal } from "../client/http.js";
import "./chart.js";
import { segmented } from "./choices.js";
import { OUTCOMES, stepName, sumOf } from "./counts.js";
import { saveFile } from "./download.js";
import { bind } from "./fields.js";
import { Form } from "./form.js";
import { iconButton, notice } from "./page.js";
import { table } from "./table.js";
import { VIEWER_ZONE } from "./time.js";

/** @import { Counts, Usage } from "../client/types.js" */
/** @typedef {keyof typeof PERIODS} Period */

/**
 * @typedef {object} UsageSource
 * @property {string} name What a download is called.
 * @property {(range: Record<string, string>) => Promise<Usage>} read
 * @property {(range: Record<string, string>) => Promise<Blob>} csv
 */

/** Without `from`, the server counts back from its own clock. */
export const PERIODS = {
  hour: { label: "1 hour", range: () => ({ step: "minute", from: new Date(Date.now() - 59 * 60_000).toISOString() }) },
  day: { label: "24 hours", range: () => ({ step: "hour" }) },
  month: { label: "30 days", range: () => ({ step: "day" }) },
};
const PERCENT = new Intl.NumberFormat(undefined, { style: "percent", maximumFractionDigits: 1 });

/** @param {Counts} total */
function totals(total) {
  const all = sumOf(total);
  return html`<dl class="totals">
    <div>
      <dt>Total</dt>
      <dd>${all.toLocaleString()}</dd>
    </div>
    ${OUTCOMES.map(
      ([outcome, label, meaning]) =>
        html`<div>
          <dt class="key ${outcome}" title=${meaning}>${label}</dt>
          <dd>
            ${total[outcome].toLocaleString()}
            ${total[outcome] ? html`<small>${PERCENT.format(total[outcome] / all)}</small>` : nothing}
          </dd>
        </div>`,
    )}
  </dl>`;
}

/** @param {Usage} usage */
function figures({ step, points }) {
  /** @typedef {import("./table.js").Column<Usage["points"][number]>} Column */
  /** @type {Column} */
  const when = [step === "day" ? "Day" : "From", ({ at }) => html`<time datetime=${at}>${stepName(step, at)}</time>`];
  const counts = OUTCOMES.map(
    ([outcome, label]) => /** @type {Column} */ ([label, (point) => point[outcome].toLocaleString()]),
  );
  return html`<div class="figures" tabindex="0" role="group" aria-label="Figures">
    ${table(`Requests by ${step}`, [when, ...counts], points.toReversed())}
  </div>`;
}

/** A card with the requests of a period: their totals, their chart, and the same figures as a table and a file. */
export class UsagePanel {
  /** @type {Usage | null} */
  usage = null;
  #failure = "";
  #busy = false;
  #showsFigures = false;
  #turn = 0;
  #host;
  #source;
  #periods;
  #form;
  #loaded;

  /**
   * @param {import("lit").LitElement} host
   * @param {UsageSource} source
   * @param {object} [options]
   * @param {Period[]} [options.periods]
   * @param {Period} [options.period] The one shown first.
   * @param {(usage: Usage, period: Period) => Promise<unknown>} [options.loaded] Loads what goes with new figures.
   */
  constructor(host, source, { periods = ["day", "month"], period = "day", loaded = async () => {} } = {}) {
    this.#host = host;
    this.#source = source;
    this.#periods = periods;
    this.#form = new Form(host, { period });
    this.#loaded = loaded;
  }

  /** Only the newest request counts, whichever reply comes last. */
  async load() {
    const turn = ++this.#turn;
    const { period } = this.#form.values;
    this.#busy = true;
    this.#host.requestUpdate();
    const outcome = await this.#source.read(PERIODS[period].range()).catch(asRefusal);
    if (turn === this.#turn && !(outcome instanceof Refusal)) await this.#loaded(outcome, period);
    if (turn !== this.#turn) return;
    this.usage = outcome instanceof Refusal ? null : outcome;
    this.#failure = outcome instanceof Refusal ? outcome.message : "";
    this.#busy = false;
    this.#host.requestUpdate();
  }

  #tools() {
    const binding = bind(this.#form, "period");
    const choose = (/** @type {Period} */ period) => {
      binding.set(period);
      this.load();
    };
    const save = () => saveFile(`${this.#source.name}.csv`, this.#source.csv(PERIODS[binding.value].range()));
    return html`<div class="actions">
      ${segmented(
        { ...binding, set: choose },
        "Period",
        this.#periods.map((period) => [period, PERIODS[period].label]),
      )}
      ${iconButton("rotate", "Refresh", () => this.load())} ${iconButton("download", "Download requests as CSV", save)}
    </div>`;
  }

  /** @param {Usage} usage */
  #content(usage) {
    const toggle = () => {
      this.#showsFigures = !this.#showsFigures;
      this.#host.requestUpdate();
    };
    return html`${totals(usage.total)}
      <lk-chart .usage=${usage}></lk-chart>
      <footer>
        <span>${usage.step === "day" ? "Days are those of UTC." : `Times are in ${VIEWER_ZONE}.`}</span>
        <button class="link" aria-expanded=${this.#showsFigures} @click=${toggle}>Figures by ${usage.step}</button>
      </footer>
      ${this.#showsFigures ? figures(usage) : nothing}`;
  }

  render(title = "Requests") {
    return html`<section class="card panel usage" aria-label=${title} aria-busy=${this.#busy}>
      <header>
        <h2>${title}</h2>
        ${this.#tools()}
      </header>
      ${this.#failure ? notice("danger", this.#failure) : nothing} ${this.usage ? this.#content(this.usage) : nothing}
    </section>`;
  }
}
