import assert from "node:assert/strict";
import { browserTest } from "./browser.js";
import { createApi, manage, signOn, statusOf } from "./server.js";
import { paste } from "./shell.js";

const PASSWORD = `it's "$(pässword)"`;

async function openLab(tab) {
  const api = await createApi({ urlTokenEnabled: true });
  await manage("POST", `/apis/${api}/users`, { name: "ada", password: PASSWORD, roles: ["Full access"] });
  await tab.signIn();
  await tab.go(`apis/${api}/lab`, "REST Lab");
  return api;
}

/** Sends, checks the status and time that the page shows, and returns the body that it shows. */
async function send(tab, status, { confirm = false } = {}) {
  const replied = tab.page.waitForResponse(/\/rest\/(?!abl\/)(?!.*@login_info)/);
  await tab.button("Send").click();
  if (confirm) await tab.button("Send request").click();
  await replied;
  await tab.page.locator("form[aria-busy=false]").waitFor();
  const response = tab.page.getByRole("region", { name: "Response" });
  assert.match(await response.getByRole("status").innerText(), new RegExp(`^${status}\\b[^]*\\d+ ms`));
  if (status >= 400) await tab.expectFailure(status);
  return JSON.parse(await response.getByLabel("Response body").innerText());
}

browserTest("sign on, revalidate, change the password and disable", async (tab) => {
  const api = await openLab(tab);
  await tab.field("Sign on").check();
  await tab.fill({ "User name": "ada", Password: PASSWORD });
  const first = await send(tab, 200);
  assert.equal(JSON.parse(paste(await tab.copy("Copy as curl"))).userIdentifier, "ada");
  await tab.see("cache-control");
  await tab.assertAccessible();

  await tab.field("Revalidate").check();
  assert.equal((await send(tab, 200)).expiration, first.expiration);

  await tab.field("Change password").check();
  await tab.field("New password").fill("another password");
  const second = await send(tab, 200, { confirm: true });
  assert.equal(second.passwordChanged, true);
  assert.ok(await signOn(api, "ada", "another password"));

  await tab.field("Disable").check();
  assert.deepEqual(await send(tab, 200, { confirm: true }), { apikey: second.apikey, disabled: true });
  assert.equal(await statusOf(api, second.apikey), 401);

  await tab.field("Request").and(tab.page.getByRole("radio")).check();
  await tab.button(`ada ••••${first.apikey.slice(-4)}`).click();
  assert.equal(await tab.field("Token").inputValue(), first.apikey);
  assert.equal((await send(tab, 401)).errorCode, 4012);
});

browserTest("every credential form works, in the lab and as curl", async (tab) => {
  const api = await openLab(tab);
  const apikey = "a'b\"$(c)`d`&e#f+%[g]{h}\\";
  await manage("POST", `/apis/${api}/tokens`, { name: "odd", apikey, userIdentifier: "ada" });
  await tab.field("Token").fill(apikey);
  for (const form of ["CALiveAPICreator", "Espresso", "Bearer", "X-API-Key", "URL", "Basic"]) {
    await tab.field("Credential").selectOption(form);
    if (form === "Basic") await tab.fill({ "User name": "ada", Password: PASSWORD });
    const shown = await send(tab, 200);
    assert.equal(shown.userIdentifier, "ada", form);
    assert.deepEqual(
      JSON.parse(
        paste(await tab.page.getByRole("region", { name: "Response" }).locator(".copyable code").textContent()),
      ),
      shown,
      form,
    );
  }
});

browserTest("a request has a method, headers and a body, and stays inside the API", async (tab) => {
  await tab.signIn();
  await tab.go("apis/default/demo/lab", "REST Lab");
  await tab.field("Method").selectOption("POST");
  await tab.field("Credential").selectOption("Basic");
  await tab.fill({
    Resource: "../../../../admin/v1/apis",
    "User name": "guest",
    Password: "Password",
    Body: '{"name": "Ada"}',
  });
  await tab.button("Send").click();
  assert.match(await tab.errorOf(tab.field("Resource")), /out of the API/);

  await tab.fill({ Resource: "demo:customer", Headers: "Cookie: a=b" });
  await tab.button("Send").click();
  assert.match(await tab.errorOf(tab.field("Headers")), /cannot set the header Cookie/);

  await tab.field("Headers").fill("X-Trace: 7");
  const sent = tab.page.waitForRequest(/demo:customer/);
  assert.equal((await send(tab, 403)).errorCode, 4031);
  assert.deepEqual([(await sent).postData(), (await sent).headers()["x-trace"]], ['{"name": "Ada"}', "7"]);
});

browserTest("a Basic challenge never reaches the browser's password dialog", async (tab) => {
  await openLab(tab);
  const seen = await tab.watchPrompts();
  await tab.field("Credential").selectOption("none");
  await send(tab, 401);
  await tab.see('Basic charset="UTF-8"');
  await tab.button("Sign out").click();
  await tab.heading("Sign in to Latchkey");
  await tab.fill({ "User name": "admin", Password: "not the password" });
  await tab.button("Sign in").click();
  await tab.expectFailure(401);
  assert.equal(seen.prompts, 0);

  await tab.page.evaluate(() => fetch("/rest/default/demo/v1/@whoami").then(() => {}));
  await tab.expectFailure(401);
  assert.equal(seen.prompts, 1, "an ordinary fetch does prompt");
});
