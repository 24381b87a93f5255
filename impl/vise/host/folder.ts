import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../../spec/errors.ts";
import { readBytes, usingFile } from "../../text/host/files.ts";

const MAX_APP_SIZE = 256 * 2 ** 20;

export const isFolder = (path: string): boolean => path !== "-" && usingFile(path, () => statSync(path).isDirectory());

/** The files of a folder that can be part of an app, and for which `isWanted` holds. */
export function readFolder(folder: string, isWanted: (name: string) => boolean = () => true): Map<string, Uint8Array> {
  const list = (path: string, recursive: boolean): string[] =>
    usingFile(path, () => readdirSync(path, { recursive, encoding: "utf8" })).map((name) => name.replaceAll("\\", "/"));
  const top = list(folder, false);
  const locale = join(folder, "locale");
  const catalogues = top.includes("locale") && isFolder(locale) ? list(locale, true) : [];
  const names = [
    ...top.filter((name) => /^[^.]+(?:\.(?:vis|bin|csv|txt|txt\.orig))?$/u.test(name)),
    ...catalogues.filter((name) => name.endsWith(".po")).map((name) => `locale/${name}`),
  ];
  const files = new Map<string, Uint8Array>();
  let total = 0;
  for (const name of names.filter(isWanted)) {
    const path = join(folder, name);
    const stats = usingFile(path, () => statSync(path, { throwIfNoEntry: false }));
    // A large file without an extension is a program that was built here, not a template.
    if (!stats?.isFile() || (!name.includes(".") && stats.size > 2 ** 21)) continue;
    total += stats.size;
    if (total > MAX_APP_SIZE) throw new InputError("the app is larger than the limit of 256 MiB", { file: folder });
    files.set(name, readBytes(path));
  }
  return files;
}

/** The reader names files from the app's folder; the user wants them from where they stand. */
export const inFolder = (folder: string, error: InputError): InputError =>
  new InputError(error.reason, { file: join(folder, error.file ?? ""), line: error.line });

export function readingFolder<T>(folder: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? inFolder(folder, error) : error;
  }
}
