import { execFileSync } from "node:child_process";

/** Runs a copied command as a user would, and returns what it printed. */
export function paste(command) {
  return execFileSync("sh", ["-c", command], { encoding: "utf8", stdio: "pipe", timeout: 15_000 });
}
