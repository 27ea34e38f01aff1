import assert from "node:assert/strict";
import { browserTest } from "./browser.js";
import { inDays } from "./samples.js";
import { counted, createApi, manage, request } from "./server.js";
import { paste } from "./shell.js";

/** Whether the chart has a pixel of this outcome's colour, as the present theme has it. */
function isPainted(outcome) {
  const canvas = document.querySelector("canvas");
  const colour = getComputedStyle(document.querySelector(`.key.${outcome}`), "::before").backgroundColor;
  const wanted = new Uint32Array(new Uint8Array([...colour.match(/\d+/g), 255]).buffer)[0];
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
  copy.drawImage(canvas, 0, 0);
  return new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer).includes(wanted);
}

browserTest("a new API opens on its next steps, whose curl line makes the first request", async (tab) => {
  const api = await createApi({ credentialHeader: "apikey" });
  await tab.signIn();
  await tab.go(`apis/${api}`, "No requests in the last 30 days");
  await tab.link("Create a token").click();
  await tab.field("Auth Token name").fill("first");
  await tab.page.getByRole("checkbox", { name: "Read only" }).check();
  await tab.button("Save").click();
  await tab.button("Done").click();
  await tab.heading("Auth Tokens");
  await tab.menu("Overview");
  paste(await tab.copy("Copy curl command"));
  await counted(api, 1);
  await tab.button("Check again").click();
  assert.deepEqual(await tab.totals(), [1, 1, 0, 0]);
});

browserTest("the overview, a token's row and a caller's page show the requests that were sent", async (tab) => {
  const { page } = tab;
  const api = await createApi();
  const add = (fields) => manage("POST", `/apis/${api}/tokens`, { roles: ["Read only"], ...fields });
  const limits = [{ name: "credits", requests: 7, per: "lifetime" }];
  await manage("POST", `/apis/${api}/users`, { name: "ada", password: "a long password" });
  await request(api, (await add({ name: "busy", userIdentifier: "ada", limits })).apikey, 9);
  await request(api, (await add({ name: "leaked", active: false })).apikey, 3);
  for (let n = 1; n <= 4; n++) await request(api, (await add({ name: `job ${n}`, expiration: inDays(n * 10) })).apikey);
  await counted(api, 16);

  await tab.signIn();
  await tab.go(`apis/${api}`, "Overview");
  assert.deepEqual(await tab.totals(), [16, 11, 2, 3]);
  for (const outcome of ["allowed", "limited", "refused"]) await page.waitForFunction(isPainted, outcome);
  await tab.button("Switch theme").click();
  await page.waitForFunction(isPainted, "allowed");
  assert.match(
    await tab.region("Needs attention").innerText(),
    /leaked\s+Disabled, tried 3 times[^]*busy\s+100% of “credits”, 0 left[^]*job 1\s+Expires in 10 days$/,
  );
  const busiest = tab.region("Busiest tokens").getByRole("listitem");
  assert.match(await busiest.first().innerText(), /busy\s+ada\s+9\s+requests\s+2 limited/);
  assert.equal(await busiest.count(), 5);
  await tab.button("More tokens").click();
  await busiest.nth(5).waitFor();
  assert.match((await tab.download("Download all users as CSV")).text, /\r\n,,"ada",7,2,0\r\n$/);

  await tab.field("1 hour").check();
  await tab.button("Figures by minute").click();
  await tab.rows(60);
  await tab.field("30 days").check();
  await tab.rows(30);
  const { text } = await tab.download("Download requests as CSV");
  const allowed = text
    .trim()
    .split("\r\n")
    .slice(1)
    .map((line) => Number(line.split(",")[1]));
  assert.deepEqual([allowed.length, allowed.reduce((a, b) => a + b)], [30, 11]);
  await page.reload();
  await tab.button("Figures by day").waitFor();

  await tab.region("Busiest users").getByRole("link", { name: "ada" }).click();
  await tab.row("busy").getByRole("img", { name: "7 allowed, 2 limited, 0 refused" }).waitFor();
  await tab.rows(1);
  await tab.link("busy").click();
  await tab.heading("busy");
  assert.deepEqual(await tab.totals(), [9, 7, 2, 0]);
  await tab.go(`apis/${api}/users/edit/ada`, "ada");
  assert.deepEqual(await tab.totals(), [9, 7, 2, 0]);
});
