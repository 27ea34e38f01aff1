import { SECOND } from "./files.js";

for (const name of SECOND) await import(`../${name}`);
