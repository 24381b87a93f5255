/** spec/vise/assembly.md */
import { match } from "ts-pattern";
import { MAX_NUMBER, MAX_STRING_SIZE, type MenuOp, type Mnemonic, OPCODES } from "../../spec/vise/app.ts";
import type { RuleId } from "../../spec/vise/rules.ts";
import { FIRST_USER_FLAG } from "../../spec/vise/session.ts";
import { byteLength, wellFormed } from "../../spec/vise/text.ts";
import { mnemonicsOf, type Operand, operandsOf, stringBytes } from "./bytecode.ts";
import { BATCH, type Piece, piecesByShape } from "./shapes.ts";
import {
  type Flags,
  flagDigits,
  isDigits,
  type Line,
  numberBytes,
  numberOf,
  type On,
  Refusal,
  readLines,
  refuse,
  type Word,
} from "./source.ts";

export type Assembled = { readonly rules: readonly RuleId[] } & (
  | { readonly bytecode: readonly number[] }
  | { readonly error: "bad-source" | "fault" }
);

/** An instruction's bytes, with what the search for duplicates needs. */
type Emitted = Extract<Piece, { op: Mnemonic }>;

function stringOf(operand: Operand, { text, isQuoted }: Word, on: On): string {
  if (text === "" || byteLength(text) > MAX_STRING_SIZE) refuse("VISE-ASM-RANGE");
  const isLegal = match(operand)
    .with("target", () => /^(?:[_^.<>]|_catch|[a-zA-Z0-9]\w*)$/u.test(text))
    .with("selector", () => isQuoted || /^(?:\*$|\+?[a-zA-Z0-9])/u.test(text))
    .with("label", () => isQuoted || on.swappedOperands)
    .otherwise(() => isQuoted || /^\w+$/u.test(text));
  return isLegal ? text : refuse("VISE-ASM-NAME");
}

function operandBytes(operand: Operand, word: Word, flags: Flags, on: On): number[] {
  const number = (text: string, max: number): number =>
    isDigits(text) && !word.isQuoted ? numberOf(text, max, on) : refuse("VISE-ASM-OPERANDS");
  return match(operand)
    .with("target", "symbol", "selector", "label", () => stringBytes(stringOf(operand, word, on)))
    .with("flag", () => numberBytes(number(flagDigits(word.text, flags), MAX_NUMBER)))
    .with("size", () => {
      const size = number(word.text, MAX_NUMBER);
      return size === 0 && !on.swappedOperands ? [0] : numberBytes(size);
    })
    .with("mode", "max", "min", () => [number(word.text, 255)])
    .exhaustive();
}

function paired(operands: readonly Operand[], words: readonly Word[]): [Operand, Word][] {
  if (words.length !== operands.length) refuse("VISE-ASM-OPERANDS");
  return operands.map((operand, index) => [operand, words[index] as Word]);
}

function checkedPiece({ mnemonic, words }: Line, flags: Flags, on: On): Piece {
  const batch = BATCH.get(mnemonic);
  if (batch) {
    const pairs = paired(batch.target ? ["selector", "label"] : ["target", "selector", "label"], words);
    return { ...batch, ...Object.fromEntries(pairs.map(([name, word]) => [name, stringOf(name, word, on)])) } as Piece;
  }
  const op = mnemonicsOf(on).find((known) => known === mnemonic) ?? refuse("VISE-ASM-MNEMONIC");
  const operands = operandsOf(op, on);
  const lacksMode = operands.at(-1) === "mode" && words.length === operands.length - 1 && !on.modeZeroMeansClear;
  const pairs = paired(operands, lacksMode ? [...words, { text: "0" }] : words);
  const bytes = pairs.flatMap(([operand, word]) => operandBytes(operand, word, flags, on));
  const [selector] = pairs.filter(([name]) => name === "selector").map(([name, word]) => stringOf(name, word, on));
  return { op, bytes, selector };
}

function withSelector(op: MenuOp | "INCMP", selector: string, other: string, on: On): Emitted {
  const strings = on.swappedOperands ? [other, selector] : [selector, other];
  return { op, bytes: strings.flatMap(stringBytes), selector };
}

/** A run of batch lines becomes its menu, a `HALT`, and its routes. */
function expanded(run: readonly Piece[], on: On): Emitted[] {
  return [
    ...run.map((piece) => ("op" in piece ? piece : withSelector(piece.entry, piece.selector, piece.label, on))),
    { op: "HALT", bytes: [] },
    ...run.flatMap((piece) => ("op" in piece ? [] : [withSelector("INCMP", piece.selector, piece.target, on)])),
  ];
}

function withBatchesExpanded(pieces: readonly Piece[], on: On): Emitted[] {
  const isBatchLine = (piece: Piece | undefined): boolean => piece !== undefined && "entry" in piece;
  const isInRun = (piece: Piece | undefined, index: number): boolean =>
    isBatchLine(piece) || (isSeparator(piece) && isBatchLine(pieces[index + 1]));
  let run: readonly Piece[] = [];
  return pieces.flatMap((piece, index) => {
    if ("op" in piece && !isInRun(piece, index)) {
      if (!on.batchRepeats) run = [];
      return [piece];
    }
    run = [...run, piece];
    return isInRun(pieces[index + 1], index + 1) ? [] : expanded(run, on);
  });
}

const isSeparator = (piece: Piece | undefined): boolean => piece !== undefined && "op" in piece && piece.op === "MSEP";

function hasDuplicates(code: readonly Emitted[]): boolean {
  const [entries, routes] = [new Set<string>(), new Set<string>()];
  let pageIsEmpty = false;
  for (const { op, selector } of code) {
    if (op === "MSEP" && pageIsEmpty) return true;
    if (op === "MSEP" || op === "MOUT" || op === "HALT") pageIsEmpty = op === "MSEP";
    if (op === "HALT") for (const seen of [entries, routes]) seen.clear();
    if (selector === undefined) continue;
    const seen = op === "INCMP" ? routes : entries;
    if (seen.has(selector)) return true;
    seen.add(selector);
  }
  return false;
}

/** One node's source, as bytecode. */
export function assemble(source: string, on: On, flags?: Flags): Assembled {
  try {
    if (flags && [...flags.values()].some((flag) => flag < FIRST_USER_FLAG)) refuse("VISE-ASM-FLAG-NAME");
    const lines = readLines(wellFormed(source), on);
    const pieces = on.operandsUnchecked
      ? piecesByShape(lines, flags, on)
      : lines.map((line) => checkedPiece(line, flags, on));
    const code = withBatchesExpanded(pieces, on);
    if (!on.duplicatesAssemble && hasDuplicates(code)) refuse("VISE-ASM-DUPLICATE");
    return {
      rules: pieces.map((piece) => ("op" in piece ? "VISE-ASM-INSTRUCTION" : "VISE-ASM-BATCH")),
      bytecode: code.flatMap(({ op, bytes }) => [0, OPCODES[op], ...bytes]),
    };
  } catch (refusal) {
    if (!(refusal instanceof Refusal)) throw refusal;
    return { rules: [refusal.rule], error: refusal.rule === "VISE-ASM-CRASH" ? "fault" : "bad-source" };
  }
}
