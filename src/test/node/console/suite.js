// Runs every test of this folder in one process, and so in one browser.

import { readdirSync } from "node:fs";

for (const file of readdirSync(new URL(".", import.meta.url)).filter((name) => name.endsWith(".test.js"))) {
  await import(`./${file}`);
}
