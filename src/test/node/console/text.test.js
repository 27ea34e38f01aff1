// Properties of the console's own readers and writers of text. These need no server.

import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { paste } from "./shell.js";

const load = (path) => import(`../../../main/resources/META-INF/resources/console/${path}`);
const { parametersOf, quote } = await load("client/filters.js");
const { Refusal } = await load("client/http.js");
const { EVERY, Rights, SOME } = await load("client/rights.js");
const { shellQuote } = await load("ui/curl.js");
const { indentJson } = await load("lab/indent.js");
const { parseHeaders } = await load("lab/request.js");

const check = (arbitrary, predicate) => fc.assert(fc.property(arbitrary, predicate), { seed: 7, numRuns: 200 });
const awkward = fc.string({ unit: fc.constantFrom(..."'\"\\$`!(){}[]*?~;&|<>#:,= \t\né😀ab") });

test("a shell reads back any quoted text", () => {
  check(awkward, (text) => paste(`printf %s ${shellQuote(text)}`) === text);
});

test("JSON is indented as JSON.stringify would", () => {
  check(fc.jsonValue(), (value) => indentJson(JSON.stringify(value, null, "\t")) === JSON.stringify(value, null, 2));
});

test("indenting keeps long numbers, and leaves other text alone", () => {
  assert.equal(indentJson("[12345678901234567890,1.10]"), "[\n  12345678901234567890,\n  1.10\n]");
  assert.equal(indentJson("{not: json}"), "{not: json}");
});

test("braces in a filter's strings are not parameters", () => {
  check(awkward, (text) => assert.deepEqual(parametersOf(`like(name:${quote(text)},hint:{end},id:{end})`), ["end"]));
});

test("header lines are either valid for fetch or refused", () => {
  assert.deepEqual(parseHeaders("A: b:c\r\n\n X-Empty:"), [
    ["A", "b:c"],
    ["X-Empty", ""],
  ]);
  check(awkward, (text) => {
    try {
      new Headers(parseHeaders(text));
    } catch (error) {
      assert.ok(error instanceof Refusal && error.field === "headers", error);
    }
  });
});

const reader = (resource) => new Rights({ administrator: false, grants: [{ resource, permissions: ["read"] }] });

test("a grant allows the paths that its pattern matches as a regular expression", () => {
  const segments = (...choices) => fc.array(fc.constantFrom(...choices), { maxLength: 4 });
  check(fc.tuple(segments("a", "b", "*", "**"), segments("a", "b")), ([pattern, path]) => {
    const source = pattern.map((part) => ({ "*": "/[^/]+", "**": "(/[^/]+)*" })[part] ?? `/${part}`).join("");
    const matches = new RegExp(`^${source}$`).test(path.map((segment) => `/${segment}`).join(""));
    const rights = reader(pattern.join("/"));
    return rights.allow("read", path) === matches && !rights.allow("update", path);
  });
});

test("rights tell a part of an API from the whole, and one API from an account", () => {
  const asked = (resource) => {
    const rights = reader(resource);
    return [rights.allowReadingAll(["apis", SOME, SOME]), rights.allow("read", ["apis", SOME, EVERY])];
  };
  assert.deepEqual(asked("apis/acme/orders/tokens/**"), [false, false]);
  assert.deepEqual(asked("/apis/acme/orders/**/"), [true, false]);
  assert.deepEqual(asked("apis/acme/*"), [false, true]);
  assert.deepEqual(asked("**"), [true, true]);
});

test("no grant changes abl/admin for anyone but an Administrator", () => {
  const grants = [{ resource: "**", permissions: ["update"] }];
  const mayChange = (administrator) => new Rights({ administrator, grants }).allow("update", ["apis", "abl", "admin"]);
  assert.deepEqual([mayChange(false), mayChange(true)], [false, true]);
});
