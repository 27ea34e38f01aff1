// Runs each test in a tab that holds nothing of earlier ones, and fails it for anything unexpected in the browser's log.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { chromium } from "playwright-core";
import { ADMIN_PASSWORD, URL } from "./server.js";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
const WINDOW = { width: 1360, height: 860 };
const NARROW = 375;
const LOOKS = [
  ["light", "light", WINDOW.width],
  ["dark", "dark", WINDOW.width],
  ["narrow", "light", NARROW],
];

const executablePath = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, "chromium"))
  .find(existsSync);
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
after(() => browser.close());

/** One tab of the console, addressed as a person would: by roles and labels. */
export class Tab {
  #log = [];
  #protocols = [];

  constructor(page) {
    this.page = page;
    page.on("pageerror", (error) => this.#log.push(error.stack));
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && this.#log.push(message.text()));
    page.on("dialog", (dialog) =>
      dialog.type() === "beforeunload" ? dialog.accept() : this.#log.push(dialog.message()),
    );
  }

  /** The open dialog if there is one, as nothing else can be reached then. */
  get #reachable() {
    return this.page.locator("dialog[open], body:not(:has(dialog[open])) > :is(lk-app, lk-portal)");
  }

  field(label) {
    return this.#reachable.getByLabel(label, { exact: true }).filter({ visible: true });
  }

  button(name) {
    return this.#reachable.getByRole("button", { name, exact: true });
  }

  link(name) {
    return this.page.getByRole("main").getByRole("link", { name, exact: true });
  }

  row(text) {
    return this.page.locator("tbody tr").filter({ hasText: text });
  }

  heading(name) {
    return this.page.getByRole("heading", { name, exact: true }).waitFor();
  }

  see(text) {
    return this.page.getByText(text).filter({ visible: true }).first().waitFor();
  }

  async fill(values) {
    for (const [label, value] of Object.entries(values)) await this.field(label).fill(value);
  }

  /** Waits until the table has exactly this many rows. */
  rows(count) {
    const settled = (n) =>
      document.querySelectorAll("tbody tr").length === n && !document.querySelector("[aria-busy=true]");
    return this.page.waitForFunction(settled, count);
  }

  async go(route, heading) {
    await this.page.goto(`${URL}/console/#/${route}`);
    await this.heading(heading);
  }

  async menu(name) {
    await this.page.getByRole("navigation", { name: "Main" }).getByRole("link", { name, exact: true }).click();
    await this.heading(name);
  }

  async act(item, action) {
    await this.button(`Actions for ${item}`).click();
    await this.button(action).click();
  }

  async signIn(name = "admin", password = ADMIN_PASSWORD) {
    await this.fill({ "User name": name, Password: password });
    await this.page.keyboard.press("Enter");
    await this.button("Sign out").waitFor();
  }

  async copy(button) {
    await this.button(button).click();
    await this.button(button).and(this.page.locator(".done")).waitFor();
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** The name and the text of the file that a button saves. */
  async download(button) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), this.button(button).click()]);
    return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
  }

  region(name) {
    return this.page.getByRole("region", { name, exact: true });
  }

  /** The total, allowed, limited and refused requests above the chart. */
  async totals() {
    await this.page.locator(".usage[aria-busy=false] canvas").waitFor();
    return (await this.page.locator(".totals dd").allInnerTexts()).map((text) => parseInt(text));
  }

  /** Counts the challenges for which Chromium would open its own password dialog from now on. */
  async watchPrompts() {
    const protocol = await this.page.context().newCDPSession(this.page);
    this.#protocols.push(protocol);
    const seen = { prompts: 0 };
    protocol.on("Fetch.requestPaused", ({ requestId }) =>
      protocol.send("Fetch.continueRequest", { requestId }).catch(() => {}),
    );
    protocol.on("Fetch.authRequired", ({ requestId }) => {
      seen.prompts++;
      protocol.send("Fetch.continueWithAuth", { requestId, authChallengeResponse: { response: "CancelAuth" } });
    });
    await protocol.send("Fetch.enable", { handleAuthRequests: true });
    return seen;
  }

  /** The error shown for a field, which must be tied to it for screen readers too. */
  async errorOf(field) {
    await field.and(this.page.locator("[aria-invalid=true]")).waitFor();
    const [id] = (await field.getAttribute("aria-describedby")).split(" ");
    return (await this.page.locator(`[id="${id}"]`).textContent()).trim();
  }

  /** Chromium logs every failed request. A test that causes one claims it here; any other fails the test. */
  async expectFailure(status) {
    const position = () =>
      this.#log.findIndex((line) => line.startsWith("Failed to load resource") && line.includes(status));
    if (position() < 0) await this.page.waitForEvent("console", () => position() >= 0);
    this.#log.splice(position(), 1);
  }

  /** Saves the whole page, if CONSOLE_SCREENSHOTS names a folder. A taller window keeps fixed parts in their places. */
  async screenshot(name) {
    if (!process.env.CONSOLE_SCREENSHOTS) return;
    const size = this.page.viewportSize();
    await this.page.setViewportSize({
      ...size,
      height: await this.page.evaluate(() => document.documentElement.scrollHeight),
    });
    await this.page.screenshot({ path: join(process.env.CONSOLE_SCREENSHOTS, `${name}.png`) });
    await this.page.setViewportSize(size);
  }

  /** Undoes whatever a test may have done to the tab. */
  async reset() {
    const { page } = this;
    for (const other of page.context().pages()) if (other !== page) await other.close();
    for (const protocol of this.#protocols.splice(0)) await protocol.detach();
    await page.unrouteAll();
    await page.evaluate(() => [sessionStorage, localStorage].forEach((storage) => storage.clear()));
    await page.goto("about:blank");
    await page.setViewportSize(WINDOW);
  }

  assertQuiet() {
    assert.deepEqual(this.#log, []);
  }

  /** Fails for any finding of axe-core, and for a page that is wider than the window. */
  async assertAccessible(where = this.page.url(), runOnly = undefined) {
    if (!(await this.page.evaluate(() => "axe" in window))) await this.page.evaluate(AXE);
    const { violations } = await this.page.evaluate((options) => window.axe.run(options), {
      runOnly,
      resultTypes: ["violations"],
      preload: false,
    });
    const findings = violations.flatMap(({ id, nodes }) => nodes.map((node) => `${where}: ${id}: ${node.html}`));
    assert.deepEqual(findings, []);
    await this.assertFits(where);
  }

  /** Runs all of axe's rules in the light look. In the dark and narrow one, only colours and scrolling can differ. */
  async inspect(name) {
    const show = async (colorScheme, width) => {
      await this.page.emulateMedia({ colorScheme });
      await this.page.setViewportSize({ ...WINDOW, width });
    };
    await this.assertAccessible(name);
    await show("dark", NARROW);
    await this.assertAccessible(`${name}, dark and narrow`, ["color-contrast", "scrollable-region-focusable"]);
    for (const [look, colorScheme, width] of process.env.CONSOLE_SCREENSHOTS ? LOOKS : []) {
      await show(colorScheme, width);
      await this.screenshot(`${name}-${look}`);
    }
    await show("light", WINDOW.width);
  }

  async assertFits(where) {
    const overflow = await this.page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    assert.ok(overflow <= 0, `${where} is ${overflow} pixels too wide`);
  }
}

async function newTab() {
  const context = await browser.newContext({
    viewport: WINDOW,
    locale: "en-US",
    timezoneId: "Europe/Berlin",
    reducedMotion: "reduce",
    permissions: ["clipboard-read", "clipboard-write"],
  });
  context.setDefaultTimeout(Number(process.env.CONSOLE_TIMEOUT_MS ?? 15_000));
  return new Tab(await context.newPage());
}

/** The tab of the last test, if that passed. A new one costs Chromium more than most tests do. */
let spare = null;

/** Gives `body` an empty tab. */
export function blankTabTest(name, body) {
  test(name, async () => {
    const tab = spare ?? (await newTab());
    spare = null;
    try {
      await body(tab);
      await tab.reset();
      tab.assertQuiet();
      spare = tab;
    } catch (error) {
      // A picture that cannot be taken must not hide the failure.
      await tab.screenshot(`failed ${name}`).catch(() => {});
      await tab.page.context().close();
      throw error;
    }
  });
}

/** Gives `body` a tab that shows the console's sign-in page. */
export function browserTest(name, body) {
  blankTabTest(name, async (tab) => {
    await tab.page.goto(URL);
    await body(tab);
  });
}
