/** Splits vise source into statements, and holds what both ways of reading their operands share. */
import { InputError, type Place } from "../../../spec/errors.ts";
import type { MenuOp, Mnemonic } from "../../../spec/vise/app.ts";
import { excerpt } from "../../text/decode.ts";
import type { On } from "../format.ts";

export type Token = { readonly text: string; readonly quoted: boolean };
export type Statement = { readonly line: number; readonly mnemonic: string; readonly operands: readonly Token[] };

/** One instruction with its opcode, ready to be written. */
export type Code = {
  readonly line: number;
  readonly op: Mnemonic;
  readonly bytes: readonly number[];
  readonly selector?: string | undefined;
};

export type BatchLine = {
  readonly line: number;
  readonly shows: MenuOp;
  readonly target: string;
  readonly selector: string;
  readonly label: string;
};

export type Context = {
  readonly on: On;
  readonly flags: ReadonlyMap<string, number> | undefined;
  /** Checked operands still give the bytes that the original's assembler would. */
  readonly followsOriginal: boolean;
  readonly warn: (reason: string, place: Place) => void;
};

/** `DOWN` names its own target. */
export const BATCHES: Readonly<Record<string, readonly [shows: MenuOp, target?: string]>> = {
  DOWN: ["MOUT"],
  UP: ["MOUT", "_"],
  NEXT: ["MNEXT", ">"],
  PREVIOUS: ["MPREV", "<"],
};

/** Source on which the original's assembler crashes, where it refuses other source. */
export class CrashingSource extends InputError {}

export const DIGITS: RegExp = /^[0-9]+$/u;

export function readNumber(digits: string, max: number, on: On, place: Place): number {
  const radix = on.numericSelectors && digits[0] === "0" ? 8 : 10;
  if (radix === 8 && /[89]/u.test(digits))
    throw new InputError(`${excerpt(digits)} starts with 0, so it must be octal`, place);
  const value = Number.parseInt(digits, radix);
  if (value > max) throw new InputError(`${excerpt(digits)} is larger than ${max}`, place);
  return value;
}

export function flagNumber(name: string, { flags }: Context, place: Place): string {
  if (DIGITS.test(name)) return name;
  const flag = flags?.get(name);
  if (flag !== undefined) return String(flag);
  throw new InputError(`no flag is named ${excerpt(name)}${flags ? "" : "; names need the app's flag file"}`, place);
}

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", '"': '"', "'": "'", "\\": "\\" };

/** Reads from the opening quote, and gives the text and the position after the closing one. */
function readQuoted(source: string, start: number, place: Place): readonly [string, number] {
  let text = "";
  for (let at = start + 1; at < source.length && source[at] !== "\n" && source[at] !== "\r"; at++) {
    if (source[at] === source[start]) return [text, at + 1];
    const character = source[at] === "\\" ? ESCAPES[source[++at] ?? ""] : source[at];
    if (character === undefined)
      throw new InputError("a backslash must be followed by n, a quote or a backslash", place);
    text += character;
  }
  throw new InputError("a quote is not closed", place);
}

function statementOf([first, ...operands]: readonly Token[], spaced: boolean, line: number, on: On): Statement {
  const { text, quoted } = first as Token;
  if (quoted || !spaced || !(on.strictLayout ? /^[A-Z]+$/u : /^[A-Za-z]+$/u).test(text)) {
    throw new InputError(`expected an instruction, found ${excerpt(text)}`, { line });
  }
  return { line, mnemonic: text.toUpperCase(), operands };
}

export function readStatements(source: string, on: On): Statement[] {
  const statements: Statement[] = [];
  const [bare, comment] = [/[^ \t\r\n"'#]+/uy, on.strictLayout ? /#[^\n]*/uy : /#[^\r\n]*/uy];
  const endOf = (pattern: RegExp, from: number): number => {
    pattern.lastIndex = from;
    pattern.test(source);
    return pattern.lastIndex;
  };
  let [line, lineStart, spaced] = [1, 0, true];
  let tokens: Token[] = [];
  for (let at = 0; at < source.length; ) {
    const character = source[at];
    if (character === " " || character === "\t") at++;
    else if (character === "#") at = endOf(comment, at);
    else if (character === "\n" || character === "\r") {
      if (tokens.length > 0) statements.push(statementOf(tokens, spaced, line, on));
      else if (on.strictLayout && (at > lineStart || at === 0)) {
        throw new InputError("a line of blanks or of only a comment is not allowed here", { line });
      }
      if (character === "\n" || source[at + 1] !== "\n") line++;
      [tokens, spaced, lineStart] = [[], true, ++at];
    } else if (character === '"' || character === "'") {
      if (tokens.length === 1 && !/[ \t]/u.test(source[at - 1] as string)) spaced = false;
      const [text, end] = readQuoted(source, at, { line });
      tokens.push({ text, quoted: true });
      at = end;
    } else {
      const end = endOf(bare, at);
      tokens.push({ text: source.slice(at, end), quoted: false });
      at = end;
    }
  }
  if (tokens.length === 0) return statements;
  if (on.strictLayout) throw new InputError("the last line has no newline", { line });
  statements.push(statementOf(tokens, spaced, line, on));
  return statements;
}
