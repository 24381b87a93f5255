import { toHex } from "../../spec/bytes.ts";
import { requireBytes } from "../../spec/errors.ts";
import { OPERAND_SIZES, type Operation } from "../../spec/hif/operation.ts";
import type { FunctionResult } from "../../spec/hif/outcome.ts";
import { operationAt } from "./operations.ts";

/** This many zeros in a row are padding rather than `Label 0` twice. So are any at the end of the text. */
const PADDING = 4;
const BYTES_PER_LINE = 12;

export function formatOperation(operation: Operation): string {
  if (!("operand" in operation)) return operation.op;
  const { op, operand } = operation;
  return `${op} ${op === "Push32" && operand > 0xffff ? `0x${operand.toString(16).padStart(8, "0")}` : operand}`;
}

export function formatResult(result: FunctionResult): string {
  if (result.type === "Success") return `Success [${toHex(result.bytes).replace(/..(?!$)/gu, "$& ")}]`;
  return result.type === "Failure" ? `Failure ${result.code}` : "Done";
}

const rawBytes = (bytes: Uint8Array): string =>
  `.bytes ${Array.from(bytes, (byte) => `0x${toHex([byte])}`).join(", ")}`;

function paddingAt(text: Uint8Array, pc: number, decoding: boolean): number {
  let end = pc;
  while (text[end] === 0) end++;
  if (end === text.length) return end - pc;
  // An odd zero before more text is the opcode of a real label.
  const zeros = decoding ? (end - pc) & ~1 : end - pc;
  return zeros >= PADDING ? zeros : 0;
}

/** The lines of `disassemble`, one at a time. */
function* disassemblyLines(text: Uint8Array, functions: readonly string[] = []): Generator<string> {
  let decoding = true;
  for (let pc = 0; pc < text.length; ) {
    const line = (source: string, remark?: string): string =>
      `${source.padEnd(32)} ; ${pc}${remark ? `: ${remark}` : ""}`;
    const zeros = paddingAt(text, pc, decoding);
    const found = decoding && zeros === 0 ? operationAt(text, pc) : undefined;
    if (zeros > 0) {
      yield line(`  .zeros ${zeros}`, "padding, which would run as Label 0");
      pc += zeros;
    } else if (found) {
      const { operation, after } = found;
      const name = operation.op === "Call" ? functions[operation.operand]?.replace(/\W/gu, "_") : undefined;
      if (after - pc === 1 + OPERAND_SIZES[operation.op]) {
        yield line(`${operation.op === "Label" ? "" : "  "}${formatOperation(operation)}`, name);
      } else yield line(`  ${rawBytes(text.subarray(pc, after))}`, `${formatOperation(operation)}, in a long form`);
      pc = after;
    } else {
      const bytes = text.subarray(pc, pc + BYTES_PER_LINE);
      yield line(`  ${rawBytes(bytes)}`, decoding ? "Invalid" : undefined);
      decoding = false;
      pc += bytes.length;
    }
  }
}

/** Source that assembles to the same bytes, whatever they are. Comments give offsets, and the names of `functions`. */
export const disassemble = (text: Uint8Array, functions?: readonly string[]): string =>
  Array.from(disassemblyLines(requireBytes("the text", text), functions), (line) => `${line}\n`).join("");
