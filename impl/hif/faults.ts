/** How a step fails, once a tier has found that it does. */
import type { Failure } from "../../spec/hif/outcome.ts";
import { operationIn } from "./decode.ts";
import type { Machine } from "./machine.ts";

/** Why the top `count` slots are not all numbers, if they are not. */
function operandFault({ depth, isNone }: Machine, count: number): Failure | undefined {
  if (depth < count) return { type: "StackUnderflow" };
  return isNone.subarray(depth - count, depth).includes(1) ? { type: "OperationOnNone" } : undefined;
}

const labelFault = (m: Machine, label: number): Failure => ({
  type: label < m.labels.length ? "NoTarget" : "BadTarget",
});

function expandPartly(m: Machine): Failure {
  let word = m.values[--m.depth] as number;
  for (; m.depth < m.code.limits.stack; m.depth++, word >>= 8) {
    m.values[m.depth] = word & 0xff;
    m.isNone[m.depth] = 0;
  }
  return { type: "StackOverflow" };
}

function collectFault({ depth, view }: Machine): Failure {
  if (depth < 4) return { type: "StackUnderflow" };
  const index = [1, 2, 3, 4].findIndex((down) => (view.at(-down) ?? 256) > 255);
  return view.at(-1 - index) === null ? { type: "OperationOnNone" } : { type: "BadParameter", index };
}

/** Applies the step's partial effect, and gives its failure. A trap has none. */
function failureOf(m: Machine): Failure | undefined {
  const operand = m.code.operands[m.at] as number;
  switch (operationIn(m.code, m.at).op) {
    case "Push":
    case "Push16":
    case "Push32":
    case "PushNone":
      return { type: "StackOverflow" };
    case "Drop":
    case "DropN":
      m.depth = 0;
      return { type: "DropUnderflow" };
    case "Swap":
      return { type: "StackUnderflow" };
    case "Dup":
      return { type: m.depth === 0 ? "DupUnderflow" : "StackOverflow" };
    case "Add":
    case "And":
    case "Or":
    case "Xor":
      return operandFault(m, 2);
    case "Expand32":
      return operandFault(m, 1) ?? expandPartly(m);
    case "Collect32":
      return collectFault(m);
    case "Call":
      return { type: "BadFunction" };
    case "Label":
    case "BranchAlways":
      return labelFault(m, operand);
    default:
      return operandFault(m, 2) ?? labelFault(m, operand);
  }
}

/** For any operation but `Done` and a `Call` of a function that exists, which the machine ends itself. */
export function failStep(m: Machine): void {
  m.steps++;
  const failure = failureOf(m);
  if (failure) m.fail(failure);
  else {
    m.depth--;
    m.end("trap");
  }
}
