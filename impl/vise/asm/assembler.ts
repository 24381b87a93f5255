import { resolveSwitches, type Switches } from "../../../spec/dialect.ts";
import { InputError, type Place, readingAt } from "../../../spec/errors.ts";
import type { Instruction } from "../../../spec/vise/app.ts";
import { DIALECTS, type DialectName, type Switch } from "../../../spec/vise/dialects.ts";
import { FIRST_USER_FLAG } from "../../../spec/vise/session.ts";
import { wellFormed } from "../../../spec/vise/text.ts";
import { excerpt, sourceText } from "../../text/decode.ts";
import { encode, type On } from "../format.ts";
import { readChecked } from "./checked.ts";
import { type BatchLine, type Code, type Context, readStatements } from "./lines.ts";
import { readUnchecked } from "./unchecked.ts";

export type AssembleOptions = {
  /** `manual` by default. */
  readonly dialect?: DialectName | undefined;
  readonly switches?: Partial<Switches<Switch>> | undefined;
  /** Names for the flags of `CATCH` and `CROAK`. */
  readonly flags?: ReadonlyMap<string, number> | undefined;
};

export type Assembly = {
  readonly code: Uint8Array;
  /** The source line of each instruction, by its offset in the code. */
  readonly lines: ReadonlyMap<number, number>;
  readonly warnings: readonly InputError[];
};

/** The most source, and the most bytecode, for one node. */
export const MAX_NODE_SIZE: number = 2 ** 20;

export const codeOf = (instruction: Instruction, line: number, on: On): Code => ({
  line,
  op: instruction.op,
  bytes: encode(instruction, on),
  selector: "selector" in instruction ? instruction.selector : undefined,
});

function* expandBatches(items: readonly (Code | BatchLine)[], on: On): Generator<Code> {
  let [menu, routes]: [Code[], Code[]] = [[], []];
  const isBatchLine = (index: number): boolean => items[index] !== undefined && "shows" in items[index];
  const staysInBatch = (index: number): boolean =>
    isBatchLine(index) || ((items[index] as Code)?.op === "MSEP" && isBatchLine(index + 1));
  for (const [index, item] of items.entries()) {
    if (!("shows" in item)) {
      if (staysInBatch(index)) menu.push(item);
      else yield item;
      continue;
    }
    const { line, shows, selector, label, target } = item;
    menu.push(codeOf({ op: shows, selector, label }, line, on));
    routes.push(codeOf({ op: "INCMP", selector, target }, line, on));
    if (staysInBatch(index + 1)) continue;
    yield* [...menu, codeOf({ op: "HALT" }, line, on), ...routes];
    if (!on.batchRepeats) [menu, routes] = [[], []];
  }
}

function* refuseDuplicates(codes: Iterable<Code>): Generator<Code> {
  const [entries, routes] = [new Map<string, number>(), new Map<string, number>()];
  let pageIsEmpty = false;
  for (const code of codes) {
    const { op, selector, line } = code;
    if (op === "MSEP" && pageIsEmpty) throw new InputError("no menu entry stands between this MSEP and the last", code);
    if (op === "MSEP" || op === "MOUT" || op === "HALT") pageIsEmpty = op === "MSEP";
    if (op === "HALT") for (const seen of [entries, routes]) seen.clear();
    if (selector !== undefined) {
      const seen = op === "INCMP" ? routes : entries;
      if (seen.has(selector)) {
        throw new InputError(`the selector ${excerpt(selector)} is already used on line ${seen.get(selector)}`, code);
      }
      seen.set(selector, line);
    }
    yield code;
  }
}

export function link(codes: Iterable<Code>): Omit<Assembly, "warnings"> {
  const bytes: number[] = [];
  const lines = new Map<number, number>();
  for (const code of codes) {
    lines.set(bytes.length, code.line);
    for (const byte of code.bytes) bytes.push(byte);
    if (bytes.length > MAX_NODE_SIZE) throw new InputError("the bytecode is larger than the limit of 1 MiB", code);
  }
  return { code: Uint8Array.from(bytes), lines };
}

/** Assembles one node, and keeps the line of each instruction. A `file` in the original's order gets its bytes. */
export function readAssembly(source: string | Uint8Array, options: AssembleOptions = {}, file?: string): Assembly {
  const { dialect = "manual", switches, flags } = options;
  const on = resolveSwitches(DIALECTS, dialect, switches);
  const warnings: InputError[] = [];
  const warn = (reason: string, { line }: Place): void => void warnings.push(new InputError(reason, { file, line }));
  const read = (): Assembly => {
    for (const [name, flag] of flags ?? []) {
      if (flag < FIRST_USER_FLAG) throw new InputError(`the flag ${excerpt(name)} has the reserved number ${flag}`);
    }
    const clean = sourceText(source, MAX_NODE_SIZE);
    const statements = readStatements(wellFormed(on.strictLayout && typeof source === "string" ? source : clean), on);
    const context: Context = { on, flags, followsOriginal: file !== undefined && on.swappedOperands, warn };
    const items = on.operandsUnchecked
      ? readUnchecked(statements, context)
      : statements.map((statement) => readChecked(statement, context));
    const codes = expandBatches(items, on);
    return { ...link(on.duplicatesAssemble ? codes : refuseDuplicates(codes)), warnings };
  };
  return file === undefined ? read() : readingAt({ file }, read);
}

/** Assembles one node. In `go-vise-0.3` it is as strict, and as careless, as the original. */
export const assemble = (source: string | Uint8Array, options?: AssembleOptions): Uint8Array =>
  readAssembly(source, options).code;
