/** Lines and words, as spec/vise/assembly.md has them. */
import type { Switches } from "../../spec/dialect.ts";
import type { Switch } from "../../spec/vise/dialects.ts";
import type { RuleId } from "../../spec/vise/rules.ts";

export type On = Switches<Switch>;
export type Flags = ReadonlyMap<string, number> | undefined;

export type Word = { readonly text: string; readonly isQuoted?: true };
export type Line = { readonly mnemonic: string; readonly words: readonly Word[] };

type Groups = RegExpExecArray & readonly [string, string, string];

/** Ends an assembly. It never leaves the model. */
export class Refusal {
  readonly rule: RuleId;

  constructor(rule: RuleId) {
    this.rule = rule;
  }
}

export function refuse(rule: RuleId): never {
  throw new Refusal(rule);
}

const QUOTED = String.raw`"(?:[^"\\\r\n]|\\["'\\n])*"|'(?:[^'\\\r\n]|\\["'\\n])*'`;
const QUOTED_OR_COMMENT = new RegExp(`(${QUOTED})|#[^\\n]*`, "gu");

export const isDigits = (text: string): boolean => /^\d+$/u.test(text);

function textLines(source: string, { strictLayout }: On): string[] {
  const text = strictLayout ? source : source.replace(/^\ufeff/u, "").replaceAll("\r", "\n");
  const lines = text.replace(QUOTED_OR_COMMENT, (_, quoted) => quoted ?? " ").split(/[\r\n]/u);
  const hasWords = (line: string): boolean => /[^ \t]/u.test(line);
  const isAllowed = (line: string, index: number): boolean =>
    index === lines.length - 1 ? !hasWords(line) : hasWords(line) || (line === "" && index > 0);
  if (strictLayout && !lines.every(isAllowed)) refuse("VISE-ASM-LAYOUT");
  return lines.filter(hasWords);
}

/** Splits text into the words that `pattern` matches. Only blanks may be left over. */
export function split(text: string, pattern: string): string[] {
  const word = new RegExp(pattern, "gu");
  if (/[^ \t]/u.test(text.replace(word, ""))) refuse("VISE-ASM-WORD");
  return text.match(word) ?? [];
}

function wordOf(text: string): Word {
  if (!`"'`.includes(text.charAt(0))) return { text };
  return {
    text: text.slice(1, -1).replace(/\\(.)/gu, (_, letter) => (letter === "n" ? "\n" : letter)),
    isQuoted: true,
  };
}

export const readLines = (source: string, on: On): Line[] =>
  textLines(source, on).map((line) => {
    const [, mnemonic, rest] = (/^[ \t]*([A-Za-z]+)([ \t].*|)$/su.exec(line) ?? refuse("VISE-ASM-WORD")) as Groups;
    if (on.strictLayout && /[a-z]/u.test(mnemonic)) refuse("VISE-ASM-WORD");
    const words = split(rest, on.operandsUnchecked ? "[a-z0-9_*.^<>]\\w*" : `${QUOTED}|[^ \\t"']+`);
    return { mnemonic: mnemonic.toUpperCase(), words: words.map(wordOf) };
  });

export function numberOf(digits: string, max: number, { numericSelectors }: On): number {
  const value = Number(numericSelectors && digits.startsWith("0") ? `0o${digits}` : digits);
  return value <= max ? value : refuse("VISE-ASM-RANGE");
}

export const flagDigits = (text: string, flags: Flags): string =>
  isDigits(text) ? text : String(flags?.get(text) ?? refuse("VISE-ASM-FLAG-NAME"));

export function numberBytes(value: number): number[] {
  const digits = (rest: number): number[] => (rest < 256 ? [rest] : [...digits(Math.floor(rest / 256)), rest % 256]);
  return [digits(value).length, ...digits(value)];
}
