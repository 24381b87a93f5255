/** What our assembly languages share: comments, labels, and constants. */
import { InputError } from "../../spec/errors.ts";
import { excerpt, sourceText } from "./decode.ts";
import { evaluate } from "./expression.ts";
import { type Token, tokenize } from "./tokens.ts";

/** A directive's `word` is its name without the dot. */
export type Statement = {
  readonly kind: "label" | "constant" | "directive" | "instruction";
  readonly word: Token;
  readonly operands: readonly Token[];
};

const COMMENT_MARKS: readonly string[] = [";", "#", "//"];

function statementsOfLine(tokens: readonly Token[]): Statement[] {
  const statements: Statement[] = [];
  let at = 0;
  for (let word = tokens[0]; word?.kind === "name" && tokens[at + 1]?.text === ":"; word = tokens[at]) {
    statements.push({ kind: "label", word, operands: [] });
    at += 2;
  }
  const [first, second] = [tokens[at], tokens[at + 1]];
  if (first === undefined) return statements;
  if (first.text === "." && second?.kind === "name") {
    statements.push({ kind: "directive", word: second, operands: tokens.slice(at + 2) });
  } else if (first.kind !== "name")
    throw new InputError(`expected an instruction, found ${excerpt(first.text)}`, first);
  else if (second?.text === "=") statements.push({ kind: "constant", word: first, operands: tokens.slice(at + 2) });
  else statements.push({ kind: "instruction", word: first, operands: tokens.slice(at + 1) });
  return statements;
}

/** Reads lines of the forms `label:`, `NAME = value`, `.directive operands` and `MNEMONIC operands`. */
export function readStatements(source: string | Uint8Array): Statement[] {
  return sourceText(source)
    .split("\n")
    .flatMap((text, index) => statementsOfLine(tokenize(text, { line: index + 1 }, COMMENT_MARKS)));
}

/** Named values. A constant may use the names that are defined above it. */
export class Constants {
  readonly #values = new Map<string, bigint>();

  /** `given` holds constants from outside the source, as `-D` passes them. */
  constructor(given: Readonly<Record<string, string>> = {}) {
    for (const [name, text] of Object.entries(given)) {
      const place = { file: `-D ${name}` };
      this.#values.set(name, evaluate(tokenize(text, place), this, place));
    }
  }

  define(name: Token, value: bigint): void {
    if (this.#values.has(name.text)) throw new InputError(`${excerpt(name.text)} is already defined`, name);
    this.#values.set(name.text, value);
  }

  lookUp(name: Token): bigint {
    const value = this.#values.get(name.text);
    if (value === undefined) throw new InputError(`${excerpt(name.text)} is not defined`, name);
    return value;
  }

  /** The value of a statement's operands, read as one expression. */
  evaluate({ word, operands }: Pick<Statement, "word" | "operands">): bigint {
    return evaluate(operands, this, word);
  }
}
