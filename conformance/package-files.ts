import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(folder: string): string {
  if (existsSync(join(folder, "package.json"))) return folder;
  if (dirname(folder) === folder) throw new Error("vmspec cannot find its own package folder");
  return findRoot(dirname(folder));
}

/** The path of a file that ships with the package. It is the same from source, from `dist` and from the bundle. */
export const packagePath = (...parts: readonly string[]): string =>
  join(findRoot(dirname(fileURLToPath(import.meta.url))), ...parts);
