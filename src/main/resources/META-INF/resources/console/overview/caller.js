import { lead } from "../ui/table.js";

/**
 * The name of a token or a user. It leads to the token, or to the user's tokens: any provider's user has those.
 * @param {import("../client/collection.js").CurrentApi} api
 * @param {import("../client/types.js").CallerName} caller
 * @param {import("../ui/view.js").Content | null} detail
 */
export function callerLink(api, { token, name, user }, detail = null) {
  if (token !== null) {
    const canOpen = name !== null && api.tokens.may("read", token);
    return lead(canOpen ? api.href("tokens", "edit", token) : null, name || `Token ${token}`, detail);
  }
  if (user === null) return lead(null, "All callers together", detail);
  return lead(
    api.tokens.may("read") ? `${api.href("tokens")}?${new URLSearchParams({ q: user })}` : null,
    user,
    detail,
  );
}
