// The server under test, reached without the console to set things up and to check what the console did.

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { setTimeout } from "node:timers/promises";

export const URL = process.env.CONSOLE_SERVER ?? "http://localhost:8080";
export const ADMIN_PASSWORD = process.env.CONSOLE_ADMIN_PASSWORD;

let adminToken;

export function unique(prefix) {
  return `${prefix}-${randomBytes(3).toString("hex")}`;
}

export async function signOn(api, username, password) {
  const version = api === "abl/admin" ? "v2" : "v1";
  const body = JSON.stringify({ username, password });
  const response = await fetch(`${URL}/rest/${api}/${version}/@authentication`, { method: "POST", body });
  return (await response.json()).apikey;
}

export async function manage(method, path, body) {
  adminToken ??= await signOn("abl/admin", "admin", ADMIN_PASSWORD);
  const headers = { Authorization: `Bearer ${adminToken}`, "Content-Type": "application/json" };
  const response = await fetch(`${URL}/admin/v1${path}`, { method, headers, body: JSON.stringify(body) });
  const text = await response.text();
  assert.ok(response.ok, `${method} ${path}: ${text}`);
  return text ? JSON.parse(text) : null;
}

/** Returns "account/name". */
export async function createApi(fields = {}) {
  const { account, name } = await manage("POST", "/apis", { account: "acme", name: unique("api"), ...fields });
  return `${account}/${name}`;
}

/** A user of the console. */
export async function createOperator(role) {
  const user = { name: unique("operator"), password: "a long password", roles: [role] };
  await manage("POST", "/apis/abl/admin/users", user);
  return user;
}

export function whoami(api, authorization) {
  return fetch(`${URL}/rest/${api}/v1/@whoami`, { headers: { Authorization: authorization } });
}

export async function statusOf(api, token) {
  return (await whoami(api, `Bearer ${token}`)).status;
}

/** Sends requests for a resource, one after another, and returns their statuses. */
export async function request(api, token, times = 1) {
  const statuses = [];
  while (statuses.length < times) {
    statuses.push((await fetch(`${URL}/rest/${api}/v1/orders`, { headers: { "X-API-Key": token } })).status);
  }
  return statuses;
}

/** Waits until the server has written this many requests of an API, with any outcome or with one. */
export async function counted(api, expected, outcome = undefined) {
  for (let tries = 0; ; tries++) {
    const { total } = await manage("GET", `/apis/${api}/usage`);
    const written = outcome ? total[outcome] : total.allowed + total.limited + total.refused;
    if (written === expected) return;
    assert.ok(tries < 200, `${api} has ${written} requests, not ${expected}`);
    await setTimeout(50);
  }
}
