import { parsePo } from "pofile-ts";
import { InputError } from "../../../spec/errors.ts";
import { excerpt, sourceText } from "../../text/decode.ts";

const MAX_CATALOGUE_SIZE = 4 * 2 ** 20;
const KEYWORD = /^(?:msg(?:id|id_plural|ctxt|str(?:\[\d+\])?)\s+)?/u;

/** The library passes over what it cannot read, which would lose a translation in silence. */
function checkLines(lines: readonly string[]): void {
  for (const [index, line] of lines.entries()) {
    const withoutEscapes = line.replace(KEYWORD, "").replace(/\\./gu, "");
    if (line === "" || line.startsWith("#") || /^"[^"]*"$/u.test(withoutEscapes)) continue;
    throw new InputError(`expected msgid, msgstr or quoted text, found ${excerpt(line)}`, { line: index + 1 });
  }
}

/** A `.po` file's translations. Empty, fuzzy and obsolete ones are left out, as gettext leaves them out. */
export function readGettext(source: string | Uint8Array): Map<string, string> {
  const lines = sourceText(source, MAX_CATALOGUE_SIZE)
    .split("\n")
    .map((line) => line.trim())
    .map((line) => (line.startsWith("#~") ? "" : line));
  checkLines(lines);
  // The library takes the first entry for the header, so it is given one of its own.
  const { items } = parsePo(`msgid ""\nmsgstr ""\n\n${lines.join("\n")}\n`);
  return new Map(
    items.flatMap(({ msgid, msgctxt, msgstr: [text], flags }) =>
      msgid && text && !msgctxt && !flags.fuzzy ? [[msgid, text]] : [],
    ),
  );
}
