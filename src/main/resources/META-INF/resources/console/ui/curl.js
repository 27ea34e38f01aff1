/**
 * One HTTP request, before Basic credentials are encoded.
 * @typedef {object} HttpRequest
 * @property {string} method
 * @property {string} url
 * @property {[name: string, value: string][]} headers
 * @property {string} [basic] The user name, a colon and the password.
 * @property {string} [body]
 */

/**
 * A POSIX shell expands nothing inside single quotes, so only the quote itself needs care.
 * @param {string} text
 */
export function shellQuote(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * The command that sends the same request.
 * @param {HttpRequest} request
 */
export function curl({ method, url, headers, basic, body }) {
  const options = [];
  // Otherwise curl would read brackets and braces as ranges of URLs.
  if (/[[\]{}]/.test(url)) options.push("--globoff");
  if (method === "HEAD") options.push("--head");
  else if (method !== "GET") options.push(`-X ${method}`);
  const lines = [["curl", ...options, shellQuote(url)].join(" ")];
  if (basic !== undefined) lines.push(`-u ${shellQuote(basic)}`);
  // "Name:" would tell curl to leave the header out; "Name;" sends it empty.
  lines.push(...headers.map(([name, value]) => `-H ${shellQuote(value ? `${name}: ${value}` : `${name};`)}`));
  // Unlike --data, this never reads a file for a body that starts with @.
  if (body !== undefined) lines.push(`--data-raw ${shellQuote(body)}`);
  return lines.join(" \\\n  ");
}
