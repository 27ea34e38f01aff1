const TIMEOUT_MS = 60_000;
const NO_ANSWER = "The server did not answer. Check your connection and try again.";

/** A failure to show to the user, beside `field` when it names one. Status 0: the server said nothing. */
export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {{status?: number, field?: string}} [details]
   */
  constructor(message, { status = 0, field = "" } = {}) {
    super(message);
    this.status = status;
    this.field = field;
  }
}

/**
 * Passes a refusal through and rethrows anything else, which is a bug and belongs in the browser's log.
 * @param {unknown} error
 */
export function asRefusal(error) {
  if (error instanceof Refusal) return error;
  throw error;
}

/**
 * Omitting credentials is what keeps the browser from answering a Basic challenge with its own password dialog.
 * @param {string | URL} url
 * @param {RequestInit} init
 */
export function quietFetch(url, init) {
  return fetch(url, { ...init, credentials: "omit", cache: "no-store" });
}

/**
 * @param {number} status
 * @param {{errorMessage?: string, field?: string} | null} problem
 */
function refusalOf(status, problem) {
  const message = problem?.errorMessage ?? `The server sent an unexpected reply, with status ${status}.`;
  return new Refusal(message, { status, field: problem?.field ?? "" });
}

/**
 * Sends JSON, or a file as it is, and reads JSON.
 * @template T
 * @param {string} method
 * @param {string} url
 * @param {{body?: unknown, headers?: Record<string, string>}} [options]
 * @returns {Promise<import("./types.js").Stored<T>>}
 */
export async function exchange(method, url, { body, headers } = {}) {
  const isFile = body instanceof Blob;
  let response, text;
  try {
    response = await quietFetch(url, {
      method,
      headers: { ...(body !== undefined && { "Content-Type": "application/json" }), ...headers },
      body: isFile ? body : JSON.stringify(body),
      signal: isFile ? null : AbortSignal.timeout(TIMEOUT_MS),
    });
    text = await response.text();
  } catch {
    throw new Refusal(NO_ANSWER);
  }
  const value = parseOrNull(text);
  if (!response.ok || (value === null && response.status !== 204)) throw refusalOf(response.status, value);
  return { value, etag: response.headers.get("ETag") };
}

/**
 * Reads a reply as it is.
 * @param {string} url
 * @param {Record<string, string>} headers
 */
export async function fetchFile(url, headers) {
  let response, file;
  try {
    response = await quietFetch(url, { headers });
    file = await response.blob();
  } catch {
    throw new Refusal(NO_ANSWER);
  }
  if (!response.ok) throw refusalOf(response.status, parseOrNull(await file.text()));
  return file;
}

/**
 * A gateway in front of the server may answer with a page of its own.
 * @param {string} text
 */
export function parseOrNull(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}
