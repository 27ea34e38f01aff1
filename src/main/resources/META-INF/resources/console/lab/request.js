// Turns what was typed in the REST Lab into a request.

import { Refusal } from "../client/http.js";

/** @import { HttpRequest } from "../ui/curl.js" */
/** @typedef {ReturnType<typeof initialValues>} LabValues */

/**
 * @param {string} version
 * @param {string} token
 */
export function initialValues(version, token) {
  return {
    mode: /** @type {"request" | "sign-on" | "revalidate" | "disable" | "password"} */ ("request"),
    version,
    method: "GET",
    resource: "@whoami",
    credential: "CALiveAPICreator",
    token,
    /** @type {Record<string, string>} */
    login: { username: "", password: "" },
    newPassword: "",
    headers: "",
    body: "",
  };
}

/** @param {string} method */
export function takesBody(method) {
  return ["POST", "PUT", "PATCH", "DELETE"].includes(method);
}

/**
 * @param {string} baseUrl
 * @param {LabValues} values
 * @param {string[]} loginFields The names that the API's provider asks for.
 * @returns {HttpRequest}
 */
export function requestOf(baseUrl, values, loginFields) {
  const login = Object.fromEntries(loginFields.map((name) => [name, values.login[name] ?? ""]));
  const apikey = values.token.trim();
  /** @type {(body: object, query?: string) => HttpRequest} */
  const authentication = (body, query = "") => ({
    method: "POST",
    url: `${baseUrl}@authentication${query}`,
    headers: [["Content-Type", "application/json"]],
    body: JSON.stringify(body),
  });
  switch (values.mode) {
    case "sign-on":
      return authentication(login);
    case "revalidate":
      return authentication({ apikey });
    case "disable":
      return authentication({ apikey, disable: true });
    case "password":
      return authentication({ ...login, new_password: values.newPassword }, "?enablePasswordChange!=true");
    default:
      return freeRequest(baseUrl, values);
  }
}

/**
 * @param {string} baseUrl
 * @param {LabValues} values
 */
function freeRequest(baseUrl, values) {
  const url = new URL(baseUrl + values.resource.trim().replace(/^\/+/, ""));
  url.hash = "";
  if (!url.href.startsWith(baseUrl)) throw new Refusal("This path leads out of the API.", { field: "resource" });
  /** @type {HttpRequest} */
  const request = { method: values.method, url: url.href, headers: parseHeaders(values.headers) };
  if (takesBody(values.method) && values.body) {
    request.body = values.body;
    if (!request.headers.some(([name]) => /^content-type$/i.test(name)))
      request.headers.push(["Content-Type", "application/json"]);
  }
  return withCredential(request, values);
}

/**
 * @param {HttpRequest} request
 * @param {LabValues} values
 * @returns {HttpRequest}
 */
function withCredential(request, { credential, login, token: typed }) {
  if (credential === "none") return request;
  if (credential === "Basic") return { ...request, basic: `${login.username}:${login.password}` };
  const token = typed.trim();
  if (!/^[ -~]*$/.test(token)) throw new Refusal("A token has only ASCII characters.", { field: "token" });
  if (credential === "URL") {
    return {
      ...request,
      url: `${request.url}${request.url.includes("?") ? "&" : "?"}auth=${encodeURIComponent(token)}:1`,
    };
  }
  /** @type {[string, string]} */
  const header =
    credential === "X-API-Key"
      ? [credential, token]
      : ["Authorization", `${credential} ${token}${credential === "Bearer" ? "" : ":1"}`];
  return { ...request, headers: [header, ...request.headers] };
}

/**
 * @param {string} text
 * @returns {[name: string, value: string][]}
 */
export function parseHeaders(text) {
  return text.split("\n").flatMap((line, index) => {
    if (!line.trim()) return [];
    const match = /^([\w!#$%&'*+.^`|~-]+):([\t -~]*)$/.exec(line.trim());
    if (!match) throw new Refusal(`Line ${index + 1} is not “Name: value” in ASCII.`, { field: "headers" });
    return [[match[1], match[2].trim()]];
  });
}
