/** From the command line's words to an app, its options and its functions. */
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Flag } from "effect/cli";
import { readFlagFile } from "../../impl/vise/app/flag-file.ts";
import type { AppSource, ReadOptions } from "../../impl/vise/app/read-app.ts";
import type { Functions } from "../../impl/vise/functions.ts";
import { inFolder, isFolder, readFolder, readingFolder } from "../../impl/vise/host/folder.ts";
import { InputError, messageOf, readingAt, UsageError } from "../../spec/errors.ts";
import { DIALECTS, type DialectName } from "../../spec/vise/dialects.ts";
import { languageNamed } from "../../spec/vise/languages.ts";
import type { Options } from "../../spec/vise/options.ts";
import { readBytes, usingFile } from "../cli/files.ts";
import { dialectFlag, optional, repeated, text, toggle, whole } from "../cli/flags.ts";
import { note } from "../cli/output.ts";

export { inFolder, isFolder, readFolder, readingFolder };

/** How to read an app or a node. */
export const sourceFlags = {
  dialect: dialectFlag(DIALECTS),
  flags: optional(text("flags", "FILE", "The CSV file that names flags (default: the one in the app's folder)")),
  switches: repeated(text("switch", "NAME=on|off", "Change one of the dialect's switches; may be repeated")),
};

export type SourceArgs = {
  readonly dialect: DialectName | undefined;
  readonly flags: string | undefined;
  readonly switches: readonly string[];
};

export const outputSizeFlag: Flag.Flag<number | undefined> = optional(
  whole("output-size", "The most bytes on a screen (default: no limit)"),
);

/** The machine's parameters. */
export const optionFlags = {
  root: optional(text("root", "NODE", "The first node (default: root)")),
  outputSize: outputSizeFlag,
  language: optional(text("language", "CODE", "The ISO 639 code of the language to start in")),
  cacheSize: optional(whole("cache-size", "The most bytes in all loaded values (default: no limit)")),
  flagCount: optional(whole("flag-count", "The number of user flags (default: 128, or more if the app names more)")),
  separator: optional(text("separator", "TEXT", "What stands between selector and label (default: a colon)")),
  resetOnEmptyInput: toggle("reset-on-empty-input", "Go back to the root on an empty input"),
};

export type OptionArgs = Omit<Options, "switches">;

export const functionsFlag: Flag.Flag<string | undefined> = optional(
  text("functions", "MODULE", "A JavaScript module that exports the app's external functions"),
);

export function switchesOf({ switches }: Pick<SourceArgs, "switches">): Record<string, boolean> {
  return Object.fromEntries(
    switches.map((pair) => {
      const [, name, value] = /^(\w+)=(on|off)$/u.exec(pair) ?? [];
      if (name === undefined) throw new UsageError(`--switch takes NAME=on or NAME=off, not "${pair}"`);
      return [name, value === "on"];
    }),
  );
}

export function optionsOf(args: OptionArgs & Pick<SourceArgs, "switches">, { app }: Pick<AppSource, "app">): Options {
  const { root, outputSize, language, cacheSize, separator, resetOnEmptyInput } = args;
  if (language !== undefined && languageNamed(language) === undefined) {
    throw new UsageError(`"${language}" is not an ISO 639 language code, such as sw or swa`);
  }
  const flagCount =
    args.flagCount ?? [...(app.flags?.values() ?? [])].reduce((count, flag) => Math.max(count, flag - 7), 128);
  return { root, outputSize, language, cacheSize, flagCount, separator, resetOnEmptyInput, switches: switchesOf(args) };
}

export const loadFlags = (file: string | undefined): Map<string, number> | undefined =>
  file === undefined ? undefined : readingAt({ file }, () => readFlagFile(readBytes(file)));

/** Reads an app, and says on standard error which dialect it is in, and any warnings. */
export async function loadApp(
  folder: string,
  args: SourceArgs & Pick<ReadOptions, "outputSize" | "prefersBytecode">,
): Promise<AppSource> {
  const { readApp } = await import("../../impl/vise/app/read-app.ts");
  const [files, flags] = [readFolder(folder), loadFlags(args.flags)];
  const source = readingFolder(folder, () => readApp(files, { ...args, flags, switches: switchesOf(args) }));
  note(`dialect: ${source.app.dialect}`);
  for (const warning of source.warnings) note(`warning: ${inFolder(folder, warning).message}`);
  return source;
}

/** The module's named functions, and those of its default export. */
export async function loadFunctions<Extra extends object>(file: string | undefined): Promise<Functions<Extra>> {
  if (file === undefined) return {};
  usingFile(file, () => statSync(file));
  let exported: Record<string, unknown>;
  try {
    exported = await import(pathToFileURL(resolve(file)).href);
  } catch (error) {
    throw new InputError(`the module does not load: ${messageOf(error)}`, { file });
  }
  const all = [...Object.entries(exported.default ?? {}), ...Object.entries(exported)];
  const functions = all.filter(([name, value]) => name !== "default" && typeof value === "function");
  if (functions.length === 0) throw new InputError("the module exports no functions", { file });
  return Object.fromEntries(functions);
}
