import { FIRST } from "./files.js";

for (const name of FIRST) await import(`../${name}`);
