/** Makes the state of a session that stands at a chosen node, without running any function. */
import { UsageError } from "../../../spec/errors.ts";
import type { App, Instruction } from "../../../spec/vise/app.ts";
import { languageNamed } from "../../../spec/vise/languages.ts";
import { type Config, configure, type Options } from "../../../spec/vise/options.ts";
import { FIRST_USER_FLAG, type Session } from "../../../spec/vise/session.ts";
import { byteLength } from "../../../spec/vise/text.ts";
import { type FlagRef, flagNumber } from "../functions.ts";
import { decodeFor } from "./sessions.ts";

/** Where `flagCount`, `cacheSize` or `language` is not given, the session keeps its own. */
export type Rebuilding = Pick<Options, "root" | "flagCount" | "cacheSize" | "language"> & {
  /** A node, which is reached by the shortest way from the root, or a whole path such as `root/send/amount`. */
  readonly at: string;
  readonly set?: readonly FlagRef[] | undefined;
  readonly reset?: readonly FlagRef[] | undefined;
  /** Values for symbols that the nodes above would have loaded. */
  readonly symbols?: ReadonlyMap<string, string> | undefined;
};

export type Rebuilt = {
  readonly session: Session;
  /** Symbols that the nodes above load, and that have no value. The node itself does not need them. */
  readonly unloaded: readonly string[];
};

const codeOf = (app: App, node: string): readonly Instruction[] =>
  decodeFor(app, app.nodes.get(node) ?? new Uint8Array(0)).instructions;

function shortestPath(app: App, root: string, goal: string): readonly string[] {
  const paths = new Map([[root, [root]]]);
  for (const [node, path] of paths) {
    if (node === goal) return path;
    for (const each of codeOf(app, node)) {
      if ("target" in each && app.nodes.has(each.target) && !paths.has(each.target)) {
        paths.set(each.target, [...path, each.target]);
      }
    }
  }
  throw new UsageError(`nothing leads from ${root} to ${goal}; give its whole path, such as ${root}/${goal}`);
}

function pathTo(app: App, root: string, at: string, old: Session | undefined): readonly string[] {
  const nodes = at.split("/");
  const unknown = nodes.find((node) => !app.nodes.has(node));
  if (unknown !== undefined) throw new UsageError(`the app has no node ${JSON.stringify(unknown)}`);
  if (nodes.length === 1) {
    return old?.path.includes(at) ? old.path.slice(0, old.path.indexOf(at) + 1) : shortestPath(app, root, at);
  }
  if (nodes[0] !== root) throw new UsageError(`a path starts at ${root}`);
  return nodes;
}

/** The depth and size of the first `LOAD` of each symbol in these nodes. */
function loadsOf(app: App, path: readonly string[]): Map<string, { depth: number; size: number }> {
  const loads = new Map<string, { depth: number; size: number }>();
  for (const [index, node] of path.entries()) {
    for (const each of codeOf(app, node)) {
      if (each.op === "LOAD" && !loads.has(each.symbol)) loads.set(each.symbol, { depth: index + 1, size: each.size });
    }
  }
  return loads;
}

function cacheFor(
  app: App,
  path: readonly string[],
  given: ReadonlyMap<string, string>,
  old: Session | undefined,
): Pick<Session, "scopes" | "sizes"> & Pick<Rebuilt, "unloaded"> {
  const loads = loadsOf(app, path.slice(0, -1));
  const stranger = [...given.keys()].find((symbol) => !loads.has(symbol));
  if (stranger !== undefined) throw new UsageError(`no node above ${path.at(-1)} loads ${JSON.stringify(stranger)}`);
  const scopes = Array.from({ length: path.length + 1 }, () => new Map<string, string>());
  const sizes = new Map<string, number>();
  for (const [symbol, { depth, size }] of loads) {
    const sharesWay = path.slice(0, depth).every((node, index) => old?.path[index] === node);
    const value = given.get(symbol) ?? (sharesWay ? old?.scopes[depth]?.get(symbol) : undefined);
    if (value === undefined) continue;
    if (size > 0 && byteLength(value) > size) throw new UsageError(`the value of ${symbol} has at most ${size} bytes`);
    scopes[depth]?.set(symbol, value);
    sizes.set(symbol, size);
  }
  const unloaded = [...loads.keys()].filter((symbol) => !sizes.has(symbol));
  const own = codeOf(app, path.at(-1) as string);
  const firstUse = (symbol: string): Instruction | undefined =>
    own.find((each) => "symbol" in each && each.symbol === symbol);
  const needed = unloaded.filter((symbol) => (firstUse(symbol)?.op ?? "LOAD") !== "LOAD");
  if (needed.length > 0) throw new UsageError(`${path.at(-1)} needs a value for ${needed.join(", ")}`);
  return { scopes, sizes, unloaded };
}

function flagsFor(
  app: App,
  flagCount: number,
  { set = [], reset = [] }: Rebuilding,
  old: Session | undefined,
): number[] {
  const numberOf = (flag: FlagRef): number => {
    const number = flagNumber(app, flag);
    if (number >= FIRST_USER_FLAG && number < FIRST_USER_FLAG + flagCount) return number;
    throw new UsageError(
      `${flag} is not one of the session's ${flagCount} user flags, which count from ${FIRST_USER_FLAG}`,
    );
  };
  const cleared = reset.map(numberOf);
  const kept = old?.flags.filter((flag) => flag >= FIRST_USER_FLAG && !cleared.includes(flag)) ?? [];
  return [...new Set([...kept, ...set.map(numberOf)])].sort((a, b) => a - b);
}

function languageFor(code: string | undefined, old: Session | undefined): string | undefined {
  if (code === undefined) return old?.language;
  const language = languageNamed(code);
  if (language === undefined) throw new UsageError(`${JSON.stringify(code)} is not an ISO 639 code`);
  return language.code;
}

/** Keeps the user flags, the language, and the loaded values along the part of the path that stays. */
export function rebuiltSession(app: App, how: Rebuilding, old: Session | undefined): Rebuilt {
  const config: Config = configure(app, how);
  const path = pathTo(app, config.root, how.at, old);
  const pending = app.nodes.get(path.at(-1) as string) as Uint8Array;
  if (pending.length === 0 || decodeFor(app, pending).damage !== undefined) {
    throw new UsageError(`the code of ${path.at(-1)} is empty or damaged`);
  }
  const { scopes, sizes, unloaded } = cacheFor(app, path, how.symbols ?? new Map(), old);
  const flagCount = Math.max(config.flagCount, old?.flagCount ?? 0);
  const cacheSize = how.cacheSize ?? old?.cacheSize ?? 0;
  if (cacheSize > 0 && byteLength(scopes.flatMap((scope) => [...scope.values()]).join("")) > cacheSize) {
    throw new UsageError(`the values do not fit in the cache of ${cacheSize} bytes`);
  }
  const session: Session = {
    pending,
    path,
    page: 0,
    flags: flagsFor(app, flagCount, how, old),
    flagCount,
    moves: old?.moves ?? 0,
    language: languageFor(how.language, old),
    cacheSize,
    scopes,
    sizes,
    lastValue: "",
    mapped: [],
  };
  return { session, unloaded };
}
