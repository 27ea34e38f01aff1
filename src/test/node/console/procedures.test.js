// The two procedures of the vendor's page, step by step and under its names.

import assert from "node:assert/strict";
import { browserTest } from "./browser.js";
import { createApi, manage, unique, whoami } from "./server.js";
import { paste } from "./shell.js";

browserTest("create a token", async (tab) => {
  const api = await createApi();
  await tab.signIn();
  await tab.go(`apis/${api}/details`, "Details");
  await tab.menu("Auth Tokens");
  await tab.see("No tokens yet");
  await tab.link("Add").click();
  await tab.fill({
    "Auth Token name": "Nightly build",
    "User identifier": "ci",
    Expiration: "2099-07-01T12:00",
    Globals: '"region"="EU", "tier"= "gold"',
    Description: "Publishes the catalogue",
  });
  await tab.page.getByRole("checkbox", { name: "Read only" }).check();
  await tab.button("Save").click();

  const value = await tab.copy("Copy token");
  assert.match(value, /^[A-Za-z0-9]{20}$/);
  const { userIdentifier, roleNames, globals, expiration } = JSON.parse(paste(await tab.copy("Copy curl command")));
  assert.deepEqual(
    { userIdentifier, roleNames, globals, expiration },
    {
      userIdentifier: "ci",
      roleNames: ["Read only"],
      globals: { region: "EU", tier: "gold" },
      expiration: "2099-07-01T10:00:00.000Z",
    },
  );
  await tab.assertAccessible();

  await tab.button("Done").click();
  assert.match(await tab.row("Nightly build").innerText(), /Active\s+Administrator\s+Read only[^]*Jul 1, 2099/);
  assert.match(await tab.row("Nightly build").locator("time").first().getAttribute("title"), /12:00:00\sPM/);
  assert.ok(!(await tab.page.content()).includes(value), "the value is shown once");
});

browserTest("enable Basic and add a user", async (tab) => {
  const name = unique("orders");
  const api = `default/${name}`;
  const basic = `Basic ${Buffer.from("zoë:pässword 1").toString("base64")}`;
  await tab.signIn();
  await tab.button("Create API").click();
  await tab.field("Name").fill(name);
  await tab.button("Create API").click();
  await tab.heading("Overview");
  await tab.menu("Details");
  assert.equal(await tab.field("Authentication provider").locator(":checked").innerText(), "Built-in authentication");

  await tab.menu("Settings");
  assert.ok(await tab.field("Enable HTTP Basic Authentication").isChecked());
  await tab.field("Enable HTTP Basic Authentication").uncheck();
  await tab.button("Save").click();
  await tab.see("Settings saved");
  assert.equal((await manage("GET", `/apis/${api}`)).basicEnabled, false);
  await tab.field("Enable HTTP Basic Authentication").check();
  await tab.field("Realm").fill("Orders");
  await tab.button("Save").click();
  await tab.page.getByText("Unsaved changes").waitFor({ state: "detached" });
  assert.match((await whoami(api, basic)).headers.get("WWW-Authenticate"), /^Basic realm="Orders"/);

  await tab.menu("Users");
  await tab.link("Add").click();
  await tab.fill({ "User name": "zoë", Password: "pässword 1" });
  await tab.page.getByRole("checkbox", { name: "Full access" }).check();
  await tab.button("Save").click();
  await tab.row("zoë").waitFor();
  assert.deepEqual((await (await whoami(api, basic)).json()).roleNames, ["Full access"]);

  await tab.menu("Auth Tokens");
  assert.match(await tab.row("zoë").innerText(), /HTTP Basic/);
  await tab.menu("Audit");
  assert.match(await tab.row("user.create").innerText(), /admin[^]*zoë/);
  await tab
    .row("sign-on.basic")
    .getByRole("link", { name: /^Token \d+$/ })
    .click();
  await tab.heading("zoë");
});
