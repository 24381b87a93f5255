/** Reads a statement's operands as its mnemonic demands. */
import { InputError, type Place } from "../../../spec/errors.ts";
import { CATCH_NODE, type Instruction, MAX_NUMBER, MAX_STRING_SIZE } from "../../../spec/vise/app.ts";
import { byteLength } from "../../../spec/vise/text.ts";
import { excerpt } from "../../text/decode.ts";
import { encode, type Field, fieldsOf, KINDS, mnemonics } from "../format.ts";
import {
  BATCHES,
  type BatchLine,
  type Code,
  type Context,
  DIGITS,
  flagNumber,
  readNumber,
  type Statement,
  type Token,
} from "./lines.ts";

export const isSpecialTarget = (text: string): boolean => text.length === 1 && "_^.<>".includes(text);
export const isNodeName = (text: string): boolean => text === CATCH_NODE || /^[a-zA-Z0-9]\w*$/u.test(text);

function readSelector(text: string, { on, followsOriginal, warn }: Context, place: Place): string {
  if (text !== "*" && !/^\+?[a-zA-Z0-9]/u.test(text)) {
    throw new InputError(`no input can match the selector ${excerpt(text)}`, place);
  }
  if (!followsOriginal || !on.numericSelectors || !/^[0-9]/u.test(text)) return text;
  if (!DIGITS.test(text)) throw new InputError(`the original's assembler splits the selector ${excerpt(text)}`, place);
  const selector = String(readNumber(text, MAX_NUMBER, on, place));
  if (selector !== text) warn(`the selector ${text} is read as a number, and becomes ${selector}`, place);
  return selector;
}

function readString(field: Field, { text, quoted }: Token, context: Context, place: Place): string {
  if (text === "" || byteLength(text) > MAX_STRING_SIZE) {
    throw new InputError(`a ${field} has 1 to ${MAX_STRING_SIZE} bytes, not ${byteLength(text)}`, place);
  }
  if (field === "target" && !isSpecialTarget(text) && !isNodeName(text)) {
    throw new InputError(`${excerpt(text)} is not a node's name: use ASCII letters, digits and _`, place);
  }
  if (quoted) return text;
  if (field === "selector") return readSelector(text, context, place);
  if (field === "label" && !context.on.swappedOperands) throw new InputError("the menu text needs quotes", place);
  if (
    (field === "symbol" && !/^\w+$/u.test(text)) ||
    (context.followsOriginal && !/^(?:[a-zA-Z_]\w*|[.^<>])$/u.test(text))
  ) {
    throw new InputError(`expected a ${field}, found ${excerpt(text)}`, place);
  }
  return text;
}

function readField(field: Field, token: Token, context: Context, place: Place): string | number {
  if (KINDS[field] === "string") return readString(field, token, context, place);
  const digits = field === "flag" && !token.quoted ? flagNumber(token.text, context, place) : token.text;
  if (token.quoted || !DIGITS.test(digits)) {
    throw new InputError(`expected a number for the ${field}, found ${excerpt(token.text)}`, place);
  }
  return readNumber(digits, KINDS[field] === "byte" ? 0xff : MAX_NUMBER, context.on, place);
}

function readFields(fields: readonly Field[], statement: Statement, context: Context): Record<string, string | number> {
  const { mnemonic, operands } = statement;
  if (operands.length !== fields.length) {
    throw new InputError(`${mnemonic} takes ${fields.length > 0 ? fields.join(", ") : "no operands"}`, statement);
  }
  return Object.fromEntries(
    fields.map((field, index) => [field, readField(field, operands[index] as Token, context, statement)]),
  );
}

export function readChecked(statement: Statement, context: Context): Code | BatchLine {
  const { line, mnemonic } = statement;
  const { on } = context;
  const batch = BATCHES[mnemonic];
  if (batch !== undefined) {
    const [shows, target] = batch;
    const fields: Field[] = target === undefined ? ["target", "selector", "label"] : ["selector", "label"];
    return { line, shows, target, ...readFields(fields, statement, context) } as BatchLine;
  }
  const op = mnemonics(on).find((known) => known === mnemonic);
  if (op === undefined) throw new InputError(`${excerpt(mnemonic)} is not an instruction of this dialect`, statement);
  const fields = fieldsOf(op, on);
  const operands = [...statement.operands];
  if (!on.modeZeroMeansClear && fields[operands.length] === "mode") operands.push({ text: "0", quoted: false });
  if (context.followsOriginal && op === "INCMP" && operands[0]?.text === "*") operands.reverse();
  const instruction = { op, ...readFields(fields, { ...statement, operands }, context) } as Instruction;
  return {
    line,
    op,
    bytes: encode(instruction, on),
    selector: "selector" in instruction ? instruction.selector : undefined,
  };
}
