/** HIF's assembly language, which docs/hif.md describes. */
import { InputError } from "../../spec/errors.ts";
import { isBareOp, MAX_INDEX, MNEMONICS, type Mnemonic, maxOperand } from "../../spec/hif/operation.ts";
import { Constants, readStatements, type Statement } from "../text/assembly.ts";
import { excerpt, MAX_SOURCE_SIZE } from "../text/decode.ts";
import { inRange } from "../text/expression.ts";
import { splitAtCommas, type Token } from "../text/tokens.ts";
import { operationBytes } from "./operations.ts";

export type AssembleOptions = {
  /** The names of the functions, by index, for `Call name`. A name that the source defines itself wins. */
  readonly functions?: readonly string[] | undefined;
  /** Constants from outside the source, as expressions. */
  readonly defines?: Readonly<Record<string, string>> | undefined;
};

/** A program, with the line that each offset at which something starts came from. */
export type Source = { readonly text: Uint8Array; readonly lines: ReadonlyMap<number, number> };

const BY_NAME: ReadonlyMap<string, Mnemonic> = new Map(MNEMONICS.map((op) => [op.toLowerCase(), op]));

/** Lets operations be written as Rust prints them: `Call(TargetFunction(3)),`. */
function withoutRustSyntax(statement: Statement): Statement {
  if (statement.kind !== "instruction") return statement;
  const operands = statement.operands.filter(({ text }, index, all) =>
    text === "," ? index < all.length - 1 : !(/^Target(?:Function)?$/u.test(text) && all[index + 1]?.text === "("),
  );
  return { ...statement, operands };
}

function constantsOf(statements: readonly Statement[], { functions = [], defines = {} }: AssembleOptions): Constants {
  const ofKind = (wanted: Statement["kind"]): Statement[] => statements.filter(({ kind }) => kind === wanted);
  const own = new Set([...ofKind("constant"), ...ofKind("label")].map(({ word }) => word.text));
  const named = functions.map((name, index) => [name, String(index)] as const).filter(([name]) => !own.has(name));
  const constants = new Constants({ ...Object.fromEntries(named.reverse()), ...defines });
  for (const constant of ofKind("constant")) constants.define(constant.word, constants.evaluate(constant));

  // Each `name:` gets the lowest number that no `Label` with a number of its own uses.
  const labels = new Set(ofKind("label").map(({ word }) => word.text));
  const numbered = ofKind("instruction").filter(
    ({ word, operands }) =>
      word.text.toLowerCase() === "label" && operands.length > 0 && !operands.some(({ text }) => labels.has(text)),
  );
  const taken = new Set(numbered.map((statement) => constants.evaluate(statement)));
  let free = 0n;
  for (const { word } of ofKind("label")) {
    while (taken.has(free)) free++;
    if (free > MAX_INDEX) throw new InputError(`a program can have at most ${MAX_INDEX + 1} labels`, word);
    constants.define(word, free++);
  }
  return constants;
}

/** The bytes of a statement, or a number of zeros. */
function bytesOf({ kind, word, operands }: Statement, constants: Constants): number[] | number {
  const name = word.text.toLowerCase();
  const value = (what: string, max: number, tokens: readonly Token[] = operands): number =>
    inRange(what, constants.evaluate({ word, operands: tokens }), 0, max, word);
  if (kind === "constant") return 0;
  if (kind === "label") return operationBytes({ op: "Label", operand: Number(constants.lookUp(word)) });
  if (kind === "directive") {
    if (name === "zeros") return value("the number of zeros", MAX_SOURCE_SIZE);
    if (name === "bytes") return splitAtCommas(operands).map((tokens) => value("a byte", 0xff, tokens));
    throw new InputError(`${excerpt(`.${word.text}`)} is not a directive; there are .bytes and .zeros`, word);
  }
  const op = BY_NAME.get(name);
  if (op === undefined) throw new InputError(`${excerpt(word.text)} is not an operation`, word);
  if (isBareOp(op) !== (operands.length === 0)) {
    throw new InputError(`${op} ${isBareOp(op) ? "takes no" : "needs an"} operand`, word);
  }
  return operationBytes(isBareOp(op) ? { op } : { op, operand: value(`the operand of ${op}`, maxOperand(op)) });
}

/** Assembles, and keeps the lines that tools need to point back at the source. */
export function readAssembly(source: string | Uint8Array, options: AssembleOptions = {}): Source {
  const statements = readStatements(source).map(withoutRustSyntax);
  const constants = constantsOf(statements, options);
  const lines = new Map<number, number>();
  const pieces: (readonly [offset: number, bytes: number[]])[] = [];
  let length = 0;
  for (const statement of statements) {
    const bytes = bytesOf(statement, constants);
    if (bytes !== 0) lines.set(length, statement.word.line ?? 0);
    if (typeof bytes !== "number") pieces.push([length, bytes]);
    length += typeof bytes === "number" ? bytes : bytes.length;
    if (length > MAX_SOURCE_SIZE) {
      throw new InputError(`the text is larger than the limit of ${MAX_SOURCE_SIZE / 2 ** 20} MiB`, statement.word);
    }
  }
  const text = new Uint8Array(length);
  for (const [offset, bytes] of pieces) text.set(bytes, offset);
  return { text, lines };
}

export const assemble = (source: string | Uint8Array, options?: AssembleOptions): Uint8Array =>
  readAssembly(source, options).text;
