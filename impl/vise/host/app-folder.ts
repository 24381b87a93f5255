import { type AppSource, type ReadOptions, readApp } from "../app/read-app.ts";
import { readFolder, readingFolder } from "./folder.ts";

/** Reads an app from disk, as the commands do. */
export function readAppFolder(folder: string, options?: ReadOptions): AppSource {
  const files = readFolder(folder);
  return readingFolder(folder, () => readApp(files, options));
}
