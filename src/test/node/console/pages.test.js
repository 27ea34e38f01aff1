// Visits every page in each look. With CONSOLE_SCREENSHOTS set to a folder, it saves a picture of each there.

import { browserTest } from "./browser.js";
import { cluster, EXPORT, inDays, SCRIPT } from "./samples.js";
import { counted, createApi, manage, request, signOn, statusOf, unique, whoami } from "./server.js";

async function createOrders() {
  const api = await createApi({
    name: unique("orders"),
    title: "Orders",
    upstream: "http://orders.internal:8080/{version}",
    personalTokens: { enabled: true },
  });
  const add = (collection, body) => manage("POST", `/apis/${api}/${collection}`, body);
  const grants = [
    { resource: "orders/**", permissions: ["read", "update"] },
    { resource: "shipments/*", permissions: ["read", "insert", "update"] },
  ];
  await add("roles", { name: "Fulfilment", description: "Picks, packs and ships", grants });
  const password = "a long password";
  await add("users", {
    name: "support",
    fullName: "Support desk",
    email: "support@example.com",
    password,
    roles: ["Read only"],
  });
  await add("users", { name: "warehouse", fullName: "Warehouse terminal", password, roles: ["Fulfilment"] });
  await add("tokens", { name: "Partner trial", roles: ["Read only"], expiration: inDays(-12) });
  const old = await add("tokens", { name: "Old mobile app", roles: ["Full access"], active: false });
  await add("tokens", { name: "Status page", roles: ["Read only"], expiration: inDays(5) });
  await statusOf(api, await signOn(api, "support", password));
  await whoami(api, `Basic ${btoa(`warehouse:${password}`)}`);
  await add("tokens", { name: "Shipping webhook", roles: ["Fulfilment", "Read only"], expiration: inDays(365) });
  const token = await add("tokens", {
    name: "Billing service",
    userIdentifier: "billing",
    roles: ["Full access"],
    expiration: inDays(90),
  });
  await statusOf(api, token.apikey);
  await request(api, old.apikey);
  await counted(api, 1, "refused");
  const { settings, jwt } = cluster();
  const rules = [
    { claims: { sub: "system:serviceaccount:billing:*" }, roles: ["Read only"] },
    { claims: { "/kubernetes.io/namespace": "warehouse", sub: "*:packer" }, roles: ["Fulfilment"] },
  ];
  await add("issuers", { ...settings, rules });
  return { api, token, jwt: jwt({ sub: "system:serviceaccount:billing:worker" }) };
}

browserTest("every page is accessible and fits, light, dark and narrow", async (tab) => {
  const { api, token, jwt } = await createOrders();
  const scripted = await createApi({ provider: { type: "javascript", settings: { script: SCRIPT, word: "sesame" } } });

  await tab.heading("Sign in to Latchkey");
  await tab.inspect("sign-in");
  await tab.signIn();
  for (const [name, route, heading] of [
    ["apis", "apis", "APIs"],
    ["audit-log", "audit?q=role", "Audit log"],
    ["empty", `apis/${scripted}/users`, "No users yet"],
    ["first-steps", `apis/${scripted}`, "Overview"],
    ["details", `apis/${scripted}/details`, "Details"],
    ["settings", `apis/${api}/settings`, "Settings"],
    ["users", `apis/${api}/users`, "Users"],
    ["user", `apis/${api}/users/edit/support`, "support"],
    ["roles", `apis/${api}/roles`, "Roles"],
    ["role", `apis/${api}/roles/edit/Fulfilment`, "Fulfilment"],
    ["presets", "apis/abl/admin/roles/new", "New role"],
    ["issuers", `apis/${api}/issuers`, "Issuers"],
    ["issuer", `apis/${api}/issuers/edit/cluster`, "cluster"],
    ["filters", `apis/${api}/filters`, "Named filters"],
    ["not-found", "nowhere", "Not found"],
    ["new-token", `apis/${api}/tokens/new`, "New Auth Token"],
    ["token", `apis/${api}/tokens/edit/${token.id}`, token.name],
    ["tokens", `apis/${api}/tokens`, "Auth Tokens"],
  ]) {
    await tab.go(route, heading);
    await tab.inspect(name);
  }

  await tab.button(`Actions for ${token.name}`).click();
  await tab.inspect("row-menu");
  await tab.button("Rotate").click();
  await tab.button("Rotate token").click();
  await tab.heading("Token rotated");
  await tab.inspect("value");
  await tab.button("Done").click();

  await tab.menu("Overview");
  await tab.button("Figures by hour").click();
  await tab.inspect("overview");

  await tab.menu("Issuers");
  await tab.act("cluster", "Check a JWT");
  await tab.field("JWT").fill(jwt);
  await tab.button("Check").click();
  await tab.see("would get a token");
  await tab.inspect("jwt-check");
  await tab.button("Close").click();

  await tab.menu("Definition");
  await tab.field("YAML or JSON").fill("title: Orders\nroles:\n  - name: Partner");
  await tab.button("Preview changes").click();
  await tab.see("Nothing has changed yet");
  await tab.inspect("definition");

  await tab.menu("REST Lab");
  await tab.button("Send").click();
  await tab.see("The request as curl");
  await tab.inspect("lab");

  await tab.menu("Import");
  await tab
    .field("Export file")
    .setInputFiles({ name: "shop.json", mimeType: "application/json", buffer: Buffer.from(EXPORT) });
  await tab.button("Preview import").click();
  await tab.see("Nothing has changed yet");
  await tab.inspect("import");
});

browserTest("the narrow menu and the theme work by keyboard", async (tab) => {
  const { page } = tab;
  await tab.signIn();
  await tab.heading("APIs");
  await page.setViewportSize({ width: 375, height: 700 });
  await tab.button("Menu").press("Enter");
  await tab.assertAccessible();
  await tab.screenshot("menu-narrow");
  await tab.button("Switch theme").press("Enter");
  await page.getByRole("link", { name: "Audit log" }).press("Enter");
  await page.locator("h1:focus", { hasText: "Audit log" }).waitFor();
  await page.reload();
  await page.waitForFunction(() => getComputedStyle(document.documentElement).colorScheme === "dark");
});
