/** `npm run generate [MACHINE…]` writes the vectors and JSON Schemas again. */
import { writeFileSync } from "node:fs";
import { MACHINES, machineNamed } from "../../conformance/machines.ts";
import { packagePath } from "../../conformance/package-files.ts";
import { machineFiles, protocolFiles } from "./generated-files.ts";

const named = process.argv.slice(2).map(machineNamed);
const sets = [protocolFiles(), ...(await Promise.all((named.length > 0 ? named : MACHINES).map(machineFiles)))];
for (const [path, content] of sets.flatMap(Object.entries)) writeFileSync(packagePath(path), content);
