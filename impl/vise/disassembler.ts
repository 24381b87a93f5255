import { toHex } from "../../spec/bytes.ts";
import { resolveSwitches } from "../../spec/dialect.ts";
import { requireBytes } from "../../spec/errors.ts";
import type { Instruction } from "../../spec/vise/app.ts";
import { DIALECTS } from "../../spec/vise/dialects.ts";
import { wellFormed } from "../../spec/vise/text.ts";
import type { AssembleOptions } from "./asm/assembler.ts";
import { type Decoded, decode } from "./decode.ts";
import { type Field, fieldsOf, type On, operandOf } from "./format.ts";

type CodeOptions = Pick<AssembleOptions, "dialect" | "switches" | "flags">;

const switchesOf = ({ dialect = "manual", switches }: CodeOptions): On => resolveSwitches(DIALECTS, dialect, switches);

/** Whether the assembler reads the text back as it is, without quotes. */
function canStandBare(field: Field, text: string, on: On): boolean {
  if (field === "selector" && /^(?:\*|0|[1-9]\d{0,8}|[a-zA-Z]\w*)$/u.test(text)) return true;
  if (field === "selector") return !on.numericSelectors && /^\d\w*$/u.test(text);
  if (field === "label" && !on.swappedOperands) return false;
  return /^[a-zA-Z_]\w*$/u.test(text) || (field === "target" && /^[.^<>]$/u.test(text));
}

const quoted = (text: string): string => `"${wellFormed(text).replace(/["\\]/gu, "\\$&").replaceAll("\n", "\\n")}"`;

export function formatInstruction(instruction: Instruction, options: CodeOptions = {}): string {
  const on = switchesOf(options);
  const operands = fieldsOf(instruction.op, on).map((field) => {
    const value = operandOf(instruction, field);
    if (typeof value === "string") return canStandBare(field, value, on) ? value : quoted(value);
    const named = field === "flag" ? [...(options.flags ?? [])].find(([, flag]) => flag === value) : undefined;
    return named?.[0] ?? value;
  });
  return [instruction.op, ...operands].join(" ");
}

/** A node's instructions, as far as they can be decoded. */
export const decodeNode = (code: Readonly<Uint8Array>, options: CodeOptions = {}): Decoded =>
  decode(requireBytes("the code", code), switchesOf(options));

/** Damage, and all after it, becomes a comment. */
export function disassemble(code: Readonly<Uint8Array>, options: CodeOptions = {}): string {
  const { instructions, offsets, damage } = decodeNode(code, options);
  const lines = instructions.map((instruction) => formatInstruction(instruction, options));
  if (damage) lines.push(`# byte ${offsets.at(-1)}: ${damage.reason}: ${toHex(code.subarray(offsets.at(-1)))}`);
  return lines.map((line) => `${line}\n`).join("");
}
