// Makes a checkout ready for `npm start` and `npm test`. Plain JavaScript, because nothing is installed yet.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const installed = changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json");

// `npm ci` builds as well.
const command = installed ? "npm run --silent build" : "npm ci --include=dev";
process.exitCode = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] }).status ?? 1;
