import assert from "node:assert/strict";
import { browserTest } from "./browser.js";
import { EXPORT, SCRIPT } from "./samples.js";
import { createApi, manage, signOn, statusOf, unique, URL } from "./server.js";

browserTest("the grant editor", async (tab) => {
  const api = await createApi();
  const grant = (n) => tab.page.getByRole("group", { name: `Grant ${n}` });
  await tab.signIn();
  await tab.go(`apis/${api}/roles/new`, "New role");
  await tab.fill({ "Role name": "Read/Write 100%?#", Resource: "orders/**" });
  await grant(1).getByLabel("update").check();
  await tab.button("Add grant").click();
  await grant(2).getByLabel("Resource").fill("a/../b");
  await tab.button("Save").click();
  assert.match(await tab.errorOf(grant(2).getByLabel("Resource")), /grants\[1\]/);
  await tab.expectFailure(400);
  await tab.button("Remove grant 2").click();
  await tab.button("Save").click();

  await tab.link("Read/Write 100%?#").click();
  await tab.heading("Read/Write 100%?#");
  const role = await manage("GET", `/apis/${api}/roles/${encodeURIComponent("Read/Write 100%?#")}`);
  assert.deepEqual(role.grants, [{ resource: "orders/**", permissions: ["read", "update"] }]);
  await tab.button("Delete").click();
  await tab.button("Delete role").click();
  await tab.rows(2);
});

browserTest("a JavaScript provider with settings of its own", async (tab) => {
  const api = await createApi();
  const save = async () => {
    await tab.button("Save").click();
    await tab.button("Save changes").click();
  };
  await tab.signIn();
  await tab.go(`apis/${api}/details`, "Details");
  await tab.field("Authentication provider").selectOption("javascript");
  await tab.field("Script").fill("  function (");
  await tab.page.keyboard.press("Enter");
  await save();
  assert.match(await tab.errorOf(tab.field("Script")), /line/);
  await tab.expectFailure(400);
  assert.equal(await tab.field("Script").inputValue(), "  function (\n  ");

  await tab.field("Script").fill(`${"\n".repeat(60)}${"x".repeat(200)}`);
  await tab.page.keyboard.type("yz");
  const scrolled = await tab
    .field("Script")
    .evaluate((area) => [area, area.parentElement].map((box) => [box.scrollTop > 0, box.scrollLeft > 0]));
  assert.deepEqual(
    scrolled,
    [
      [false, false],
      [true, true],
    ],
    "the editor follows the caret, with the text and its colours together",
  );

  await tab.field("Script").fill(SCRIPT);
  await tab.button("Add setting").click();
  await tab.fill({ Name: "word", Value: "sesame" });
  await save();
  await tab.see("Details saved");
  assert.ok(await signOn(api, "anyone", "sesame"));

  await tab.button("Remove setting 1").click();
  await tab.button("Save").click();
  await tab.page.getByText("Unsaved changes").waitFor({ state: "detached" });
  assert.deepEqual((await manage("GET", `/apis/${api}`)).provider, {
    type: "javascript",
    settings: { script: SCRIPT },
  });

  await tab.button("Delete API").click();
  await tab.heading(`Delete API “${api}”?`);
  await tab.button("Delete API").click();
  await tab.field("Search APIs").fill(api.split("/")[1]);
  await tab.see("Nothing matches");
});

browserTest("a secret setting is never shown, and is sent only when it changes", async (tab) => {
  // Nobody signs on here, so no directory has to answer at this URL.
  const settings = {
    url: URL.replace("http:", "ldaps:"),
    userBaseDn: "dc=example",
    bindDn: "cn=search",
    bindPassword: "hidden",
  };
  const api = await createApi({ provider: { type: "ldap", settings } });
  const save = async () => {
    const sent = tab.page.waitForRequest((request) => request.method() === "PATCH");
    await tab.button("Save").click();
    await tab.page.getByText("Unsaved changes").waitFor({ state: "detached" });
    return (await sent).postDataJSON().provider.settings;
  };
  await tab.signIn();
  await tab.go(`apis/${api}/details`, "Details");
  assert.equal(await tab.field("Service password").inputValue(), "");
  await tab.assertAccessible();
  await tab.screenshot("details-ldap");
  await tab.field("User base DN").fill("ou=people,dc=example");
  assert.deepEqual(await save(), { userBaseDn: "ou=people,dc=example" });

  const url = "ldaps://127.0.0.1:1";
  await tab.field("Server URL").fill(url);
  await tab.button("Save").click();
  assert.match(await tab.errorOf(tab.field("Service password")), /send bindPassword again/i);
  await tab.expectFailure(400);
  await tab.field("Service password").fill("hidden");
  assert.deepEqual(await save(), { url, bindPassword: "hidden" });

  await tab.field("Service account").clear();
  await tab.button("Remove the stored value").click();
  assert.deepEqual(await save(), { bindDn: null, bindPassword: null });
});

browserTest("an import is previewed first", async (tab) => {
  const account = unique("moved");
  const choose = (name, text) =>
    tab.field("Export file").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  await tab.signIn();
  await tab.menu("Import");
  await tab.field("Account").fill(account);
  await choose("notes.json", "not an export");
  await tab.button("Preview import").click();
  assert.match(await tab.errorOf(tab.field("Export file")), /^notes\.json: /);
  await tab.expectFailure(400);

  await choose("shop.json", EXPORT);
  await tab.button("Preview import").click();
  await tab.see("Nothing has changed yet");
  await tab.page.getByRole("table", { name: "To review" }).waitFor();
  assert.deepEqual((await manage("GET", `/apis?sysfilter=equal(account:'${account}')`)).items, []);

  await tab.button(`Import ${account}/shop`).click();
  await tab.link(`Open ${account}/shop`).click();
  await tab.row("Till").waitFor();
  assert.equal(await statusOf(`${account}/shop`, "till-token-from-the-export"), 200);
});
