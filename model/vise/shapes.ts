/** `operandsUnchecked`: a line's bytes follow from its shape in words (W) and numbers (N), hardly from its mnemonic. */
import { match } from "ts-pattern";
import { MAX_NUMBER, MAX_STRING_SIZE, type MenuOp, type Mnemonic } from "../../spec/vise/app.ts";
import { mnemonicsOf, stringBytes } from "./bytecode.ts";
import {
  type Flags,
  flagDigits,
  isDigits,
  type Line,
  numberBytes,
  numberOf,
  type On,
  refuse,
  split,
} from "./source.ts";

/** An instruction with its operands' bytes, or a batch line. */
export type Piece =
  | { readonly op: Mnemonic; readonly bytes: readonly number[]; readonly selector?: string | undefined }
  | { readonly entry: MenuOp; readonly target: string; readonly selector: string; readonly label: string };

export const BATCH: ReadonlyMap<string, { readonly entry: MenuOp; readonly target: string }> = new Map([
  ["DOWN", { entry: "MOUT", target: "" }],
  ["UP", { entry: "MOUT", target: "_" }],
  ["NEXT", { entry: "MNEXT", target: ">" }],
  ["PREVIOUS", { entry: "MPREV", target: "<" }],
]);

type Shaped = {
  readonly mnemonic: string;
  readonly shape: string;
  readonly words: readonly string[];
  readonly numbers: readonly number[];
  /** The first number, as a selector. */
  readonly digits: string;
};

function withFlagNumber({ mnemonic, words }: Line, flags: Flags): Line {
  const at = ["CROAK", "CATCH"].indexOf(mnemonic);
  if (at < 0 || words.length === 0) return { mnemonic, words };
  const flag = flagDigits(words[at]?.text ?? refuse("VISE-ASM-CRASH"), flags);
  return { mnemonic, words: [...words.slice(0, at), { text: flag }, words[at + 1] ?? refuse("VISE-ASM-CRASH")] };
}

function shaped({ mnemonic, words }: Line, on: On): Shaped {
  const tokens = words.flatMap(({ text }) => (on.numericSelectors ? split(text, "\\d+|[a-z_*.^<>]\\w*") : [text]));
  const shape = tokens.map((token) => (isDigits(token) ? "N" : "W")).join("");
  if (!/^W?N?N?W?W?$/u.test(shape)) refuse("VISE-ASM-OPERANDS");
  const spelled = tokens.filter(isDigits);
  const numbers = spelled.map((digits, index) => numberOf(digits, index === 0 ? MAX_NUMBER : 255, on));
  const digits = String(on.numericSelectors ? numbers[0] : spelled[0]);
  return { mnemonic, shape, words: tokens.filter((token) => !isDigits(token)), numbers, digits };
}

const isTooLong = (word: string): boolean => word.length > MAX_STRING_SIZE;

function batchLine({ mnemonic, shape, words, digits }: Shaped, on: On): Piece {
  const [target, selector, label] = match(shape.replace("NN", "N"))
    .with("WW", () => ["", ...words])
    .with("NW", () => ["", digits, ...words])
    .with("WWW", "WNWW", () => words)
    .with("WNW", () => words.toSpliced(1, 0, digits))
    .otherwise(() => refuse("VISE-ASM-CRASH")) as [string, string, string];
  const batch = BATCH.get(mnemonic) ?? refuse("VISE-ASM-MNEMONIC");
  if (batch.target !== "" && target !== "") refuse("VISE-ASM-OPERANDS");
  if (!on.longSymbolDropped && words.some(isTooLong)) refuse("VISE-ASM-RANGE");
  return { entry: batch.entry, target: batch.target + target, selector, label };
}

function instruction(op: Mnemonic, { shape, words, numbers, digits }: Shaped, on: On): Piece {
  const [first, second] = words as [string, string];
  const [number = 0, byte = 0] = numbers;
  const string = (word: string): number[] => (isTooLong(word) ? refuse("VISE-ASM-RANGE") : stringBytes(word));
  const bare = (...bytes: readonly number[]): Piece => ({ op, bytes });
  const pair = (other: string, selector: string): Piece => ({
    op,
    bytes: [...string(other), ...string(selector)],
    selector,
  });
  return match(shape)
    .with("", () => bare())
    .with("W", () => (on.longSymbolDropped && isTooLong(first) ? bare() : bare(...string(first))))
    .with("WW", "WWW", () => (first === "*" && op !== "MOUT" ? pair(second, first) : pair(first, second)))
    .with("WN", () => (op === "LOAD" ? bare(...string(first), ...numberBytes(number)) : pair(first, digits)))
    .with("WNN", () => bare(...string(first), ...numberBytes(number), byte))
    .with("NN", () => bare(...numberBytes(number), byte))
    .with("WNW", "WNWW", "WNNW", "WNNWW", () => pair(first, op === "MOUT" ? second : digits))
    .otherwise(() => refuse("VISE-ASM-CRASH"));
}

export function piecesByShape(lines: readonly Line[], flags: Flags, on: On): Piece[] {
  if (flags !== undefined && lines.some(({ words }) => words.length > 3)) refuse("VISE-ASM-OPERANDS");
  return (flags === undefined ? lines : lines.map((line) => withFlagNumber(line, flags)))
    .map((line) => shaped(line, on))
    .map((line) => {
      const op = mnemonicsOf(on).find((known) => known === line.mnemonic);
      return op === undefined ? batchLine(line, on) : instruction(op, line, on);
    });
}
