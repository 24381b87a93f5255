/** Has Stryker put every mutant of a model into one bundle, each behind a switch. */
import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { Instrumenter } from "@stryker-mutator/instrumenter";
import { build, type Plugin } from "esbuild";
import type { Machine } from "../../conformance/machine.ts";
import { packagePath } from "../../conformance/package-files.ts";
import { hasOnlyLibraryRules, LEFT_OUT, leftOut } from "./left-out.ts";

/** Names a mutant by its text, so that the name outlasts edits elsewhere in the file. */
export type Mutation = {
  readonly file: string;
  /** The text of the line that it starts on. */
  readonly in: string;
  readonly from: string;
  readonly to: string;
  /** Which one, if the file has several that are alike in all the above. */
  readonly nth?: number;
};

export type Mutant = {
  readonly id: string;
  readonly line: number;
  readonly mutation: Mutation;
  readonly leftOutAs: string | undefined;
};

/** `code` is a CommonJS module that calls the globals `mutantCovered(...ids)` and `mutantIsActive(id)`. */
export type Instrumented = { readonly code: string; readonly mutants: readonly Mutant[] };

type Logger = ConstructorParameters<typeof Instrumenter>[0];
const SILENT = new Proxy({}, { get: () => (): boolean => false }) as Logger;
const MAX_TEXT_LENGTH = 160;

const oneLine = (text: string): string => text.replace(/\s+/gu, " ").trim().slice(0, MAX_TEXT_LENGTH);

export const keyOf = (mutation: Mutation): string =>
  JSON.stringify([mutation.file, mutation.in, mutation.from, mutation.to, mutation.nth ?? 1]);

/** Stryker's own hooks keep counts in objects, which is slow. Without a header it leaves the calls for us to answer. */
const withOurHooks = (code: string): string =>
  code.replace(/\bstryCov_\w+/gu, "mutantCovered").replace(/\bstryMutAct_\w+/gu, "mutantIsActive");

async function bundle(entry: string, replaced: ReadonlyMap<string, string>): Promise<string> {
  const plugin: Plugin = {
    name: "mutants",
    setup: (builder) =>
      builder.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const contents = replaced.get(path);
        return contents === undefined ? undefined : { contents, loader: "ts" };
      }),
  };
  const { outputFiles } = await build({
    ...{ entryPoints: [entry], bundle: true, write: false, platform: "node", format: "cjs" },
    // Other packages go in, because some cannot be required. These are too large to load again for a mutant.
    external: ["effect", "fast-check"],
    define: { "import.meta.url": JSON.stringify(pathToFileURL(entry)) },
    plugins: [plugin],
    logLevel: "error",
  });
  return outputFiles[0]?.text ?? "";
}

export async function instrument(machine: Machine): Promise<Instrumented> {
  const folder = packagePath("model", machine.name);
  const sources = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => /(?<!\.test)\.ts$/u.test(name))
    .sort()
    .map((name) => ({ name: join(folder, name), content: readFileSync(join(folder, name), "utf8"), mutate: true }));
  const rules = [...machine.rules, ...(machine.libraryRules ?? [])];
  const options = { plugins: null, excludedMutations: [], ignorers: [leftOut(rules)], noHeader: true };
  const result = await new Instrumenter(SILENT).instrument(sources, options);

  const linesOf = new Map(sources.map(({ name, content }) => [name, content.split("\n")]));
  const beyondCases = new Set(
    sources.filter(({ content }) => hasOnlyLibraryRules(content, machine)).map(({ name }) => name),
  );
  const seen = new Map<string, number>();
  const mutants = result.mutants.map(
    ({ id, fileName, location: { start, end }, replacement, statusReason }): Mutant => {
      const lines = linesOf.get(fileName)?.slice(start.line, end.line + 1) ?? [];
      const text = lines.join("\n");
      const mutation: Mutation = {
        file: relative(packagePath(), fileName).replaceAll(sep, "/"),
        in: oneLine(lines[0] ?? ""),
        from: oneLine(text.slice(start.column, text.length - (lines.at(-1)?.length ?? 0) + end.column)),
        to: oneLine(replacement),
      };
      const nth = (seen.get(keyOf(mutation)) ?? 0) + 1;
      seen.set(keyOf(mutation), nth);
      const leftOutAs = statusReason ?? (beyondCases.has(fileName) ? LEFT_OUT.libraryRules : undefined);
      return { id, line: start.line + 1, mutation: nth > 1 ? { ...mutation, nth } : mutation, leftOutAs };
    },
  );
  const replaced = new Map(result.files.map(({ name, content }) => [name, withOurHooks(content)]));
  return { code: await bundle(packagePath("conformance", machine.name, "machine.ts"), replaced), mutants };
}
