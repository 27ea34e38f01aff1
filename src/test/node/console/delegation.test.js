// A test fails for any refused request, so merely visiting a page shows that it asks for nothing out of reach.

import assert from "node:assert/strict";
import { browserTest } from "./browser.js";
import { cluster } from "./samples.js";
import { createApi, createOperator, manage, statusOf, unique } from "./server.js";

const ALL = ["read", "insert", "update", "delete"];

async function signInWith(tab, resource) {
  const role = await manage("POST", "/apis/abl/admin/roles", {
    name: unique("role"),
    grants: [{ resource, permissions: ALL }],
  });
  const { name, password } = await createOperator(role.name);
  await tab.signIn(name, password);
}

function menuOf(tab) {
  return tab.page.getByRole("navigation", { name: "Main" }).getByRole("link").allInnerTexts();
}

browserTest("a preset makes a role for an API's tokens, whose holder sees only those pages", async (tab) => {
  const api = await createApi();
  await tab.signIn();
  await tab.go("apis/abl/admin/roles/edit/Auditor", "Auditor");
  await tab.see("This role is fixed");
  await tab.go("apis/abl/admin/roles/new", "New role");
  const resources = () => tab.field("Resource").evaluateAll((all) => all.map((each) => each.value));
  const adopt = async (preset, subject, value) => {
    await tab.page.getByRole("button", { name: preset }).click();
    await tab.field(subject).fill(value);
    await tab.button("Add its grants").click();
    await tab.page.locator("dialog").waitFor({ state: "detached" });
  };
  await adopt(/^An API’s tokens/, "API", api);
  await adopt(/^An account/, "Account", "other");
  await adopt(/^An API Manages/, "API", "third/one");
  const parts = ["/tokens/**", "", "/roles/**", "/usage/**"].map((part) => `apis/${api}${part}`);
  assert.deepEqual(await resources(), [...parts, "apis/other/**", "apis/third/one/**"]);
  for (const n of [6, 5]) await tab.button(`Remove grant ${n}`).click();
  await tab.button("Save").click();
  await tab.row(`${api} tokens`).waitFor();

  const { name, password } = await createOperator(`${api} tokens`);
  await tab.button("Sign out").click();
  await tab.signIn(name, password);
  await tab.heading("Not found");
  await tab.go(`apis/${api}`, "Overview");
  const pages = ["Overview", "Auth Tokens", "Roles", "Details", "Settings", "REST Lab"];
  assert.deepEqual(await menuOf(tab), ["APIs", ...pages]);
  for (const page of pages.slice(1, -1)) await tab.menu(page);
  await tab.see("Your role can read this, but not change it");
});

browserTest("a role with nothing but an API's tokens can issue, open and end one", async (tab) => {
  const api = await createApi({ title: "Orders" });
  await signInWith(tab, `apis/${api}/tokens/**`);
  await tab.rows(1);
  assert.equal(await tab.button("Create API").count(), 0);
  await tab.link("Orders").click();
  await tab.link("Add").click();
  assert.deepEqual(await menuOf(tab), ["APIs", "Auth Tokens", "REST Lab"]);
  await tab.fill({ "Auth Token name": "customer", Roles: "Read only\n" });
  await tab.button("Save").click();
  const value = await tab.copy("Copy token");
  await tab.button("Done").click();
  assert.match(await tab.row("customer").innerText(), /Read only/);
  await tab.link("customer").click();
  await tab.button("Disable").click();
  await tab.button("Disable token").click();
  await tab.button("Enable").waitFor();
  assert.equal(await statusOf(api, value), 401);
  await tab.go(`apis/${api}/users`, "Not allowed");
});

browserTest("an account's administrator runs its APIs, but cannot point one elsewhere", async (tab) => {
  const account = unique("team");
  const api = await createApi({ account, upstream: "http://orders.test/{version}" });
  await manage("POST", `/apis/${api}/issuers`, {
    ...cluster().settings,
    rules: [{ claims: { sub: "a" }, roles: ["Read only"] }],
  });
  await signInWith(tab, `apis/${account}/**`);
  await tab.button("Create API").click();
  assert.equal(await tab.field("Account").inputValue(), account);
  await tab.button("Cancel").click();

  await tab.go(`apis/${api}/details`, "Details");
  for (const label of ["Upstream", "Authentication provider", "Versions"])
    assert.ok(await tab.field(label).isDisabled(), label);
  await tab.field("Public URL").fill("https://api.example.com/{version}");
  await tab.button("Save").click();
  await tab.see("Details saved");
  await tab.menu("Settings");
  await tab.field("Let users make their own tokens").check();
  await tab.field("Most for each user").fill("3");
  await tab.button("Save").click();
  await tab.see("https://api.example.com/v1/@portal");
  assert.deepEqual((await manage("GET", `/apis/${api}`)).personalTokens, {
    enabled: true,
    maxLifetimeSeconds: 7776000,
    maxPerUser: 3,
  });

  await tab.menu("Issuers");
  assert.equal(await tab.link("Add").count(), 0);
  await tab.link("cluster").click();
  assert.ok(await tab.field("JWK Set").isDisabled());
  await tab.field("Audience").fill("orders");
  await tab.button("Save").click();
  await tab.button("Save changes").click();
  await tab.row("orders").waitFor();
  await tab.menu("Audit log");
  assert.deepEqual(new Set(await tab.page.locator("[data-label=API]").allInnerTexts()), new Set([api]));
});
