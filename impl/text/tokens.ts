/** The words of our assembly languages, and of C as far as we read it. */
import { InputError, type Place } from "../../spec/errors.ts";
import { excerpt } from "./decode.ts";

export type Token = Place & {
  readonly kind: "name" | "number" | "string" | "character" | "symbol";
  /** As written, quotes included. */
  readonly text: string;
};

const WORD = /\s*(?:([A-Za-z_]\w*)|(\d\w*)|(["'])|(<<|>>|[<>=!]=|&&|\|\||\/\/|\S))/uy;

/** The position after the quote that closes the one at `open`, if the line has one. */
export function endOfQuote(text: string, open: number): number | undefined {
  for (let at = open + 1; at < text.length && text[at] !== "\n"; at += text[at] === "\\" ? 2 : 1) {
    if (text[at] === text[open]) return at + 1;
  }
  return undefined;
}

/** Splits one line into tokens, up to the first of `commentMarks`. A quote that is never closed is a symbol. */
export function tokenize(text: string, { file, line }: Place, commentMarks: readonly string[] = []): Token[] {
  const tokens: Token[] = [];
  const unclosed = new Set<string>();
  WORD.lastIndex = 0;
  for (let found = WORD.exec(text); found; found = WORD.exec(text)) {
    const [, name, number, quote, symbol] = found;
    const open = WORD.lastIndex - 1;
    const end = quote === undefined || unclosed.has(quote) ? undefined : endOfQuote(text, open);
    if (end !== undefined) {
      tokens.push({ kind: quote === '"' ? "string" : "character", text: text.slice(open, end), file, line });
      WORD.lastIndex = end;
      continue;
    }
    if (quote !== undefined) unclosed.add(quote);
    if (symbol !== undefined && commentMarks.includes(symbol)) break;
    const kind = name ? "name" : number ? "number" : "symbol";
    tokens.push({ kind, text: name ?? number ?? quote ?? symbol ?? "", file, line });
  }
  return tokens;
}

/** Splits a list at the commas that are outside brackets. A trailing comma adds nothing. */
export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [];
  let item: Token[] = [];
  let depth = 0;
  for (const token of tokens) {
    if (token.text === "(" || token.text === "{") depth++;
    if (token.text === ")" || token.text === "}") depth--;
    if (token.text !== "," || depth > 0) {
      item.push(token);
      continue;
    }
    if (item.length === 0) throw new InputError("nothing stands before this comma", token);
    items.push(item);
    item = [];
  }
  return item.length > 0 ? [...items, item] : items;
}

const ESCAPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    a: "\x07",
    b: "\b",
    f: "\f",
    n: "\n",
    r: "\r",
    t: "\t",
    v: "\v",
    "\\": "\\",
    '"': '"',
    "'": "'",
    "?": "?",
  }),
);

/** The text of a quoted token, with C's escapes. */
export function unquote(token: Token): string {
  const decode = (written: string, hex?: string, octal?: string, letter?: string): string => {
    const code = hex !== undefined ? Number.parseInt(hex, 16) : Number.parseInt(octal ?? "", 8);
    const character = code <= 0xff ? String.fromCharCode(code) : ESCAPES.get(letter ?? "");
    if (character === undefined) throw new InputError(`${excerpt(written)} is not a valid escape`, token);
    return character;
  };
  return token.text.slice(1, -1).replace(/\\(?:x([0-9a-fA-F]+)|([0-7]{1,3})|(.))/gsu, decode);
}

/** A literal for ASCII text that is valid in C and in our assembly. `??` is broken up, so that it starts no trigraph. */
export function quote(text: string): string {
  const encode = (character: string): string => {
    const letter = [...ESCAPES].find(([, meaning]) => meaning === character)?.[0];
    return `\\${letter ?? character.charCodeAt(0).toString(8).padStart(3, "0")}`;
  };
  return `"${text.replace(/[^ -~]|["\\]|(?<=\?)\?/gu, encode)}"`;
}
