import { quietFetch, Refusal } from "../client/http.js";

/**
 * @typedef {object} LabReply
 * @property {number} status 0 for a redirect, of which a browser shows nothing.
 * @property {string} statusText
 * @property {[name: string, value: string][]} headers
 * @property {string} body
 * @property {number} bytes
 * @property {boolean} whole Whether the body was read to its end.
 * @property {number} milliseconds
 */

const TIMEOUT_SECONDS = 30;
const MAX_BYTES = 1024 * 1024;

/**
 * Redirects are not followed: they could take the credential elsewhere.
 * @param {import("../ui/curl.js").HttpRequest} request
 * @returns {Promise<LabReply>}
 */
export async function send({ method, url, headers, basic, body }) {
  const allowed = new Request(url, { headers }).headers;
  const forbidden = headers.find(([name]) => !allowed.has(name));
  if (forbidden) throw new Refusal(`A browser cannot set the header ${forbidden[0]}.`, { field: "headers" });
  if (basic !== undefined) allowed.set("Authorization", `Basic ${base64(basic)}`);
  const signal = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
  const start = performance.now();
  const response = await quietFetch(url, { method, headers: allowed, body, redirect: "manual", signal }).catch(
    () => null,
  );
  if (!response)
    throw new Refusal(signal.aborted ? `No reply came in ${TIMEOUT_SECONDS} seconds.` : "The server did not answer.");
  const content = await readSome(response);
  const { status, statusText } = response;
  return { status, statusText, headers: [...response.headers], ...content, milliseconds: performance.now() - start };
}

/** @param {string} text */
function base64(text) {
  return btoa(Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(""));
}

/**
 * A download or a stream may never end, so this keeps what came before the size or the time limit.
 * @param {Response} response
 */
async function readSome(response) {
  const reader = response.body?.getReader();
  const decoder = new TextDecoder();
  let body = "";
  let bytes = 0;
  while (reader) {
    const chunk = bytes > MAX_BYTES ? await reader.cancel() : await reader.read().catch(() => null);
    if (!chunk) return { body, bytes, whole: false };
    if (chunk.done) break;
    body += decoder.decode(chunk.value, { stream: true });
    bytes += chunk.value.length;
  }
  return { body: body + decoder.decode(), bytes, whole: true };
}
