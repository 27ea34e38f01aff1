import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { browserTest } from "./browser.js";
import { createApi, manage, signOn, statusOf } from "./server.js";

browserTest("the list shows the newest ten, more on request, and searches", async (tab) => {
  const api = await createApi();
  for (let n = 1; n <= 11; n++)
    await manage("POST", `/apis/${api}/tokens`, { name: `job ${n}`, userIdentifier: `team ${n % 4}` });
  await manage("POST", `/apis/${api}/tokens`, { name: "100%_o'clock\\", expiration: "2020-01-01T00:00:00Z" });
  await tab.signIn();
  await tab.go(`apis/${api}/tokens`, "Auth Tokens");
  await tab.rows(10);
  assert.match(await tab.row("").first().innerText(), /o'clock[^]*Expired/);
  await tab.button("Show more").click();
  await tab.rows(12);

  await tab.field("Search by name or user").fill("JOB 1");
  await tab.rows(3);
  await tab.link("job 10").click();
  await tab.heading("job 10");
  await tab.page.goBack();
  await tab.rows(3);
  for (const text of ["%", "_", "'clock\\"]) {
    await tab.field("Search by name or user").fill(text);
    await tab.rows(1);
  }

  await tab.menu("Named filters");
  await tab.button("Add").click();
  await tab.fill({ "Filter name": "by (team)", Definition: "equal(userIdentifier:{team})" });
  await tab.button("Save").click();
  await tab.link("by (team)").click();
  await tab.field("Value for {team}").fill("team 0");
  await tab.rows(2);
  await tab.page.reload();
  await tab.rows(2);
});

browserTest("a server error appears beside its field and keeps what was typed", async (tab) => {
  const api = await createApi();
  await tab.signIn();
  await tab.go(`apis/${api}/tokens/new`, "New Auth Token");
  await tab.field("Type my own").check();
  await tab.fill({
    "Auth Token name": "public",
    "Auth Token value": "short",
    "Allowed addresses": "127.0.0.1\n10.0.0.0/99",
  });
  await tab.see("A short value is easy to guess");
  await tab.button("Save").click();
  assert.match(await tab.errorOf(tab.field("Allowed addresses")), /allowedAddresses\[1\]/);
  await tab.expectFailure(400);
  assert.equal(
    await tab.field("Allowed addresses").and(tab.page.locator(":focus")).inputValue(),
    "127.0.0.1\n10.0.0.0/99",
  );
  await tab.assertAccessible();

  await tab.field("Allowed addresses").clear();
  await tab.button("Save").click();
  assert.equal(await tab.copy("Copy token"), "short");
  assert.equal(await statusOf(api, "short"), 200);
});

browserTest("edit, rotate, disable, enable and delete", async (tab) => {
  const api = await createApi();
  const globals = { kept: 'a "b",\nc', dropped: "x" };
  const { id, apikey } = await manage("POST", `/apis/${api}/tokens`, {
    name: "ci",
    globals,
    expiration: "2099-01-01T00:00:30.500Z",
  });
  const path = `/apis/${api}/tokens/${id}`;
  await tab.signIn();
  await tab.go(`apis/${api}/tokens`, "Auth Tokens");
  await tab.act("ci", "Edit");
  await tab.field("Globals").fill((await tab.field("Globals").inputValue()).replace('"dropped"="x", ', ""));
  await manage("PATCH", path, { description: "from a colleague" });
  await tab.button("Save").click();
  await tab.see("Someone else changed this");
  await tab.expectFailure(412);
  await tab.button("Save").click();
  await tab.heading("Auth Tokens");
  const saved = await manage("GET", path);
  assert.deepEqual(
    [saved.globals, saved.description, saved.expiration],
    [{ kept: globals.kept }, "from a colleague", "2099-01-01T00:00:30.500Z"],
  );

  await tab.act("ci", "Rotate");
  await tab.field("The old value").selectOption("0");
  await tab.button("Rotate token").click();
  const rotated = await tab.copy("Copy token");
  await tab.button("Done").click();
  assert.deepEqual([await statusOf(api, apikey), await statusOf(api, rotated)], [401, 200]);

  await tab.act("ci", "Disable");
  await tab.button("Disable token").click();
  await tab.row("Disabled").waitFor();
  assert.equal(await statusOf(api, rotated), 401);
  await tab.act("ci", "Enable");
  await tab.button("Enable token").click();
  await tab.row("Active").waitFor();

  await tab.act("ci", "Delete");
  await tab.heading("Delete token “ci”?");
  await tab.page.keyboard.press("Enter");
  assert.equal(await statusOf(api, rotated), 200, "the focus starts on Cancel");
  await tab.act("ci", "Delete");
  await tab.button("Delete token").click();
  await tab.see("No tokens yet");
  assert.equal(await statusOf(api, rotated), 401);
});

browserTest("acting on an open token loses nobody's edit, nor the last possible expiration", async (tab) => {
  const api = await createApi();
  const expiration = "9999-12-31T23:59:59.000Z";
  const { id } = await manage("POST", `/apis/${api}/tokens`, { name: "ci", expiration });
  const path = `/apis/${api}/tokens/${id}`;
  await tab.signIn();
  await tab.go(`apis/${api}/tokens/edit/${id}`, "ci");
  await tab.field("Description").fill("mine");
  await manage("PATCH", path, { description: "theirs", userIdentifier: "billing" });
  await tab.button("Disable").click();
  await tab.button("Disable token").click();
  await tab.button("Enable").waitFor();
  assert.equal(await tab.field("User identifier").inputValue(), "billing");

  await tab.button("Save").click();
  await tab.see("Someone else changed this");
  await tab.expectFailure(412);
  await tab.button("Save").click();
  await tab.heading("Auth Tokens");
  const saved = await manage("GET", path);
  assert.deepEqual(
    [saved.description, saved.userIdentifier, saved.active, saved.expiration],
    ["mine", "billing", false, expiration],
  );
});

browserTest("a sign-on token offers only what the server allows", async (tab) => {
  const api = await createApi();
  await manage("POST", `/apis/${api}/users`, { name: "ada", password: "a long password" });
  const token = await signOn(api, "ada", "a long password");
  await tab.signIn();
  await tab.go(`apis/${api}/users`, "Users");
  await tab.act("ada", "Disable all tokens");
  await tab.button("Disable tokens").click();
  await tab.see("Disabled 1 token");
  assert.equal(await statusOf(api, token), 401);

  await tab.menu("Auth Tokens");
  await tab.row("Sign-on").getByRole("link").click();
  assert.ok(await tab.field("User identifier").isDisabled());
  assert.ok(await tab.field("Globals").isDisabled());
  assert.deepEqual(await tab.page.locator(".page-header button").allInnerTexts(), ["Delete"]);
});

browserTest("a token and a user move in by their hashes", async (tab) => {
  const api = await createApi();
  await tab.signIn();
  await tab.go(`apis/${api}/tokens/new`, "New Auth Token");
  await tab.field("Paste its hash").check();
  const sha256 = createHash("sha256").update("a-key-from-elsewhere").digest("base64");
  await tab.fill({ "Auth Token name": "moved", "SHA-256 of the value": sha256 });
  await tab.button("Save").click();
  await tab.row("moved").waitFor();
  assert.equal(await statusOf(api, "a-key-from-elsewhere"), 200);

  await tab.go(`apis/${api}/users/new`, "New user");
  await tab.field("Paste its hash").check();
  await tab.fill({
    "User name": "ada",
    "Password hash": "$2y$05$6g2DXDPRIM4ALGDkZOp9quWPVNNJ1Ppn5vLffQ1ydBcGjULgYSirC",
  });
  await tab.button("Save").click();
  await tab.row("ada").waitFor();
  assert.ok(await signOn(api, "ada", "a long password"));

  await tab.menu("Auth Tokens");
  await tab.rows(2);
  await tab.field("Source").selectOption("Sign-on");
  await tab.rows(1);
  await tab.row("ada").waitFor();
});
