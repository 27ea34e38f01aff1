import { html, nothing } from "lit";
import { asRefusal, Refusal } from "../client/http.js";
import { attentionOf, usageOf } from "../client/usage.js";
import { sumOf } from "../ui/counts.js";
import { header, notice } from "../ui/page.js";
import { PERIODS, UsagePanel } from "../ui/usage-panel.js";
import { View } from "../ui/view.js";
import { attentionPanel } from "./attention.js";
import { firstSteps } from "./first-steps.js";
import { Ranking } from "./ranking.js";

/** @import { Attention, Usage } from "../client/types.js" */
/** @import { Period } from "../ui/usage-panel.js" */

/** @type {Period[]} */
const OFFERED = ["hour", "day", "month"];

/** Who uses an API, and what its operator should look at. */
export class OverviewPage extends View {
  /** @type {Attention | Refusal | null} */
  #attention = null;
  #isUnused = false;

  /** @param {import("../client/collection.js").CurrentApi} api */
  constructor(api) {
    super();
    this.api = api;
    const asked = new URLSearchParams(location.hash.split("?")[1]).get("period");
    this.usage = new UsagePanel(this, usageOf(api), {
      periods: OFFERED,
      period: OFFERED.find((period) => period === asked),
      loaded: (usage, period) => this.#loadRest(usage, period),
    });
    this.rankings = api.busiest.may("read") ? [new Ranking(this, api, "token"), new Ranking(this, api, "user")] : [];
  }

  load() {
    return this.usage.load();
  }

  /**
   * @param {Usage} usage
   * @param {Period} period
   */
  async #loadRest(usage, period) {
    const { api } = this;
    if (this.isConnected) history.replaceState(null, "", `${api.href("overview")}?period=${period}`);
    [this.#isUnused, this.#attention] = await Promise.all([
      !api.isManagement && !sumOf(usage.total) && this.#hadQuietMonth(),
      api.may("read", "usage", "attention") ? attentionOf(api).catch(asRefusal) : null,
      ...this.rankings.map((ranking) => ranking.load(usage)),
    ]);
  }

  async #hadQuietMonth() {
    const month = await usageOf(this.api).read(PERIODS.month.range()).catch(asRefusal);
    return !(month instanceof Refusal) && !sumOf(month.total);
  }

  /** @override */
  render() {
    const { api, usage } = this;
    const attention = this.#attention;
    const rankings = html`<div class="rankings">${this.rankings.map((ranking) => ranking.render())}</div>`;
    const traffic = html`${usage.render()} ${usage.usage && this.rankings.length ? rankings : nothing}`;
    return html`${header("Overview", "Who uses this API, and what needs your attention.")}
    ${api.value.active ? nothing : notice("warning", "This API is inactive, so it refuses every request.")}
    ${this.#isUnused && usage.usage ? firstSteps(api, () => usage.load()) : traffic}
    ${attention instanceof Refusal ? notice("danger", attention.message) : attention && attentionPanel(api, attention)}`;
  }
}
customElements.define("lk-overview", OverviewPage);
