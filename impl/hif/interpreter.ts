/** The engine's first tier. It alone decides how a run fails, for every tier. */
import { askHook, type Hook } from "../../spec/hif/host.ts";
import { MAX_NUMBER, MNEMONICS, type Mnemonic, operationOf } from "../../spec/hif/operation.ts";
import type { Failure, PlainFailure } from "../../spec/hif/outcome.ts";
import { INVALID } from "./decode.ts";
import type { Machine } from "./machine.ts";
import { ENTRY } from "./results.ts";

/** The most operations of one call of `interpret`, which keeps its counter a small integer. */
export const MAX_SLICE: number = 2 ** 30 - 1;

/** Why the top two slots are not two numbers. */
const operandFault = (depth: number): PlainFailure => (depth < 2 ? "StackUnderflow" : "OperationOnNone");

function holds(opcode: number, top: number, second: number): boolean {
  if (opcode === 14) return top < second;
  if (opcode === 15) return top <= second;
  if (opcode === 16) return top > second;
  return opcode === 17 ? top >= second : top === second;
}

/** Starts up to `fuel` operations. The cases are literal opcodes, so that they become a jump table. */
export function interpret(m: Machine, fuel: number): void {
  const { values, isNone, labels, code } = m;
  const { opcodes, operands, functions } = code;
  const slots = values.length;
  let { at, depth } = m;
  let left = fuel;
  let fault: PlainFailure | undefined;

  run: while (left > 0 && opcodes[at] !== INVALID) {
    const opcode = opcodes[at] as number;
    left--;
    switch (opcode) {
      case 0: {
        // Label
        const label = operands[at] as number;
        if (label >= labels.length) fault = "BadTarget";
        else labels[label] = at + 1;
        break;
      }
      case 1: {
        // Call
        const called = functions[operands[at] as number];
        if (called === undefined) {
          fault = "BadFunction";
          break;
        }
        m.at = at;
        m.depth = depth;
        let reply: number | Failure;
        try {
          reply = called(m.view, m.data, m.scratch);
        } catch (error) {
          throw m.functionThrew(error);
        }
        if (m.accept(reply)) break;
        break run;
      }
      case 2: // Drop
        if (depth === 0) fault = "DropUnderflow";
        else depth--;
        break;
      case 3: // DropN
        depth -= operands[at] as number;
        if (depth >= 0) break;
        depth = 0;
        fault = "DropUnderflow";
        break;
      case 4: // Push
      case 5: // Push16
      case 6: // Push32
      case 7: // PushNone
        if (depth === slots) fault = "StackOverflow";
        else {
          values[depth] = operands[at] as number;
          isNone[depth++] = opcode === 7 ? 1 : 0;
        }
        break;
      case 8: // Swap
        if (depth < 2) fault = "StackUnderflow";
        else {
          const top = values[depth - 1] as number;
          const topIsNone = isNone[depth - 1] as number;
          values[depth - 1] = values[depth - 2] as number;
          isNone[depth - 1] = isNone[depth - 2] as number;
          values[depth - 2] = top;
          isNone[depth - 2] = topIsNone;
        }
        break;
      case 9: // Dup
        if (depth === 0) fault = "DupUnderflow";
        else if (depth === slots) fault = "StackOverflow";
        else {
          values[depth] = values[depth - 1] as number;
          isNone[depth] = isNone[depth - 1] as number;
          depth++;
        }
        break;
      case 10: // Add
      case 11: // And
      case 12: // Or
      case 13: {
        // Xor
        if (depth < 2 || isNone[depth - 1] === 1 || isNone[depth - 2] === 1) {
          fault = operandFault(depth);
          break;
        }
        const top = values[--depth] as number;
        const second = values[depth - 1] as number;
        if (opcode > 10) values[depth - 1] = opcode === 11 ? top & second : opcode === 12 ? top | second : top ^ second;
        else if (top + second <= MAX_NUMBER || code.overflow === "wrap") values[depth - 1] = top + second;
        else {
          m.kind = "trap";
          break run;
        }
        break;
      }
      case 14: // BranchLessThan
      case 15: // BranchLessThanOrEqualTo
      case 16: // BranchGreaterThan
      case 17: // BranchGreaterThanOrEqualTo
      case 18: // BranchEqualTo
      case 19: {
        // BranchAlways
        const label = operands[at] as number;
        const conditional = opcode !== 19;
        if (conditional && (depth < 2 || isNone[depth - 1] === 1 || isNone[depth - 2] === 1))
          fault = operandFault(depth);
        else if (conditional && !holds(opcode, values[depth - 1] as number, values[depth - 2] as number)) break;
        else if (label >= labels.length) fault = "BadTarget";
        else if (labels[label] === 0) fault = "NoTarget";
        else at = (labels[label] as number) - 1;
        break;
      }
      case 20: // Done
        if (m.used === m.returns.length) fault = "DoneStackOverflow";
        else {
          m.returns[m.used++] = ENTRY.Done;
          m.kind = "halt";
        }
        break run;
      case 21: // Expand32
        if (depth === 0) fault = "StackUnderflow";
        else if (isNone[depth - 1] === 1) fault = "OperationOnNone";
        else {
          const word = values[--depth] as number;
          if (depth + 4 > slots) fault = "StackOverflow";
          for (let shift = 0; shift < 32 && depth < slots; shift += 8) {
            values[depth] = (word >>> shift) & 0xff;
            isNone[depth++] = 0;
          }
        }
        break;
      default: // Collect32
        if (!collect(m, depth)) break run;
        depth -= 3;
    }
    if (fault !== undefined) break;
    at++;
  }

  m.at = at;
  m.depth = depth;
  m.steps += fuel - left;
  if (fault !== undefined) m.fail({ type: fault });
  else if (m.kind === "out-of-fuel" && opcodes[at] === INVALID) m.fail({ type: "Invalid" });
}

/** Leaves the word in the deepest of the four slots, and says whether the run goes on. */
function collect(m: Machine, depth: number): boolean {
  if (depth < 4) return m.fail({ type: "StackUnderflow" });
  let word = 0;
  for (let index = 0; index < 4; index++) {
    const byte = m.values[depth - 1 - index] as number;
    if (m.isNone[depth - 1 - index] === 1) return m.fail({ type: "OperationOnNone" });
    if (byte > 0xff) return m.fail({ type: "BadParameter", index });
    word = (word << 8) | byte;
  }
  m.values[depth - 4] = word;
  return true;
}

/** Starts one operation, if the hook lets it. */
export function interpretWatched(m: Machine, hook: Hook): void {
  const operation = operationOf(MNEMONICS[m.code.opcodes[m.at] as number] as Mnemonic, m.code.operands[m.at] as number);
  const ending = askHook(hook, m.pc, operation);
  if (ending === undefined) interpret(m, 1);
  else if (ending.kind === "fault") m.fail(ending.failure);
  else m.kind = ending.kind;
}
