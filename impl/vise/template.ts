import { byteLength } from "../../spec/vise/text.ts";

/** `symbol` is undefined for `{{.}}`, which lists every mapping. */
export type Slot = { readonly symbol: string | undefined; readonly hasField: boolean; readonly line: number };

/** `texts` has one more element than `slots`, and the two alternate. */
export type Template = {
  readonly texts: readonly string[];
  readonly slots: readonly Slot[];
  /** In `texts`. */
  readonly bytes: number;
};

export type BadTemplate = { readonly reason: string; readonly line: number };

const FIELDS = /\$?(?:\.[\p{L}_][\p{L}\p{Nd}_]*)+/uy;
const CONSTANT = /true|false|0|[1-9][0-9]{0,8}|"[^"\\\n]*"/uy;
/** Far more than a real action holds; it keeps the patterns above from recursing deeply. */
const MAX_ACTION_LENGTH = 4096;

const isSpace = (character: string | undefined): boolean =>
  character === " " || character === "\n" || character === "\t" || character === "\r";

function skipSpace(source: string, from: number): number {
  let at = from;
  while (isSpace(source[at])) at++;
  return at;
}

function matchAt(pattern: RegExp, source: string, at: number): string | undefined {
  pattern.lastIndex = 0;
  return pattern.exec(source.slice(at, at + MAX_ACTION_LENGTH))?.[0];
}

export function parseTemplate(source: string): Template | BadTemplate {
  const [texts, slots]: [string[], Slot[]] = [[], []];
  let [text, at, line, counted] = ["", 0, 1, 0];
  for (let open = source.indexOf("{{"); open >= 0; open = source.indexOf("{{", at)) {
    for (; counted < open; counted++) if (source[counted] === "\n") line++;
    const trims = source[open + 2] === "-" && isSpace(source[open + 3]);
    let end = open;
    while (trims && end > at && isSpace(source[end - 1])) end--;
    text += source.slice(at, end);
    at = open + (trims ? 4 : 2);

    if (source.startsWith("/*", at)) {
      const close = source.indexOf("*/", at + 2);
      if (close < 0) return { reason: "a comment is not closed", line };
      at = close + 2;
    } else {
      at = skipSpace(source, at);
      const fields = matchAt(FIELDS, source, at);
      const word = fields ?? (source[at] === "." || source[at] === "$" ? "." : matchAt(CONSTANT, source, at));
      if (word === undefined) return { reason: "expected {{.symbol}}", line };
      if (fields !== undefined || word === ".") {
        const [, symbol, field] = fields?.split(".") ?? [];
        slots.push({ symbol, hasField: field !== undefined, line });
        texts.push(text);
        text = "";
      } else text += word.replaceAll('"', "");
      const after = at + word.length;
      at = skipSpace(source, after);
      if (at > after && source[at] === "-") at--;
    }

    if (source.startsWith("}}", at)) at += 2;
    else if (isSpace(source[at]) && source.startsWith("-}}", at + 1)) at = skipSpace(source, at + 4);
    else return { reason: "expected }}", line };
  }
  texts.push(text + source.slice(at));
  return { texts, slots, bytes: byteLength(texts.join("")) };
}
