/** Reads BCI assembly into items, whose operands are worked out once the labels have their addresses. */
import { type DialectName, isDialectName } from "../../../spec/bci/dialects.ts";
import type { Instruction, MicroOp } from "../../../spec/bci/program.ts";
import { InputError } from "../../../spec/errors.ts";
import { excerpt, sourceText } from "../../text/decode.ts";
import { endOfQuote, splitAtCommas, type Token, tokenize, unquote } from "../../text/tokens.ts";
import { fitsLastSlot } from "../instruction.ts";
import { micro, pack } from "../sequences.ts";
import { API_FORMS, isMicroOp, WORDS } from "./words.ts";

export type Expression = readonly Token[];

export type Item = { readonly line: number } & (
  | { readonly kind: "label"; readonly name: Token }
  | { readonly kind: "constant"; readonly name: Token; readonly value: Expression }
  | { readonly kind: "instruction"; readonly instruction: Instruction }
  | { readonly kind: "operation"; readonly op: string; readonly operand: Expression }
  | { readonly kind: "org"; readonly address: Expression }
  | { readonly kind: "text"; readonly cell: Expression | number }
);

export type Parsed = {
  readonly items: readonly Item[];
  readonly dialect?: { name: DialectName; line: number } | undefined;
};

/** The rest of the line is the operand of these. */
const OPERATIONS: readonly string[] = [
  ...["lit", "call", "jump", "if", "-if", "bran", "next", "pfx", "ax", "by", "py", "zoo"],
  ...API_FORMS.keys(),
];
const COMMENT_MARKS: readonly string[] = [";", "#", "//", "\\"];
const LABEL = /\s*([A-Za-z_]\w*)\s*:/uy;
const CONSTANT = /\s*([A-Za-z_]\w*)\s*=/uy;
const WORD = /\s*([{}';#\\]|\/\/|[^\s{};#]+)/uy;
/** Far more than fits a flash, so that a huge source is refused before it takes long. */
const MAX_ITEMS = 1 << 20;

class Parser {
  readonly items: Item[] = [];
  dialect: Parsed["dialect"];
  /** Micro-ops that wait to be packed, and the line of the first. */
  #loose: MicroOp[] = [];
  #looseLine = 0;
  #text = "";
  #at = 0;
  #line = 0;

  #fail(reason: string): never {
    throw new InputError(reason, { line: this.#line });
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.#text)?.[1];
    if (found !== undefined) this.#at = pattern.lastIndex;
    return found;
  }

  #tokens(text: string): Token[] {
    return tokenize(text, { line: this.#line }, COMMENT_MARKS);
  }

  #rest(): Token[] {
    const tokens = this.#tokens(this.#text.slice(this.#at));
    this.#at = this.#text.length;
    return tokens;
  }

  flush(returns: boolean = false): void {
    const line = this.#loose.length > 0 ? this.#looseLine : this.#line;
    for (const instruction of pack(this.#loose, returns)) this.items.push({ kind: "instruction", instruction, line });
    this.#loose = [];
  }

  #add(item: Item): void {
    this.flush();
    if (this.items.push(item) > MAX_ITEMS) this.#fail(`a source can have at most ${MAX_ITEMS} items`);
  }

  line(text: string, line: number): void {
    [this.#text, this.#at, this.#line] = [text, 0, line];
    const named = (name: string): Token => ({ kind: "name", text: name, line });
    for (let name = this.#match(LABEL); name; name = this.#match(LABEL))
      this.#add({ kind: "label", name: named(name), line });
    const constant = this.#match(CONSTANT);
    if (constant) this.items.push({ kind: "constant", name: named(constant), value: this.#rest(), line });
    for (let word = this.#match(WORD), first = true; word; word = this.#match(WORD), first = false) {
      // Someone who knows Forth may write this for a return.
      if (word === ";" && !first && text.slice(this.#at).trim() === "")
        this.#fail('";" starts a comment; write "ret" to return');
      if (COMMENT_MARKS.includes(word)) return;
      this.#word(word);
    }
  }

  #word(written: string): void {
    const word = written.toLowerCase();
    const line = this.#line;
    const whole = WORDS.get(word);
    if (word === "unext") this.#fail("unext goes back to the first slot, so write its instruction out: { 2* unext }");
    if (isMicroOp(word)) {
      if (this.#loose.push(word) === 1) this.#looseLine = line;
      if (this.#loose.length > MAX_ITEMS) this.#fail(`a source can have at most ${MAX_ITEMS} items`);
    } else if (word === "ret") this.flush(true);
    else if (word === "{") this.#add({ kind: "instruction", instruction: this.#slots(), line });
    else if (whole) this.#add({ kind: "instruction", instruction: whole, line });
    else if (OPERATIONS.includes(word)) this.#add({ kind: "operation", op: word, operand: this.#rest(), line });
    else if (word.startsWith(".")) this.#directive(word);
    else if (word === "'") this.#add({ kind: "operation", op: "lit", operand: this.#character(), line });
    else if (/^-?\d/u.test(word)) this.#add({ kind: "operation", op: "lit", operand: this.#tokens(word), line });
    else if (/^[a-z_]\w*$/u.test(word))
      this.#fail(`unknown instruction ${excerpt(written)}; a name needs call or lit before it`);
    else this.#fail(`unknown instruction ${excerpt(written)}`);
  }

  #character(): Token[] {
    const open = this.#at - 1;
    this.#at = endOfQuote(this.#text, open) ?? this.#fail("a character is not closed");
    return this.#tokens(this.#text.slice(open, this.#at));
  }

  #slots(): Instruction {
    const ops: MicroOp[] = [];
    let returns = false;
    for (let word = this.#match(WORD)?.toLowerCase(); word !== "}"; word = this.#match(WORD)?.toLowerCase()) {
      if (word === undefined || COMMENT_MARKS.includes(word)) this.#fail('a "}" is missing');
      if (word === "ret") returns = true;
      else if (!isMicroOp(word)) this.#fail(`${excerpt(word)} is not a micro-op`);
      else if (ops.length === 3) this.#fail("an instruction has only three slots");
      else if (ops.length === 2 && !fitsLastSlot(word)) this.#fail(`${word} does not fit the last slot`);
      else ops.push(word);
    }
    return micro(ops, returns);
  }

  #directive(word: string): void {
    const line = this.#line;
    const operands = this.#rest();
    if (!/^\.(?:org|word|text|dialect)$/u.test(word)) this.#fail(`unknown directive ${excerpt(word)}`);
    if (operands.length === 0) this.#fail(`${word} needs an operand`);
    if (word === ".org") this.#add({ kind: "org", address: operands, line });
    else if (word === ".dialect") this.#nameDialect(operands.map(({ text }) => text).join(" "));
    else {
      for (const operand of splitAtCommas(operands)) {
        const [first] = operand;
        if (word === ".word") this.#add({ kind: "operation", op: word, operand, line });
        else if (operand.length > 1 || first?.kind !== "string") this.#add({ kind: "text", cell: operand, line });
        else
          for (const character of unquote(first))
            this.#add({ kind: "text", cell: character.codePointAt(0) as number, line });
      }
    }
  }

  #nameDialect(written: string): void {
    const name = written.toLowerCase();
    if (!isDialectName(name)) this.#fail(`unknown dialect ${excerpt(written)}; the dialects are manual and ok`);
    if (this.dialect && this.dialect.name !== name) this.#fail(`line ${this.dialect.line} has named another dialect`);
    this.dialect = { name, line: this.#line };
  }
}

export function parse(source: string | Uint8Array): Parsed {
  const parser = new Parser();
  for (const [index, text] of sourceText(source).split("\n").entries()) parser.line(text, index + 1);
  parser.flush();
  return { items: parser.items, dialect: parser.dialect };
}
