import assert from "node:assert/strict";
import { browserTest } from "./browser.js";
import { createApi, manage } from "./server.js";

const WITH_PARTNER = `title: Orders from git
roles:
  - name: Partner
    grants: [{resource: "orders/**", permissions: [read]}]
`;

browserTest("a definition is previewed, applied, downloaded and pruned", async (tab) => {
  const api = await createApi();
  const hasPartner = async () =>
    (await manage("GET", `/apis/${api}/roles`)).items.some(({ name }) => name === "Partner");
  const choose = (buffer) =>
    tab.field("Definition file").setInputFiles({ name: "api.yaml", mimeType: "text/plain", buffer });
  await tab.signIn();
  await tab.go(`apis/${api}/definition`, "Definition");
  await tab.field("YAML or JSON").fill("title: Orders\ntitel: Orders");
  await tab.button("Preview changes").click();
  assert.match(await tab.errorOf(tab.field("YAML or JSON")), /^Line 2: /);
  await tab.expectFailure(400);

  await tab.field("YAML or JSON").fill(WITH_PARTNER);
  await tab.button("Preview changes").click();
  await tab.page.getByRole("table", { name: "Will be created" }).getByText("Partner").waitFor();
  assert.equal(await hasPartner(), false);
  await tab.button("Apply 2 changes").click();
  await tab.link("Orders from git").waitFor();
  assert.equal(await hasPartner(), true);

  assert.equal(JSON.parse((await tab.download("Download JSON")).text).title, "Orders from git");
  const { name, text } = await tab.download("Download YAML");
  assert.equal(name, `${api.replace("/", "-")}.yaml`);
  await tab.field("Choose a file").check();
  await choose(Buffer.from(`\uFEFF${text}`, "utf16le"));
  await tab.button("Preview changes").click();
  await tab.see("This definition changes nothing");

  await choose(Buffer.from("title: Orders from git\nroles: []"));
  await tab.field("Prune").check();
  await tab.button("Preview changes").click();
  await tab.button("Apply 1 change").click();
  await tab.button("Apply and delete").click();
  await tab.see("Applied 1 change");
  assert.equal(await hasPartner(), false);
});

browserTest("a preview of 100,000 changes counts them all, and hides no deletion", async (tab) => {
  const changes = Array.from({ length: 100_000 }, (_, n) => ({
    action: "create",
    kind: "token",
    name: `key ${n}`,
    fields: [],
  }));
  changes.push({ action: "delete", kind: "role", name: "Partner", fields: [] });
  // The page is under test here, and the server would take much longer to work this reply out.
  await tab.page.route(/definition\?dryRun=true/, (route) => route.fulfill({ json: { changes, warnings: [] } }));
  await tab.signIn();
  await tab.go("apis/default/demo/definition", "Definition");
  await tab.field("YAML or JSON").fill("tokens: []");
  await tab.button("Preview changes").click();
  await tab.button("Apply 100,001 changes").waitFor();
  await tab.see("99,900 more are in the downloaded report");
  assert.match(await tab.row("").first().innerText(), /Partner/);
  assert.equal(JSON.parse((await tab.download("Download the report")).text).changes.length, 100_001);

  await tab.field("Prune").check();
  await tab.button("Preview changes").waitFor();
  await tab.rows(0);
});
