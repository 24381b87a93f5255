/** Reads a program from a C header written with the original interpreter's macros. */
import { InputError, type Place } from "../../../spec/errors.ts";
import {
  type Instruction,
  isBareOp,
  isCountOp,
  isLiteralOp,
  LITERAL_TYPES,
  MAX_FIELD,
  MNEMONICS,
} from "../../../spec/grunt/program.ts";
import { excerpt } from "../../text/decode.ts";
import { evaluate, inRange } from "../../text/expression.ts";
import { splitAtCommas, type Token, tokenize, unquote } from "../../text/tokens.ts";
import { checkedString, literalOf, requireRoom, type Source } from "../source.ts";
import { type CToken, Preprocessor } from "./preprocessor.ts";

export type HeaderOptions = {
  /** The header's name, for messages. */
  readonly file?: string | undefined;
  /** Headers that the C file includes before this one, in order. */
  readonly headers?: readonly { readonly file: string; readonly source: string | Uint8Array }[] | undefined;
  /** Macros from outside, as `-D` passes them. */
  readonly defines?: Readonly<Record<string, string>> | undefined;
};

/** Names that come from the C library and from cFE, whose headers users rarely have at hand. */
const STANDARD_NAMES: Readonly<Record<string, bigint>> = {
  false: 0n,
  true: 1n,
  UINT8_MAX: 0xffn,
  UINT16_MAX: 0xffffn,
  UINT32_MAX: 0xffff_ffffn,
  GRUNT_NUM_MAX: 0xffff_ffffn,
  CFE_EVS_EventType_DEBUG: 1n,
  CFE_EVS_EventType_INFORMATION: 2n,
  CFE_EVS_EventType_ERROR: 3n,
  CFE_EVS_EventType_CRITICAL: 4n,
};

type List = { readonly name: Token; readonly items: readonly (readonly CToken[])[] };

/** The items between the brace at `open` and its partner. */
function itemsAt(tokens: readonly CToken[], open: number): CToken[][] {
  for (let at = open, depth = 0; at < tokens.length; at++) {
    const text = tokens[at]?.text;
    if (text === "{" && ++depth > 8) throw new InputError("braces are nested too deeply", tokens[at]);
    if (text === "}" && --depth === 0) return splitAtCommas(tokens.slice(open + 1, at));
  }
  throw new InputError('a "{" is not closed; is the file cut short?', tokens[open]);
}

/** The initialised arrays whose element type is `type`, qualifiers aside. */
function arraysOf(type: string, all: readonly CToken[]): List[] {
  const tokens = all.filter(({ text }) => text !== "const" && text !== "*");
  return tokens.flatMap((token, at) => {
    const name = tokens[at + 1];
    if (token.text !== type || name?.kind !== "name" || tokens[at + 2]?.text !== "[") return [];
    let end = at + 3;
    while (end < tokens.length && !["=", ";", "["].includes(tokens[end]?.text ?? "")) end++;
    const open = tokens[end]?.text === "=" ? tokens[end + 1] : undefined;
    return open?.text === "{" ? [{ name, items: itemsAt(all, all.indexOf(open)) }] : [];
  });
}

function theOnly(what: string, [first, second]: readonly List[]): List | undefined {
  if (second) throw new InputError(`a second array of ${what}; a header must hold one program`, second.name);
  return first;
}

class HeaderReader {
  readonly labels = new Map<string, number>();
  /** A member whose value we cannot work out is an error only if the program uses it. */
  readonly #enumerators = new Map<string, bigint | undefined>(Object.entries(STANDARD_NAMES));

  value(tokens: readonly Token[], place: Place): bigint {
    const lookUp = (name: Token): bigint => {
      const value = this.#enumerators.get(name.text);
      if (value !== undefined) return value;
      throw new InputError(`${excerpt(name.text)} is not defined; give its header (--header) or its value (-D)`, name);
    };
    return evaluate(tokens, { lookUp, octal: true }, place);
  }

  valueIfKnown(tokens: readonly Token[]): bigint | undefined {
    try {
      return this.value(tokens, {});
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  readEnums(tokens: readonly CToken[]): void {
    tokens.forEach((token, at) => {
      const open = token.text === "enum" ? [at + 1, at + 2].find((i) => tokens[i]?.text === "{") : undefined;
      if (open === undefined) return;
      let value: bigint | undefined = -1n;
      for (const [name, equals, ...expression] of itemsAt(tokens, open)) {
        value = equals ? this.valueIfKnown(expression) : value === undefined ? undefined : value + 1n;
        if (name) this.#enumerators.set(name.text, value);
      }
    });
  }

  instruction([word, ...operand]: readonly CToken[]): Instruction {
    const op = word?.text ?? "";
    const place = word ?? {};
    if (isBareOp(op)) {
      if (operand[0]) throw new InputError(`expected a comma after ${op}, found ${excerpt(operand[0].text)}`, place);
      return { op };
    }
    if (!isCountOp(op) && !isLiteralOp(op)) throw new InputError(`${excerpt(op)} is not an instruction macro`, place);
    if (operand[0]?.text !== "(" || operand.at(-1)?.text !== ")") {
      throw new InputError(`expected ${op}(operand) and a comma`, place);
    }
    const inner = operand.slice(1, -1);
    const value = this.value(inner, place);
    if (isCountOp(op)) return { op, count: inRange("a count", value, 0, MAX_FIELD, place) };
    const type = LITERAL_TYPES[op];
    if (type === "bool") return { op, literal: { type, value: value !== 0n } };
    const macro = inner[0]?.macro;
    if (op === "CALL" && macro && inner.every((token) => token.macro === macro)) this.labels.set(macro, Number(value));
    // C turns a negative `int`, such as ~0, into the unsigned number with the same bits.
    const wraps = type === "num" && value < 0n && value >= -(2n ** 32n);
    return { op, literal: literalOf(type, wraps ? BigInt.asUintN(32, value) : value, place) };
  }
}

function stringOf(pieces: readonly Token[]): string {
  const stray = pieces.find((token) => token.kind !== "string");
  if (stray) throw new InputError(`expected a string, found ${excerpt(stray.text)}`, stray);
  return checkedString(pieces.map(unquote).join(""), pieces[0] ?? {});
}

/** The program is always `v-spells`, since these macros exist only for that interpreter. */
export function readCHeader(
  source: string | Uint8Array,
  { file, headers = [], defines = {} }: HeaderOptions = {},
): Source {
  const preprocessor = new Preprocessor(MNEMONICS, defines);
  const reader = new HeaderReader();
  for (const header of headers) reader.readEnums(preprocessor.read(header.source, header.file));
  const tokens = preprocessor.read(source, file);
  reader.readEnums(tokens);

  const code = theOnly("instructions", arraysOf("grunt_instruction_t", tokens));
  if (code === undefined) throw new InputError("this header has no array of grunt_instruction_t", { file });
  const table = theOnly("strings", arraysOf("char", tokens));
  requireRoom("instructions", code.items.length, code.name);
  requireRoom("strings", table?.items.length ?? 0, table?.name ?? {});
  const instructions = code.items.map((item) => reader.instruction(item));

  // The C caller passes lengths that the header's author counted by hand.
  const statedLengths = (suffix: string): [string, bigint | undefined][] =>
    preprocessor.macroNames
      .filter((name) => name.endsWith(suffix))
      .map((name) => [name, reader.valueIfKnown(preprocessor.expand(tokenize(name, { file })))]);
  const miscounts = (suffix: string, actual: number): string[] =>
    statedLengths(suffix)
      .filter(([, stated]) => stated !== undefined && stated !== BigInt(actual))
      .map(([name, stated]) => `${name} is ${stated}, but the array has ${actual} elements; all of them are used here`);

  // C has no empty arrays, so a program without strings has one placeholder and a length of 0.
  const placeholder = table?.items.length === 1 && statedLengths("NUM_STRINGS").some(([, stated]) => stated === 0n);
  const strings = table && !placeholder ? table.items.map(stringOf) : [];

  return {
    program: { dialect: "v-spells", instructions, strings },
    lines: code.items.map(([word]) => word?.line ?? 0),
    labels: new Map([...reader.labels].filter(([, address]) => address <= instructions.length)),
    warnings: [...miscounts("NUM_INSTRUCTIONS", instructions.length), ...miscounts("NUM_STRINGS", strings.length)],
  };
}
