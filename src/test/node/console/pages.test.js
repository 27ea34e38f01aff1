// Visits every page in each look. With CONSOLE_SCREENSHOTS set to a folder, it saves a picture of each there.

import { browserTest } from "./browser.js";
import { EXPORT, SCRIPT } from "./samples.js";
import { createApi, manage, signOn, statusOf, unique, whoami } from "./server.js";

const LOOKS = {
  light: { colorScheme: "light", width: 1360 },
  dark: { colorScheme: "dark", width: 1360 },
  narrow: { colorScheme: "light", width: 375 },
};

const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString();

async function createOrders() {
  const api = await createApi({
    name: unique("orders"),
    title: "Orders",
    upstream: "http://orders.internal:8080/{version}",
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
  await add("tokens", { name: "Old mobile app", roles: ["Full access"], active: false });
  await add("tokens", { name: "Status page", roles: ["Read only"] });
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
  return { api, token };
}

browserTest("every page is accessible and fits, light, dark and narrow", async (tab) => {
  const { page } = tab;
  const inspect = async (name) => {
    for (const [look, { colorScheme, width }] of Object.entries(LOOKS)) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 860 });
      await tab.screenshot(`${name}-${look}`);
      // Only the colours differ in the dark.
      await tab.assertAccessible(`${name}, ${look}`, look === "dark" ? "color-contrast" : undefined);
    }
    await page.setViewportSize({ width: LOOKS.light.width, height: 860 });
  };
  const { api, token } = await createOrders();
  const scripted = await createApi({ provider: { type: "javascript", settings: { script: SCRIPT, word: "sesame" } } });

  await tab.heading("Sign in to Latchkey");
  await inspect("sign-in");
  await tab.signIn();
  for (const [name, route, heading] of [
    ["apis", "apis", "APIs"],
    ["audit-log", "audit?q=role", "Audit log"],
    ["empty", `apis/${scripted}/users`, "No users yet"],
    ["details", `apis/${scripted}/details`, "Details"],
    ["settings", `apis/${api}/settings`, "Settings"],
    ["users", `apis/${api}/users`, "Users"],
    ["user", `apis/${api}/users/edit/support`, "support"],
    ["roles", `apis/${api}/roles`, "Roles"],
    ["role", `apis/${api}/roles/edit/Fulfilment`, "Fulfilment"],
    ["filters", `apis/${api}/filters`, "Named filters"],
    ["not-found", "nowhere", "Not found"],
    ["new-token", `apis/${api}/tokens/new`, "New Auth Token"],
    ["token", `apis/${api}/tokens/edit/${token.id}`, token.name],
    ["tokens", `apis/${api}/tokens`, "Auth Tokens"],
  ]) {
    await tab.go(route, heading);
    await inspect(name);
  }

  await tab.button(`Actions for ${token.name}`).click();
  await inspect("row-menu");
  await tab.button("Rotate").click();
  await tab.button("Rotate token").click();
  await tab.heading("Token rotated");
  await inspect("value");
  await tab.button("Done").click();

  await tab.menu("REST Lab");
  await tab.button("Send").click();
  await tab.see("The request as curl");
  await inspect("lab");

  await tab.menu("Import");
  await tab
    .field("Export file")
    .setInputFiles({ name: "shop.json", mimeType: "application/json", buffer: Buffer.from(EXPORT) });
  await tab.button("Preview import").click();
  await tab.see("Nothing has changed yet");
  await inspect("import");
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
