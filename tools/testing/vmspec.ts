/** Runs the built command line, as a user would. `npm test` builds it first. */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../conformance/package-files.ts";
import { scratchFolder } from "../../impl/testing/host/scratch.ts";

export { scratchFolder };

export const BIN: string = packagePath("dist/bin/vmspec.js");

export type Finished = { readonly status: number | null; readonly stdout: string; readonly stderr: string };

export function vmspec(args: readonly string[], input: string | Uint8Array = ""): Finished {
  const options = { input, encoding: "utf8", cwd: packagePath(), maxBuffer: 2 ** 28 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], options);
  return { status, stdout, stderr };
}

export function scratchFile(name: string, content: string | Uint8Array): string {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}
