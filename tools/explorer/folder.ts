import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import type { Files } from "./content.ts";

const MAX_FILE_SIZE = 2 ** 20;

/** The files below a folder whose paths match, up to 1 MiB each. */
export function readFolder(folder: string, wanted: RegExp, encoding: "utf8" | "base64" = "utf8"): Files {
  if (!existsSync(folder)) return {};
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) => {
    const stats = statSync(join(folder, path));
    return wanted.test(path) && stats.isFile() && stats.size <= MAX_FILE_SIZE;
  });
  return Object.fromEntries(
    paths.sort().map((path) => [path.replaceAll(sep, "/"), readFileSync(join(folder, path), encoding)]),
  );
}
