import { html, nothing } from "lit";
import { compact, counted, OUTCOMES, stepName, sumOf } from "./counts.js";
import { View } from "./view.js";

/** @import uPlot from "uplot" */
/** @import { Usage } from "../client/types.js" */

const LABEL_WIDTH = 76;
const DARK = matchMedia("(prefers-color-scheme: dark)");
const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: "short" });
/** Each step's length, and the round numbers of steps that may lie between two labels. */
const STEPS = {
  minute: { milliseconds: 60_000, gaps: [5, 10, 15, 20, 30] },
  hour: { milliseconds: 3_600_000, gaps: [2, 3, 4, 6, 8, 12] },
  day: { milliseconds: 86_400_000, gaps: [2, 3, 5, 7, 10, 15] },
};
const WHOLE_NUMBERS = Array.from({ length: 13 }, (_, power) => [1, 2, 5].map((digit) => digit * 10 ** power)).flat();

/**
 * The positions of the points that get a label: as many round times as there is room for.
 * @param {Usage} usage
 * @param {number} width
 */
function labelled({ step, points }, width) {
  const { milliseconds, gaps } = STEPS[step];
  const gap = gaps.find((each) => (each * width) / points.length >= LABEL_WIDTH) ?? Math.max(...gaps);
  return points.flatMap(({ at }, index) => {
    const local = Date.parse(at) - new Date(at).getTimezoneOffset() * 60_000;
    const ordinal = step === "day" ? points.length - 1 - index : Math.floor(local / milliseconds);
    return ordinal % gap ? [] : [index];
  });
}

/** Requests over time, as bars stacked by outcome. */
export class Chart extends View {
  /** @override */
  static properties = { usage: { attribute: false } };

  /** @type {uPlot | null} */
  #plot = null;
  /** @type {number | null} */
  #pointed = null;
  #redraw = () => void this.#draw();
  #sizes = new ResizeObserver(this.#redraw);
  #themes = new MutationObserver(this.#redraw);

  constructor() {
    super();
    /** @type {Usage | null} */
    this.usage = null;
  }

  /** @override */
  connectedCallback() {
    super.connectedCallback();
    this.#sizes.observe(this);
    this.#themes.observe(document.documentElement, { attributeFilter: ["data-theme"] });
    DARK.addEventListener("change", this.#redraw);
  }

  /** @override */
  disconnectedCallback() {
    super.disconnectedCallback();
    this.#sizes.disconnect();
    this.#themes.disconnect();
    DARK.removeEventListener("change", this.#redraw);
    this.#plot?.destroy();
    this.#plot = null;
  }

  /**
   * @override
   * @param {import("lit").PropertyValues} changed
   */
  updated(changed) {
    // The first drawing is the resize observer's.
    if (changed.get("usage")) this.#draw();
  }

  async #draw() {
    // Loaded on demand: it is larger than all the rest, and most pages have no chart.
    const { default: Plot } = await import("uplot");
    const holder = /** @type {HTMLElement | null} */ (this.querySelector(".plot"));
    if (!this.usage || !holder?.clientWidth) return;
    const { points } = this.usage;
    // Each bar starts at zero, so the tallest is drawn first and the others cover its foot.
    const data = /** @type {uPlot.AlignedData} */ ([
      points.map((_, index) => index),
      points.map((point) => (point.refused ? sumOf(point) : null)),
      points.map((point) => (point.limited ? point.allowed + point.limited : null)),
      points.map((point) => point.allowed || null),
    ]);
    const paths = Plot.paths.bars?.({ size: [0.72, 40] });
    const bars = OUTCOMES.toReversed().map(([outcome]) => ({
      fill: this.#colour(outcome),
      width: 0,
      paths,
      points: { show: false },
    }));
    this.#plot?.destroy();
    this.#plot = new Plot({ ...this.#frame(this.usage, holder), series: [{}, ...bars] }, data, holder);
    this.#point(null);
  }

  /**
   * @param {Usage} usage
   * @param {HTMLElement} holder
   * @returns {Omit<uPlot.Options, "series">}
   */
  #frame(usage, { clientWidth: width, clientHeight: height }) {
    const { step, points } = usage;
    const axis = { stroke: this.#colour("muted"), font: `12px ${getComputedStyle(this).fontFamily}` };
    const nameOf = (/** @type {number} */ index) =>
      step === "day" ? stepName(step, points[index].at) : CLOCK.format(new Date(points[index].at));
    return {
      width,
      height,
      padding: [10, 20, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
      hooks: { setCursor: [(plot) => this.#point(plot.cursor.idx ?? null)] },
      scales: {
        x: { time: false, range: [-0.5, points.length - 0.5] },
        y: { range: [0, Math.max(4, ...points.map(sumOf)) * 1.05] },
      },
      axes: [
        {
          ...axis,
          size: 28,
          grid: { show: false },
          ticks: { show: false },
          splits: labelled(usage, width - LABEL_WIDTH),
          values: (_, indexes) => indexes.map(nameOf),
        },
        {
          ...axis,
          size: 48,
          space: 28,
          incrs: WHOLE_NUMBERS,
          grid: { stroke: this.#colour("line"), width: 1 },
          ticks: { show: false },
          values: (_, numbers) => numbers.map(compact),
        },
      ],
    };
  }

  /**
   * A canvas cannot read light-dark(), so the browser resolves it on an element.
   * @param {string} name
   */
  #colour(name) {
    const probe = /** @type {HTMLElement} */ (this.querySelector(".probe"));
    probe.style.color = `var(--${name})`;
    return getComputedStyle(probe).color;
  }

  /** @param {number | null} index */
  #point(index) {
    if (index === this.#pointed) return;
    this.#pointed = index;
    this.style.setProperty("--pointed", String(((index ?? 0) + 0.5) / (this.usage?.points.length ?? 1)));
    this.requestUpdate();
  }

  /** @param {Usage} usage */
  #tip({ step, points }) {
    const index = this.#pointed ?? -1;
    const point = points[index];
    if (!point) return nothing;
    return html`<div class="tip ${index < points.length / 2 ? "right" : "left"}">
      <b>${stepName(step, point.at)}</b>
      ${OUTCOMES.map(
        ([outcome, label]) =>
          html`<p><span class="key ${outcome}">${label}</span>${point[outcome].toLocaleString()}</p>`,
      )}
    </div>`;
  }

  /** @override */
  render() {
    if (!this.usage) return nothing;
    const { step, points } = this.usage;
    const peak = points.reduce((most, point) => (sumOf(point) > sumOf(most) ? point : most));
    const summary = sumOf(peak)
      ? `Requests by ${step}. The busiest was ${stepName(step, peak.at)}, with ${counted(sumOf(peak), "request")}.`
      : "No requests in this period";
    return html`<div role="img" aria-label=${summary}>
      <div class="plot"></div>
      <span class="probe" hidden></span>
      ${sumOf(peak) ? this.#tip(this.usage) : html`<p class="quiet-period">${summary}</p>`}
    </div>`;
  }
}
customElements.define("lk-chart", Chart);
