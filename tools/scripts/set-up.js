// Makes a checkout ready to run: installed and built. Plain JavaScript, because nothing may be installed yet.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
// `prepare` usually runs within an install, which must not be started again. When a project installs us by path, it does not.
const installed =
  process.env.npm_lifecycle_event === "prepare"
    ? existsSync("node_modules/tsx")
    : changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json");

// `npm ci` builds as well.
const command = installed ? "npm run --silent build" : "npm ci --include=dev --global=false";
process.exitCode = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] }).status ?? 1;
