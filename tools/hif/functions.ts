/** The user's own functions, from a module. */
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Flag } from "effect/cli";
import { PROTOCOL_FUNCTION_NAMES, PROTOCOL_FUNCTIONS } from "../../conformance/hif/functions.ts";
import { InputError, messageOf } from "../../spec/errors.ts";
import type { HostFunction } from "../../spec/hif/host.ts";
import { usingFile } from "../cli/files.ts";
import { optional, text } from "../cli/flags.ts";

export type FunctionTable = { readonly functions: readonly HostFunction[]; readonly names: readonly string[] };

export const functionsFlag: Flag.Flag<string | undefined> = optional(
  text("functions", "MODULE", "A JavaScript module that exports the function table (default: the protocol's five)"),
);

/** The module exports an array of functions, or an object of them in order, as `functions` or by default. */
export async function loadFunctions(file: string | undefined): Promise<FunctionTable> {
  if (file === undefined) return { functions: PROTOCOL_FUNCTIONS, names: PROTOCOL_FUNCTION_NAMES };
  usingFile(file, () => statSync(file));
  const exported = await import(pathToFileURL(resolve(file)).href).catch((error: unknown) => {
    throw new InputError(`the module does not load: ${messageOf(error)}`, { file });
  });
  const table: unknown = exported.functions ?? exported.default?.functions ?? exported.default;
  if (typeof table !== "object" || table === null) {
    throw new InputError("the module must export an array of functions, as `functions` or by default", { file });
  }
  const entries: [string, unknown][] = Array.isArray(table)
    ? Array.from(table, (entry) => [entry?.name ?? "", entry])
    : Object.entries(table);
  const functions = entries.map(([name, entry], index) => {
    if (typeof entry !== "function") throw new InputError(`entry ${index} of the table is not a function`, { file });
    // Keys that are numbers are listed in order and without their gaps, which would silently renumber the functions.
    if (/^\d+$/u.test(name) && name !== `${index}`)
      throw new InputError(`the table has no function ${index}`, { file });
    return entry as HostFunction;
  });
  return { functions, names: entries.map(([name]) => name) };
}
