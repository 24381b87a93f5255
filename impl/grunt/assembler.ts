/** Grunt's assembly language, which docs/grunt.md describes. */
import { InputError } from "../../spec/errors.ts";
import { DIALECTS, type DialectName, isDialectName } from "../../spec/grunt/dialects.ts";
import {
  hasMnemonic,
  type Instruction,
  isBareOp,
  isCountOp,
  isLiteralOp,
  LITERAL_TYPES,
  type Literal,
  type LiteralOp,
  MAX_FIELD,
  type Program,
} from "../../spec/grunt/program.ts";
import { Constants, readStatements, type Statement } from "../text/assembly.ts";
import { excerpt } from "../text/decode.ts";
import { inRange } from "../text/expression.ts";
import { splitAtCommas, type Token, unquote } from "../text/tokens.ts";
import { checkedString, literalOf, requireRoom, type Source } from "./source.ts";

export type AssembleOptions = {
  /** For source without a `.dialect` line. `manual` by default. */
  readonly dialect?: DialectName | undefined;
  /** Constants from outside the source, as expressions. */
  readonly defines?: Readonly<Record<string, string>> | undefined;
};

function dialectOf(statements: readonly Statement[], wanted: DialectName | undefined): DialectName | undefined {
  let dialect = wanted;
  for (const { kind, word, operands } of statements) {
    if (kind !== "directive" || word.text.toLowerCase() !== "dialect") continue;
    const name = operands.map((token) => token.text.toLowerCase()).join("");
    if (!isDialectName(name)) throw new InputError(`${excerpt(name)} is not a dialect; use manual or v-spells`, word);
    if (dialect !== undefined && dialect !== name) throw new InputError(`this source is ${name}, not ${dialect}`, word);
    dialect = name;
  }
  return dialect;
}

class Assembler {
  readonly #dialect: DialectName;
  readonly #constants: Constants;
  readonly #labels = new Map<string, number>();
  readonly #strings: string[] = [];
  readonly #stringIndexes = new Map<string, number>();
  /** One for each instruction. They are encoded once every label is known. */
  readonly #placed: Statement[] = [];
  #firstDialectLine: number | undefined;

  constructor(dialect: DialectName, defines: AssembleOptions["defines"]) {
    this.#dialect = dialect;
    this.#constants = new Constants(defines);
  }

  assemble(statements: readonly Statement[]): Source {
    for (const statement of statements) this.#place(statement);
    const instructions = this.#placed.map((statement, pc) => this.#encode(statement, pc));
    return {
      program: { dialect: this.#dialect, instructions, strings: this.#strings },
      lines: this.#placed.map(({ word }) => word.line ?? 0),
      labels: this.#labels,
      warnings: [],
      firstDialectLine: this.#firstDialectLine,
    };
  }

  #place(statement: Statement): void {
    const { kind, word, operands } = statement;
    const name = word.text.toLowerCase();
    if (kind === "label") {
      this.#constants.define(word, BigInt(this.#placed.length));
      this.#labels.set(word.text, this.#placed.length);
    } else if (kind === "constant") {
      const text = onlyString(operands);
      this.#constants.define(word, text ? BigInt(this.#intern(text)) : this.#constants.evaluate(statement));
    } else if (kind === "instruction" && name === "flush") this.#placeFlush(statement);
    else if (kind === "instruction" || name === "opcode") this.#placed.push(statement);
    else if (name === "string") {
      const text = onlyString(operands);
      if (text === undefined) throw new InputError(".string takes one quoted string", word);
      this.#addString(text);
    } else if (name !== "dialect") throw new InputError(`${excerpt(`.${word.text}`)} is not a directive`, word);
    requireRoom("instructions", this.#placed.length, word);
  }

  /** `FLUSH type, id` pushes the two numbers in the order that the dialect takes them. */
  #placeFlush({ kind, word, operands }: Statement): void {
    const typeAndId = splitAtCommas(operands);
    if (typeAndId.length === 0) this.#firstDialectLine ??= word.line;
    else if (typeAndId.length !== 2) throw new InputError("FLUSH takes no operand, or a type and an id", word);
    for (const pushed of DIALECTS[this.#dialect].eventTypeOnTop ? typeAndId.toReversed() : typeAndId) {
      this.#placed.push({ kind, word: { ...word, text: "PUSHN" }, operands: pushed });
    }
    this.#placed.push({ kind, word, operands: [] });
  }

  #addString(token: Token): number {
    const text = checkedString(unquote(token), token);
    const index = this.#strings.push(text) - 1;
    requireRoom("strings", this.#strings.length, token);
    if (!this.#stringIndexes.has(text)) this.#stringIndexes.set(text, index);
    return index;
  }

  #intern(token: Token): number {
    return this.#stringIndexes.get(unquote(token)) ?? this.#addString(token);
  }

  #encode(statement: Statement, pc: number): Instruction {
    const { kind, word, operands } = statement;
    const op = word.text.toUpperCase();
    const field = (what: string): number => inRange(what, this.#constants.evaluate(statement), 0, MAX_FIELD, word);
    if (kind === "directive") {
      const opcode = field("an opcode");
      if (hasMnemonic(opcode)) throw new InputError(`opcode ${opcode} has a mnemonic; use that`, word);
      return { op: "INVALID", opcode };
    }
    if (isBareOp(op)) {
      if (operands.length > 0) throw new InputError(`${op} takes no operand`, word);
      return { op };
    }
    if (!isCountOp(op) && !isLiteralOp(op)) throw new InputError(`${excerpt(word.text)} is not an instruction`, word);
    if (operands.length === 0) throw new InputError(`${op} needs an operand`, word);
    return isCountOp(op) ? { op, count: field("a count") } : { op, literal: this.#literal(op, statement, pc) };
  }

  #literal(op: LiteralOp, { word, operands }: Statement, pc: number): Literal {
    const [first, second] = operands;
    const explicit =
      second?.text === ":" ? LITERAL_PREFIXES.find((type) => type === first?.text.toLowerCase()) : undefined;
    const type = explicit ?? LITERAL_TYPES[op];
    const tokens = explicit ? operands.slice(2) : operands;

    if (type === "bool") {
      const written = tokens.map((token) => token.text.toLowerCase()).join(" ");
      if (written !== "true" && written !== "false") throw new InputError("expected true or false", word);
      return { type, value: written === "true" };
    }
    const text = onlyString(tokens);
    if (type === "str" && text) return { type, value: this.#intern(text) };
    const value = this.#constants.evaluate({ word, operands: tokens });
    if (op !== "JMPIF") return literalOf(type, value, word);
    if (!tokens.some((token) => this.#labels.has(token.text))) {
      this.#firstDialectLine ??= word.line;
      return literalOf(type, value, word);
    }
    const { relativeJumps } = DIALECTS[this.#dialect];
    if (relativeJumps && value < pc) throw new InputError(`${this.#dialect} cannot express a backward jump`, word);
    return literalOf(type, relativeJumps ? value - BigInt(pc) : value, word);
  }
}

const LITERAL_PREFIXES: readonly Literal["type"][] = ["bool", "num", "str", "pc"];

const onlyString = ([first, ...rest]: readonly Token[]): Token | undefined =>
  first?.kind === "string" && rest.length === 0 ? first : undefined;

/** Assembles, and keeps the lines and labels that tools need to point back at the text. */
export function readAssembly(source: string | Uint8Array, { dialect, defines }: AssembleOptions = {}): Source {
  const statements = readStatements(source);
  const declared = dialectOf(statements, dialect);
  const assembled = new Assembler(declared ?? "manual", defines).assemble(statements);
  return { ...assembled, dialectIsNamed: declared !== undefined };
}

export const assemble = (source: string | Uint8Array, options?: AssembleOptions): Program =>
  readAssembly(source, options).program;
