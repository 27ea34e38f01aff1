import assert from "node:assert/strict";
import { browserTest } from "./browser.js";
import { cluster } from "./samples.js";
import { createApi, manage, URL } from "./server.js";

browserTest("an issuer is added, tried with JWTs and edited", async (tab) => {
  const api = await createApi();
  const { settings, jwt } = cluster();
  const rule = tab.page.getByRole("group", { name: "Rule 1" });
  const claim = (n) => rule.getByRole("group", { name: `Claim ${n}` });
  await tab.signIn();
  await tab.go(`apis/${api}/issuers/new`, "New issuer");
  await tab.field("Paste them").check();
  await tab.button("Add global").click();
  await tab.fill({
    "Issuer name": "cluster",
    "Issuer URL": settings.issuer,
    Audience: "latchkey",
    "JWK Set": JSON.stringify(settings.jwks),
    "Must match": "*",
    Global: "team",
    "From the claim": "team",
  });
  await rule.getByRole("checkbox", { name: "Read only" }).check();
  await tab.button("Save").click();
  assert.match(await rule.getByRole("alert").innerText(), /rules\[0\]\.claims/);
  await tab.expectFailure(400);

  await tab.field("Must match").fill("system:serviceaccount:billing:*");
  await tab.button("Add claim").click();
  await claim(2).getByLabel("Claim", { exact: true }).fill("sub");
  await claim(2).getByLabel("Must match").fill("payments");
  await tab.button("Save").click();
  await tab.see("“sub” is named twice");
  await claim(2).getByLabel("Claim", { exact: true }).fill("team");
  await tab.button("Save").click();

  const good = jwt({ sub: "system:serviceaccount:billing:worker", team: "payments" });
  await tab.act("cluster", "Check a JWT");
  await tab.field("JWT").fill(jwt({ sub: "system:serviceaccount:billing:worker", team: "<b>sales</b>" }));
  await tab.button("Check").click();
  await tab.see("This JWT would be refused");
  assert.match(await tab.page.getByRole("list", { name: "Rules" }).innerText(), /No match[^]*team[^]*<b>sales<\/b>/);
  await tab.field("JWT").fill(`Bearer ${good.replace(".", ".\n")}`);
  await tab.button("Check").click();
  await tab.see("would get a token for cluster:system:serviceaccount:billing:worker, with the role Read only");
  await tab.button("Close").click();

  const body = new URLSearchParams({ grant_type: "urn:ietf:params:oauth:grant-type:jwt-bearer", assertion: good });
  assert.equal((await fetch(`${URL}/rest/${api}/v1/@token`, { method: "POST", body })).status, 200);
  await tab.link("cluster").click();
  await tab.button("Remove global 1").click();
  await tab.button("Save").click();
  await tab.heading("Issuers");
  assert.deepEqual((await manage("GET", `/apis/${api}/issuers/cluster`)).globals, {});
  await tab.menu("Auth Tokens");
  assert.match(await tab.row("Trusted issuer").innerText(), /Active/);
});
