// Starting a browser costs more than most files of tests do, so two processes each run half of them in one.

import { readdirSync } from "node:fs";

const ALL = readdirSync(new URL("..", import.meta.url)).filter((name) => name.endsWith(".test.js"));

export const FIRST = ["pages.test.js", "session.test.js", "tokens.test.js"];
export const SECOND = ALL.filter((name) => !FIRST.includes(name));
