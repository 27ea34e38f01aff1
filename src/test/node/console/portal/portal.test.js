// The portal, as an API's user reaches it: PORTAL_BASE is where a gateway publishes the API named by PORTAL_API.

import assert from "node:assert/strict";
import { blankTabTest } from "../browser.js";
import { SCRIPT } from "../samples.js";
import { counted, createApi, manage, signOn, URL } from "../server.js";
import { paste } from "../shell.js";

const { PORTAL_API: API, PORTAL_BASE: BASE } = process.env;
assert.ok(API && BASE, "Set PORTAL_API and PORTAL_BASE, as PortalIT does");
const PASSWORD = "a long password";

async function use(token) {
  return (await fetch(`${BASE}/orders`, { headers: { Authorization: `Bearer ${token}` } })).status;
}

blankTabTest("behind a gateway, a user makes a token, uses it, sees its usage and deletes it", async (tab) => {
  const { page } = tab;
  const limits = [{ name: "credits", requests: 3, per: "lifetime" }];
  await manage("PATCH", `/apis/${API}`, { title: "Orders", limits, personalTokens: { enabled: true, maxPerUser: 1 } });
  await manage("POST", `/apis/${API}/users`, { name: "ada", password: PASSWORD, roles: ["Full access", "Read only"] });
  const requested = [];
  page.on("request", (request) => requested.push(request.url()));
  await page.goto(`${BASE}/@portal`);
  await tab.heading("Sign in to Orders");
  await tab.inspect("portal-sign-in");
  await tab.signIn("ada", PASSWORD);

  await tab.button("Create token").click();
  await tab.field("Name").fill("<b>nightly</b>");
  await tab.field("Expires after").selectOption("7 days");
  await tab.field("Full access").uncheck();
  await tab.inspect("portal-create");
  await tab.button("Create token").click();
  const token = await tab.copy("Copy token");
  assert.deepEqual(JSON.parse(paste(await tab.copy("Copy curl command"))).roleNames, ["Read only"]);
  await tab.button("Done").click();
  assert.match(await tab.row("<b>nightly</b>").innerText(), /Active\s+Read only\s+in 7 days/);

  assert.deepEqual([await use(token), await use(token), await use(token), await use(token)], [200, 200, 200, 429]);
  await counted(API, 1, "limited");
  await tab.button("Refresh").click();
  await tab.see("0 of 3 left");
  const [total, allowed, ...stopped] = await tab.totals();
  assert.deepEqual([total, ...stopped], [allowed + 1, 1, 0]);
  // Latchkey's own endpoints count too: the curl line, and the portal's calls.
  assert.ok(
    allowed >= 4 && allowed <= 4 + requested.filter((url) => /@(keys|whoami|usage)/.test(url)).length,
    `${allowed} allowed`,
  );
  assert.match(
    (await tab.download("Download requests as CSV")).text,
    /^at,allowed,limited,refused\r\n[^]*,\d+,1,0\r\n/,
  );
  await tab.inspect("portal");

  await tab.button("Create token").click();
  await tab.field("Name").fill("one too many");
  await tab.button("Create token").click();
  await tab.see("at most 1 working token");
  await tab.expectFailure(409);
  await tab.button("Cancel").click();

  await tab.button("Delete <b>nightly</b>").click();
  await tab.button("Delete token").click();
  await tab.see("No tokens yet");
  assert.equal(await use(token), 401);
  assert.deepEqual(
    requested.filter((url) => !url.startsWith(`${BASE}/@`) && !url.startsWith("blob:")),
    [],
  );
});

blankTabTest("a password changes, a sign-in ends, and the browser's own dialog never opens", async (tab) => {
  const api = await createApi({ personalTokens: { enabled: true } });
  await manage("POST", `/apis/${api}/users`, { name: "ada", password: PASSWORD });
  await tab.page.goto(`${URL}/rest/${api}/v1/@portal/`);
  await tab.field("Password").waitFor();
  const seen = await tab.watchPrompts();
  await tab.signIn("ada", PASSWORD);
  await tab.button("Change password").click();
  await tab.fill({
    "Present password": "not the password",
    "New password": "another password",
    "New password again": "another password",
  });
  await tab.button("Change password").click();
  await tab.page.getByRole("dialog").getByRole("alert").waitFor();
  await tab.expectFailure(401);
  await tab.field("Present password").fill(PASSWORD);
  await tab.button("Change password").click();
  await tab.see("Password changed");
  assert.ok(await signOn(api, "ada", "another password"));
  await tab.field("24 hours").check();
  await tab.button("Figures by hour").waitFor();

  await manage("POST", `/apis/${api}/tokens/disable`, { userIdentifier: "ada" });
  await tab.button("Refresh").click();
  await tab.see("Your sign-in has ended");
  await tab.expectFailure(401);
  assert.equal(seen.prompts, 0);
});

blankTabTest("with another provider and a header of the API's own, a user makes a token and signs out", async (tab) => {
  const provider = { type: "javascript", settings: { script: SCRIPT, word: "sesame" } };
  const api = await createApi({ provider, credentialHeader: "apikey", personalTokens: { enabled: true } });
  await tab.page.goto(`${URL}/rest/${api}/v1/@portal`);
  const signed = tab.page.waitForRequest(/@whoami/);
  await tab.signIn("grace", "sesame");
  await tab.button("Create token").click();
  await tab.field("Name").fill("script");
  await tab.button("Create token").click();
  assert.equal(JSON.parse(paste(await tab.copy("Copy curl command"))).userIdentifier, "grace");
  await tab.button("Done").click();

  await tab.button("Change password").click();
  await tab.fill({
    "Present password": "sesame",
    "New password": "another word",
    "New password again": "another word",
  });
  await tab.button("Change password").click();
  await tab.see("cannot be changed here");
  await tab.button("Cancel").click();

  const { apikey } = (await signed).headers();
  const status = async () => (await fetch(`${URL}/rest/${api}/v1/@whoami`, { headers: { apikey } })).status;
  assert.equal(await status(), 200);
  await tab.button("Sign out").click();
  await tab.button("Sign in").waitFor();
  assert.equal(await status(), 401);
});
