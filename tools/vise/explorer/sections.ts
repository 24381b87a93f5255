/**
 * Several named texts in one box. A line `[name]` starts each, and blank lines may follow it. Where that cannot hold a
 * name or a text exactly, they are JSON strings: `["odd name"] "text\n"`.
 */
import { excerpt, sourceText } from "../../../impl/text/decode.ts";
import { InputError } from "../../../spec/errors.ts";

/** `inline` says that the text stands on the line of its name, which is `line`. */
export type Section = { readonly text: string; readonly inline: boolean; readonly line: number };

const HEADING = /^\[(?:([^\s"\]]+)|("(?:\\.|[^"\\])*"))\](?:[ \t]+(".*"))?[ \t]*$/su;

export function readString(json: string, line: number): string {
  try {
    return JSON.parse(json);
  } catch {
    throw new InputError(`${excerpt(json)} is not a JSON string`, { line });
  }
}

/** Text above the first name belongs to `root`. */
export function readSections(source: string): Map<string, Section> {
  const lines = sourceText(source).split("\n");
  const headings = lines.flatMap((text, index) => (HEADING.test(text) ? [index] : []));
  const between = (from: number, to: number | undefined): string => lines.slice(from, to).join("\n").trimEnd();
  const opening = between(0, headings[0]);
  const sections = new Map<string, Section>(
    /^\s*[^#\s]/mu.test(opening) ? [["root", { text: opening, inline: false, line: 0 }]] : [],
  );
  for (const [position, index] of headings.entries()) {
    const line = index + 1;
    const [, bare, quoted = "", value] = HEADING.exec(lines[index] as string) ?? [];
    const name = bare ?? readString(quoted, line);
    const below = between(line, headings[position + 1]);
    if (sections.has(name)) throw new InputError(`${excerpt(name)} is already defined`, { line });
    if (value !== undefined && below !== "")
      throw new InputError("this name has a text both beside it and below it", { line });
    sections.set(name, {
      text: value === undefined ? below : readString(value, line),
      inline: value !== undefined,
      line,
    });
  }
  return sections;
}

export const fitsBelow = (text: string): boolean =>
  text === text.trimEnd() && !/^\[|[^\P{C}\n]|\u2028|\u2029/mu.test(text);

export function writeSection(name: string, text: string, inline: boolean = !fitsBelow(text)): string {
  const heading = `[${/^\w+$/u.test(name) ? name : JSON.stringify(name)}]`;
  return inline ? `${heading} ${JSON.stringify(text)}\n` : `${heading}\n${text}\n`;
}

/** One input to a line. A line that starts with a quote is a JSON string. */
export const readInputs = (text: string): string[] =>
  sourceText(text)
    .split("\n")
    .map((input, index) => (input.startsWith('"') ? readString(input, index + 1) : input));

export const writeInputs = (inputs: readonly string[]): string =>
  inputs.map((input) => (/^"|\p{C}/u.test(input) ? JSON.stringify(input) : input)).join("\n");
