import { UsageError } from "../errors.ts";
import type { DialectName } from "./dialects.ts";

export type MenuOp = "MOUT" | "MNEXT" | "MPREV";

/** Operands go by name, since their order in bytecode and source depends on the dialect. */
export type Instruction =
  | { readonly op: "NOOP" | "HALT" | "MSINK" | "MSEP" }
  | { readonly op: "CATCH"; readonly target: string; readonly flag: number; readonly mode: number }
  | { readonly op: "CROAK"; readonly flag: number; readonly mode: number }
  | { readonly op: "LOAD"; readonly symbol: string; readonly size: number }
  | { readonly op: "RELOAD" | "MAP"; readonly symbol: string }
  | { readonly op: "MOVE"; readonly target: string }
  | { readonly op: "INCMP"; readonly selector: string; readonly target: string }
  | { readonly op: MenuOp; readonly selector: string; readonly label: string }
  | { readonly op: "MSIZE"; readonly max: number; readonly min: number };

export type Mnemonic = Instruction["op"];

/** `menuSink` decides whether 9 is `MSINK`, or 9 and 13 are `MSIZE` and `MSEP`. */
// biome-ignore format: a table
export const OPCODES = {
  NOOP: 0, CATCH: 1, CROAK: 2, LOAD: 3, RELOAD: 4, MAP: 5, MOVE: 6, HALT: 7, INCMP: 8,
  MSIZE: 9, MSINK: 9, MOUT: 10, MNEXT: 11, MPREV: 12, MSEP: 13,
} as const satisfies Record<Mnemonic, number>;

/** What an app says in one language. */
export type Texts = {
  /** By node. */
  readonly templates: ReadonlyMap<string, string>;
  /** By the label operand of a menu instruction. */
  readonly labels: ReadonlyMap<string, string>;
  /** Fixed contents, by symbol. The engine supplies a function for each that the embedder does not. */
  readonly data?: ReadonlyMap<string, string> | undefined;
};

export type App = Texts & {
  readonly dialect: DialectName;
  /** Bytecode, by node. */
  readonly nodes: ReadonlyMap<string, Uint8Array>;
  /** By ISO 639-3 code. */
  readonly translations: ReadonlyMap<string, Texts>;
  /** Names for user flags. */
  readonly flags?: ReadonlyMap<string, number> | undefined;
};

export const CATCH_NODE = "_catch";
export const HOOK_SYMBOL = "_first";
/** The name under which `MSINK` gives the menu to the template. */
export const MENU_SYMBOL = "_menu";

export const MAX_STRING_SIZE = 255;
export const MAX_NUMBER = 0xffff_ffff;
export const MAX_INPUT_SIZE = 255;
/** Nodes that one turn may enter. */
export const MAX_MOVES = 1000;
/** Nodes in the path, under `depthLimited`. */
export const MAX_DEPTH = 129;

function requireMap(what: string, map: unknown, holds: (value: unknown) => boolean, kind: string): void {
  if (!(map instanceof Map) || ![...map.values()].every(holds)) {
    throw new UsageError(`an app's ${what} must be a Map from names to ${kind}`);
  }
}

export function checkApp(app: App): void {
  requireMap("nodes", app.nodes, (code) => code instanceof Uint8Array, "Uint8Arrays");
  requireMap("translations", app.translations, (texts) => texts instanceof Object, "texts");
  for (const { templates, labels, data = new Map() } of [app, ...app.translations.values()]) {
    for (const [what, map] of Object.entries({ templates, labels, data })) {
      requireMap(what, map, (text) => typeof text === "string", "strings");
    }
  }
}
