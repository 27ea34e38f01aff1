import assert from "node:assert/strict";
import { browserTest, Tab } from "./browser.js";
import { inDays } from "./samples.js";
import { counted, createApi, createOperator, manage, request, URL } from "./server.js";

browserTest(
  "a link survives sign-in, a new tab shares the session, and signing out ends it everywhere",
  async (tab) => {
    await tab.go("apis/default/demo/users", "Sign in to Latchkey");
    await tab.fill({ "User name": "admin", Password: "not the password" });
    await tab.button("Sign in").click();
    await tab.page.getByRole("alert").waitFor();
    await tab.expectFailure(401);
    const signedRequest = tab.page.waitForRequest(/admin\/v1/);
    await tab.signIn();
    await tab.heading("Users");
    assert.match(await tab.page.title(), /^Users · .* · Latchkey$/);

    const second = new Tab(await tab.page.context().newPage());
    await second.go("apis/default/demo/roles", "Roles");
    await second.button("Sign out").click();
    await tab.heading("Sign in to Latchkey");
    const { authorization } = (await signedRequest).headers();
    assert.equal((await fetch(`${URL}/admin/v1/apis`, { headers: { authorization } })).status, 401);
    assert.equal(await tab.page.locator("table").count(), 0);
    second.assertQuiet();
  },
);

browserTest("an ended sign-in leads to the sign-in page and back to the half-filled form", async (tab) => {
  const { name, password } = await createOperator("Administrator");
  const api = await createApi();
  await tab.signIn(name, password);
  await tab.go(`apis/${api}/tokens/new`, "New Auth Token");
  await tab.field("Auth Token name").fill("half done");
  await manage("POST", "/apis/abl/admin/tokens/disable", { userIdentifier: name });
  await tab.button("Save").click();
  await tab.see("Your sign-in has ended");
  await tab.expectFailure(401);
  await tab.signIn(name, password);
  assert.equal(await tab.field("Auth Token name").inputValue(), "half done");

  await tab.link("Auth Tokens").click();
  await tab.heading("Discard your changes?");
  await tab.page.keyboard.press("Escape");
  await tab.page.locator("dialog").waitFor({ state: "detached" });
  await tab.page.goBack();
  await tab.heading("Discard your changes?");
  await tab.button("Cancel").click();
  await tab.page.waitForURL(/tokens\/new$/);
  await tab.button("Save").click();
  await tab.heading("Token created");
});

browserTest("an auditor sees no control that would be refused", async (tab) => {
  const { name, password } = await createOperator("Auditor");
  const api = await createApi();
  const { id } = await manage("POST", `/apis/${api}/tokens`, { name: "ci" });
  await manage("POST", `/apis/${api}/users`, { name: "ada", password });
  await tab.signIn(name, password);
  const pages = {
    APIs: "apis",
    Details: `apis/${api}/details`,
    Settings: `apis/${api}/settings`,
    "Auth Tokens": `apis/${api}/tokens`,
    ci: `apis/${api}/tokens/edit/${id}`,
    Users: `apis/${api}/users`,
    ada: `apis/${api}/users/edit/ada`,
    Roles: `apis/${api}/roles`,
    "Read only": `apis/${api}/roles/edit/Read%20only`,
    "Named filters": `apis/${api}/filters`,
    Overview: `apis/${api}`,
    Issuers: `apis/${api}/issuers`,
    Definition: `apis/${api}/definition`,
    "Not allowed": "import",
  };
  const controls = tab.page.locator(
    "main :is(button, form input:enabled, form textarea:enabled, form select:enabled), a[href$='/new'], a[href='#/import']",
  );
  for (const [heading, route] of Object.entries(pages)) {
    await tab.go(route, heading);
    const names = await controls
      .filter({ visible: true })
      .evaluateAll((all) => all.map((each) => each.ariaLabel ?? each.textContent.trim()));
    assert.deepEqual(
      names.filter((each) => !/^(Copy|Show more|Download|Refresh|Check again|Figures)/.test(each)),
      [],
      route,
    );
  }
});

browserTest("markup in names and descriptions stays text", async (tab) => {
  const markup = "<img src=x onerror=alert(1)>";
  const api = await createApi({ title: markup });
  await manage("POST", `/apis/${api}/roles`, { name: markup, description: markup });
  await manage("POST", `/apis/${api}/users`, { name: markup, fullName: markup, password: markup, roles: [markup] });
  const token = await manage("POST", `/apis/${api}/tokens`, { name: markup, userIdentifier: markup, roles: [markup] });
  await request(api, token.apikey);
  await counted(api, 1);
  await tab.signIn();
  await tab.go(`apis/${api}`, "Overview");
  await tab.region("Busiest users").getByText(markup).waitFor();
  for (const page of ["Audit", "Roles", "Users", "Auth Tokens"]) {
    await tab.menu(page);
    await tab.row(markup).first().waitFor();
    assert.equal(await tab.page.locator("img[src=x]").count(), 0);
  }
  await tab.act(markup, "Delete");
  await tab.heading(`Delete token “${markup}”?`);
});

browserTest("long names do not widen a page", async (tab) => {
  const long = "W".repeat(200);
  const api = await createApi({ title: long });
  await manage("POST", `/apis/${api}/roles`, { name: long, grants: [{ resource: long, permissions: ["read"] }] });
  const { id, apikey } = await manage("POST", `/apis/${api}/tokens`, {
    name: long,
    userIdentifier: long,
    roles: [long],
    expiration: inDays(1),
  });
  await request(api, apikey);
  await counted(api, 1);
  await manage("POST", `/apis/${api}/tokens`, {
    name: "Ordinary name",
    roles: ["Full access"],
    expiration: "2099-01-01T00:00:00Z",
  });
  await tab.signIn();
  const pages = {
    overview: "Overview",
    tokens: "Auth Tokens",
    roles: "Roles",
    audit: "Audit",
    [`tokens/edit/${id}`]: long,
  };
  for (const [route, heading] of Object.entries(pages)) {
    await tab.go(`apis/${api}/${route}`, heading);
    for (const width of [320, 870, 1150]) {
      await tab.page.setViewportSize({ width, height: 860 });
      await tab.screenshot(`long-${route.replaceAll("/", "-").replace(/-\d+/, "")}-${width}`);
      await tab.assertFits(`${route} at ${width}`);
    }
  }
});

browserTest("a wrong address and a lost connection each have a way on", async (tab) => {
  await tab.signIn();
  await tab.go("apis/no/such/tokens", "Not found");
  await tab.expectFailure(404);
  await tab.link("Go to the APIs").click();
  await tab.heading("APIs");
  await tab.page.route(/@whoami/, (route) => route.abort("internetdisconnected"), { times: 1 });
  await tab.go("audit", "This page could not be loaded");
  await tab.expectFailure("ERR_INTERNET_DISCONNECTED");

  await tab.button("Try again").click();
  await tab.heading("Audit log");
});
