/** As much of C's preprocessor as headers of constants need: comments, object-like macros and conditionals. */
import { InputError, readingAt } from "../../../spec/errors.ts";
import { asciiSourceText, excerpt } from "../../text/decode.ts";
import { evaluate } from "../../text/expression.ts";
import { endOfQuote, type Token, tokenize } from "../../text/tokens.ts";

/** Macros can double at each level, so the tokens that they may produce are limited. */
const MAX_EXPANDED_TOKENS = 1_000_000;
const MAX_MACRO_DEPTH = 400;

/** A token, with the outermost macro that it came from. */
export type CToken = Token & { readonly macro?: string };
type Line = { readonly text: string; readonly line: number };
/** `waiting`: no branch has been taken yet. `done`: one has, or the whole conditional is being skipped. */
type Conditional = { state: "active" | "waiting" | "done"; readonly opener: Token };

/** Joins continued lines and removes comments. */
function logicalLines(text: string): Line[] {
  const lines: Line[] = [];
  const special = /\\\n|\n|\/\*|\/\/(?:[^\n\\]|\\\n?){0,10000}|["']/gu;
  let current = "";
  let [from, line, firstLine] = [0, 1, 1];
  let quotesCloseFrom = 0;
  for (let found = special.exec(text); found; found = special.exec(text)) {
    const [mark] = found;
    if (mark === '"' || mark === "'") {
      const end = found.index < quotesCloseFrom ? undefined : endOfQuote(text, found.index);
      if (end === undefined && found.index >= quotesCloseFrom) quotesCloseFrom = text.indexOf("\n", found.index) >>> 0;
      special.lastIndex = end ?? special.lastIndex;
      continue;
    }
    if (mark === "/*") {
      special.lastIndex = text.indexOf("*/", special.lastIndex) + 2;
      if (special.lastIndex === 1) throw new InputError("a comment is not closed", { line });
    }
    current += text.slice(from, found.index).replaceAll("\\\n", "") + (mark === "\\\n" ? "" : " ");
    line += text.slice(from, special.lastIndex).split("\n").length - 1;
    from = special.lastIndex;
    if (mark === "\n") {
      lines.push({ text: current, line: firstLine });
      current = "";
    }
    if (mark === "\n" || (mark === "/*" && !/\S/u.test(current.slice(0, 200)))) firstLine = line;
  }
  lines.push({ text: current + text.slice(from), line: firstLine });
  return lines;
}

export class Preprocessor {
  /** A macro with parameters has no body here: it counts as defined, and is never expanded. */
  readonly #macros = new Map<string, readonly Token[] | undefined>();
  readonly #keep: ReadonlySet<string>;
  #budget = MAX_EXPANDED_TOKENS;

  /** Names in `keep` stay as they are, even if a header defines them. */
  constructor(keep: Iterable<string>, defines: Readonly<Record<string, string>>) {
    this.#keep = new Set(keep);
    for (const [name, text] of Object.entries(defines)) this.#macros.set(name, tokenize(text, { file: `-D ${name}` }));
  }

  get macroNames(): string[] {
    return [...this.#macros.keys()];
  }

  /** The tokens of a file that are neither directives nor skipped, with macros expanded. `#include` is passed over. */
  read(source: string | Uint8Array, file: string | undefined): CToken[] {
    const output: CToken[] = [];
    const open: Conditional[] = [];
    for (const { text, line } of readingAt({ file }, () => logicalLines(asciiSourceText(source)))) {
      const tokens = tokenize(text, { file, line });
      const [hash, directive] = tokens;
      const active = (open.at(-1)?.state ?? "active") === "active";
      if (hash?.text !== "#") {
        if (active) for (const token of tokens) this.#expand(token, token, [], output);
      } else if (directive && !this.#conditional(directive, tokens.slice(2), open, active) && active) {
        this.#define(directive, tokens.slice(2), text);
      }
    }
    const unclosed = open.at(-1)?.opener;
    if (unclosed) throw new InputError(`#${unclosed.text} has no #endif; is the file cut short?`, unclosed);
    return output;
  }

  expand(tokens: readonly Token[]): CToken[] {
    const output: CToken[] = [];
    for (const token of tokens) this.#expand(token, token, [], output);
    return output;
  }

  #expand(token: Token, use: Token, within: readonly string[], output: CToken[]): void {
    const body = this.#keep.has(token.text) || within.includes(token.text) ? undefined : this.#macros.get(token.text);
    if (within.length > 0 && --this.#budget < 0) throw new InputError("the macros expand to too much text", use);
    if (within.length > MAX_MACRO_DEPTH) throw new InputError("the macros are nested too deeply", use);
    if (body === undefined) {
      const { kind, text } = token;
      output.push(within.length === 0 ? token : { kind, text, file: use.file, line: use.line, macro: use.text });
      return;
    }
    const deeper = [...within, token.text];
    for (const inner of body) this.#expand(inner, use, deeper, output);
  }

  #define(directive: Token, [name, ...body]: readonly Token[], text: string): void {
    if (directive.text === "error") throw new InputError(`the header stops with ${excerpt(text.trim())}`, directive);
    if (directive.text !== "define" && directive.text !== "undef") return;
    if (name?.kind !== "name") throw new InputError(`#${directive.text} needs a name`, directive);
    if (directive.text === "undef") this.#macros.delete(name.text);
    else this.#macros.set(name.text, /^\s*#\s*define\s+\w+\(/u.test(text) ? undefined : body);
  }

  /** Follows a conditional directive, and says whether it was one. */
  #conditional(directive: Token, operands: readonly Token[], open: Conditional[], active: boolean): boolean {
    const branch = (): Conditional["state"] => (this.#holds(directive, operands) ? "active" : "waiting");
    if (["if", "ifdef", "ifndef"].includes(directive.text)) {
      open.push({ state: active ? branch() : "done", opener: directive });
      return true;
    }
    if (!["elif", "else", "endif"].includes(directive.text)) return false;
    const innermost = open.at(-1);
    if (innermost === undefined) throw new InputError(`#${directive.text} has no #if`, directive);
    if (directive.text === "endif") open.pop();
    else innermost.state = innermost.state === "waiting" ? branch() : "done";
    return true;
  }

  #holds(directive: Token, operands: readonly Token[]): boolean {
    if (directive.text === "else") return true;
    if (directive.text === "ifdef" || directive.text === "ifndef") {
      return this.#macros.has(operands[0]?.text ?? "") === (directive.text === "ifdef");
    }
    // `defined X` and `defined(X)` become a plain or a bracketed 0 or 1.
    const settled = operands.flatMap((token, at): Token[] => {
      if (token.text === "defined") return [];
      const asked = operands[operands[at - 1]?.text === "(" ? at - 2 : at - 1]?.text === "defined";
      if (!asked || token.kind !== "name") return [token];
      return [{ ...token, kind: "number", text: this.#macros.has(token.text) ? "1" : "0" }];
    });
    return evaluate(this.expand(settled), { lookUp: () => 0n, octal: true }, directive) !== 0n;
  }
}
