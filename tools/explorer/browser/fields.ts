/** Reading and writing the boxes of the editor. */
import { Constants, readStatements } from "../../../impl/text/assembly.ts";
import { excerpt } from "../../../impl/text/decode.ts";
import { inRange } from "../../../impl/text/expression.ts";
import { toHex } from "../../../spec/bytes.ts";
import { InputError, readingAt } from "../../../spec/errors.ts";
import type { Field, Texts } from "./view.ts";
import { listed } from "./words.ts";

/** Reads one field, and names it in any error. */
export const readField = <T>(texts: Texts, { name, label }: Field, read: (text: string) => T): T =>
  readingAt({ file: label }, () => read(texts[name] ?? ""));

export function readChoice<Choice extends string>(
  texts: Texts,
  field: Field & { readonly choices: readonly Choice[] },
): Choice {
  return readField(texts, field, (text) => {
    const choice = text === "" ? field.choices[0] : field.choices.find((known) => known === text);
    if (choice === undefined) throw new InputError(`${excerpt(text)} is not one of ${listed(field.choices)}`);
    return choice as Choice;
  });
}

/** Reads lines of the form `name = number`. `maxima` has the names, and the greatest value of each. */
export function readSettings<Name extends string>(
  text: string,
  maxima: Readonly<Record<Name, number>>,
): Partial<Record<Name, number>> {
  const settings: Partial<Record<Name, number>> = {};
  for (const statement of readStatements(text)) {
    const { kind, word } = statement;
    const name = word.text as Name;
    if (kind !== "constant" || !Object.hasOwn(maxima, name)) {
      throw new InputError(`expected name = number; the names are ${listed(Object.keys(maxima))}`, word);
    }
    settings[name] = inRange(name, new Constants().evaluate(statement), 0, maxima[name], word);
  }
  return settings;
}

export const settingLines = (settings: Readonly<Record<string, number | undefined>>): string =>
  Object.entries(settings)
    .flatMap(([name, value]) => (value === undefined ? [] : [`${name} = ${value}`]))
    .join("\n");

/** Bytes, eight to a line. */
export const hexLines = (bytes: Iterable<number>): string =>
  (toHex(bytes).match(/.{1,16}/gu) ?? []).map((line) => line.replace(/..(?!$)/gu, "$& ")).join("\n");

/** Assembly with its `.dialect` line left blank, so that the editor's own choice decides. */
export const withoutDialect = (source: string): string => source.replace(/^[ \t]*\.dialect\b.*/gimu, "");

/** A `.dialect` line is checked against the dialect that the source is written in, and does not bind the other. */
export const sourceFor = (source: string, written: string, dialect: string): string =>
  dialect === written ? source : withoutDialect(source);
