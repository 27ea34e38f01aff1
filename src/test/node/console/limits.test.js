import assert from "node:assert/strict";
import { browserTest } from "./browser.js";
import { createApi, manage, URL } from "./server.js";

browserTest("limits are edited, and a token's page shows what is left", async (tab) => {
  const api = await createApi();
  await tab.signIn();
  await tab.go(`apis/${api}/settings`, "Settings");
  await tab.button("Add limit").click();
  await tab.fill({ "Limit name": "all callers", Requests: "1000" });
  await tab.field("Per").selectOption("month");
  await tab.page.getByLabel("Shared by all callers").check();
  await tab.button("Save").click();
  assert.match(await tab.errorOf(tab.field("Limit name")), /letters, digits/);
  await tab.expectFailure(400);
  await tab.fill({ "Limit name": "everyone" });
  await tab.button("Save").click();
  await tab.page.getByText("Settings saved").waitFor();
  await tab.screenshot("settings-limits");
  assert.deepEqual((await manage("GET", `/apis/${api}`)).limits, [
    { name: "everyone", requests: 1000, per: "month", shared: true },
  ]);

  const limits = [{ name: "credits", requests: 3, per: "lifetime" }];
  const token = await manage("POST", `/apis/${api}/tokens`, { name: "prepaid", roles: ["Read only"], limits });
  await fetch(`${URL}/rest/${api}/v1/orders`, { headers: { "X-API-Key": token.apikey } });
  await tab.go(`apis/${api}/tokens/edit/${token.id}`, "prepaid");
  await tab.page.getByText("2 of 3 left").waitFor();
  await tab.page.getByText("999 of 1,000 left").waitFor();
  await tab.screenshot("token-limits");
  await tab.button("Remove limit 1").click();
  await tab.button("Save").click();
  await tab.page.getByText("Token saved").waitFor();
  assert.deepEqual((await manage("GET", `/apis/${api}/tokens/${token.id}`)).limits, []);
});

browserTest("the upstream's headers are write only", async (tab) => {
  const api = await createApi();
  await tab.signIn();
  await tab.go(`apis/${api}/details`, "Details");
  await tab.button("Add header").click();
  await tab.fill({ Upstream: "http://orders.test", "Header name": "X-Secret", "Header value": "s3cret" });
  await tab.button("Save").click();
  await tab.page.getByText("Details saved").waitFor();
  assert.equal(await tab.field("Header value").inputValue(), "");
  assert.deepEqual((await manage("GET", `/apis/${api}`)).upstreamHeaderNames, ["X-Secret"]);

  await tab.fill({ Upstream: "http://elsewhere.test" });
  await tab.button("Save").click();
  await tab.page.getByText("send X-Secret again").waitFor();
  await tab.screenshot("details-headers");
  await tab.expectFailure(400);
});
