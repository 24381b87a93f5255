/** The engine's first tier. The loop takes the steps that succeed, and leaves any other to `faults.ts`. */
import { askHook, type Hook, type HostFunction } from "../../spec/hif/host.ts";
import { INVALID, operationIn } from "./decode.ts";
import { failStep } from "./faults.ts";
import type { Machine } from "./machine.ts";

/** Flipping it maps unsigned order onto signed order. */
const SIGN = -0x8000_0000;

function isTaken(opcode: number, top: number, second: number): boolean {
  if (opcode === 14) return top < second;
  if (opcode === 15) return top <= second;
  if (opcode === 16) return top > second;
  return opcode === 17 ? top >= second : top === second;
}

/** Says whether it stopped before a step that fails. The cases are literal opcodes, so that they become a jump table. */
function takeSteps(m: Machine, fuel: number): boolean {
  const { values, isNone, labels, code } = m;
  const { opcodes, operands, functions } = code;
  const slots = code.limits.stack;
  let { at, depth } = m;
  let left = fuel;

  run: for (; left > 0; left--, at++) {
    const opcode = opcodes[at] as number;
    switch (opcode) {
      case 0: // Label
        if ((operands[at] as number) >= labels.length) break run;
        labels[operands[at] as number] = at + 1;
        break;
      case 1: // Call
        if ((operands[at] as number) >= functions.length) break run;
        m.at = at;
        m.depth = depth;
        if (m.accept((functions[operands[at] as number] as HostFunction).call(undefined, m.view, m.data, m.scratch)))
          break;
        left--;
        break run;
      case 2: // Drop
        if (depth === 0) break run;
        depth--;
        break;
      case 3: // DropN
        if (depth < (operands[at] as number)) break run;
        depth -= operands[at] as number;
        break;
      case 4: // Push
      case 5: // Push16
      case 6: // Push32
        if (depth === slots) break run;
        values[depth] = operands[at] as number;
        isNone[depth++] = 0;
        break;
      case 7: // PushNone
        if (depth === slots) break run;
        isNone[depth++] = 1;
        break;
      case 8: {
        // Swap
        if (depth < 2) break run;
        const top = values[depth - 1] as number;
        const topIsNone = isNone[depth - 1] as number;
        values[depth - 1] = values[depth - 2] as number;
        isNone[depth - 1] = isNone[depth - 2] as number;
        values[depth - 2] = top;
        isNone[depth - 2] = topIsNone;
        break;
      }
      case 9: // Dup
        if (depth === 0 || depth === slots) break run;
        values[depth] = values[depth - 1] as number;
        isNone[depth] = isNone[depth - 1] as number;
        depth++;
        break;
      case 10: // Add
      case 11: // And
      case 12: // Or
      case 13: {
        // Xor
        if (depth < 2 || isNone[depth - 1] === 1 || isNone[depth - 2] === 1) break run;
        const top = values[depth - 1] as number;
        const second = values[depth - 2] as number;
        let result = (top + second) | 0;
        if (opcode !== 10) result = opcode === 11 ? top & second : opcode === 12 ? top | second : top ^ second;
        else if ((result ^ SIGN) < (top ^ SIGN) && code.overflow === "trap") break run;
        values[--depth - 1] = result;
        break;
      }
      case 14: // BranchLessThan
      case 15: // BranchLessThanOrEqualTo
      case 16: // BranchGreaterThan
      case 17: // BranchGreaterThanOrEqualTo
      case 18: // BranchEqualTo
      case 19: // BranchAlways
        if (opcode !== 19) {
          if (depth < 2 || isNone[depth - 1] === 1 || isNone[depth - 2] === 1) break run;
          if (!isTaken(opcode, (values[depth - 1] as number) ^ SIGN, (values[depth - 2] as number) ^ SIGN)) break;
        }
        if ((operands[at] as number) >= labels.length || labels[operands[at] as number] === 0) break run;
        at = (labels[operands[at] as number] as number) - 1;
        break;
      case 20: // Done
        m.finish();
        left--;
        break run;
      case 21: {
        // Expand32
        if (depth === 0 || depth + 3 > slots || isNone[depth - 1] === 1) break run;
        const word = values[--depth] as number;
        for (let shift = 0; shift < 32; shift += 8) {
          values[depth] = (word >> shift) & 0xff;
          isNone[depth++] = 0;
        }
        break;
      }
      case 22: {
        // Collect32
        if (depth < 4) break run;
        let word = 0;
        for (let slot = depth - 1; slot >= depth - 4; slot--) {
          if (isNone[slot] === 1 || (values[slot] as number) >> 8 !== 0) break run;
          word = (word << 8) | (values[slot] as number);
        }
        depth -= 3;
        values[depth - 1] = word;
        break;
      }
      default:
        break run;
    }
  }

  m.at = at;
  m.depth = depth;
  m.steps += fuel - left;
  return left > 0;
}

/** Starts up to `fuel` operations. Even without fuel, a run finds out that its text is invalid. */
export function interpret(m: Machine, fuel: number): void {
  let stuck: boolean;
  try {
    stuck = takeSteps(m, fuel);
  } catch (error) {
    throw m.blame(error);
  }
  if (!m.running) return;
  if (m.code.opcodes[m.at] === INVALID) m.fail({ type: "Invalid" });
  else if (stuck) failStep(m);
}

/** Starts one operation, if the hook lets it. */
export function interpretWatched(m: Machine, hook: Hook): void {
  const ending = m.code.opcodes[m.at] === INVALID ? undefined : askHook(hook, m.pc, operationIn(m.code, m.at));
  if (ending === undefined) interpret(m, 1);
  else if (ending.kind === "fault") m.fail(ending.failure);
  else m.end(ending.kind);
}
