// Mirrors the server's reading of grants, only to decide what to show. The server still checks every call.

/** @import { Grant } from "./types.js" */
/** @typedef {"read" | "insert" | "update" | "delete"} Permission */
/** @typedef {(string | number | typeof SOME | typeof EVERY)[]} Path Segments below /admin/v1. */

/** In a path: at least one name will do. */
export const SOME = Symbol("some");
/** In a path: it must hold whatever the name is. */
export const EVERY = Symbol("every");

/** @param {Grant} grant */
function patternOf({ resource }) {
  return resource.split("/").filter(Boolean);
}

/**
 * What may be left of a pattern once it has matched the whole path.
 * @param {string[]} pattern
 * @param {Path} path
 */
function remainders(pattern, path) {
  // All positions advance together: backtracking over several ** would take exponential time.
  const skipping = (/** @type {number[]} */ positions) => {
    const live = new Set(positions);
    for (const at of live) if (pattern[at] === "**") live.add(at + 1);
    return [...live];
  };
  let live = skipping([0]);
  for (const segment of path) {
    const fits = (/** @type {string | undefined} */ part) =>
      part !== undefined && (part === "*" || segment === SOME || (segment !== EVERY && part === String(segment)));
    live = skipping(live.flatMap((at) => (pattern[at] === "**" ? [at] : fits(pattern[at]) ? [at + 1] : [])));
  }
  return live.map((at) => pattern.slice(at));
}

/** What the signed-in user may do in the management API. */
export class Rights {
  #grants;

  /** @param {{administrator: boolean, grants: Grant[]}} reply */
  constructor({ administrator, grants } = { administrator: false, grants: [] }) {
    this.administrator = administrator;
    this.#grants = grants;
  }

  /**
   * @param {Permission} permission
   * @param {Path} path
   */
  allow(permission, path) {
    const guardsTheConsole = path[0] === "apis" && path[1] === "abl" && path[2] === "admin";
    if (guardsTheConsole && permission !== "read" && !this.administrator) return false;
    return this.#remainders(permission, path).some((rest) => !rest.length);
  }

  /**
   * Whether the path and everything below it can be read.
   * @param {Path} path
   */
  allowReadingAll(path) {
    return this.#remainders("read", path).some((rest) => rest.length && rest.every((part) => part === "**"));
  }

  get allowNewApis() {
    return this.allow("insert", ["apis", SOME, EVERY]);
  }

  /** The account to suggest for a new API. */
  get homeAccount() {
    const named = this.#grants.map((grant) => patternOf(grant)[1]).filter((name) => name && !name.includes("*"));
    return ["default", ...named].find((account) => this.allow("insert", ["apis", account, SOME])) ?? "default";
  }

  /**
   * @param {Permission} permission
   * @param {Path} path
   */
  #remainders(permission, path) {
    return this.#grants
      .filter((grant) => grant.permissions.includes(permission))
      .flatMap((grant) => remainders(patternOf(grant), path));
  }
}
