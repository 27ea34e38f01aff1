import { session } from "./session.js";

/** @import { CurrentApi } from "./collection.js" */
/** @import { Attention } from "./types.js" */

/**
 * The requests of an API, or of one of its callers.
 * @param {CurrentApi} api
 * @param {{token: string} | {user: string} | {}} caller
 * @returns {import("../ui/usage-panel.js").UsageSource}
 */
export function usageOf(api, caller = {}) {
  const url = (/** @type {Record<string, string>} */ range) =>
    `${api.url}/usage?${new URLSearchParams({ ...range, ...caller })}`;
  return {
    name: ["usage", ...api.key, ...Object.entries(caller).flat()].join("-"),
    read: async (range) => (await session.call("GET", url(range))).value,
    csv: (range) => session.download(url(range), "text/csv"),
  };
}

/**
 * Every caller since `from`: as CSV, the ranking has no pages.
 * @param {CurrentApi} api
 * @param {{by: string, from: string}} query
 */
export function rankingCsv(api, query) {
  return session.download(`${api.busiest.url}?${new URLSearchParams(query)}`, "text/csv");
}

/**
 * @param {CurrentApi} api
 * @returns {Promise<Attention>}
 */
export async function attentionOf(api) {
  return (await session.call("GET", `${api.url}/usage/attention`)).value;
}
