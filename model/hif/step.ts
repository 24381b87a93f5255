import { match } from "ts-pattern";
import { askHook } from "../../spec/hif/host.ts";
import type { Operation } from "../../spec/hif/operation.ts";
import { add, and, collect32, expand32, or, xor } from "./arithmetic.ts";
import { call, done } from "./calls.ts";
import { branchEq, branchGe, branchGt, branchLe, branchLt, jump, label } from "./control.ts";
import { fetch } from "./encoding.ts";
import { drop, dropN, dup, push, swap } from "./stack.ts";
import type { Effect, State, Step } from "./state.ts";

function apply(s: State, operation: Operation, after: number): Effect {
  return match(operation)
    .with({ op: "Push" }, ({ operand }) => push(s, operand, "HIF-PUSH", "HIF-PUSH-FULL"))
    .with({ op: "Push16" }, ({ operand }) => push(s, operand, "HIF-PUSH16", "HIF-PUSH16-FULL"))
    .with({ op: "Push32" }, ({ operand }) => push(s, operand, "HIF-PUSH32", "HIF-PUSH32-FULL"))
    .with({ op: "PushNone" }, () => push(s, null, "HIF-PUSHNONE", "HIF-PUSHNONE-FULL"))
    .with({ op: "Drop" }, () => drop(s))
    .with({ op: "DropN" }, ({ operand }) => dropN(s, operand))
    .with({ op: "Swap" }, () => swap(s))
    .with({ op: "Dup" }, () => dup(s))
    .with({ op: "Add" }, () => add(s))
    .with({ op: "And" }, () => and(s))
    .with({ op: "Or" }, () => or(s))
    .with({ op: "Xor" }, () => xor(s))
    .with({ op: "Expand32" }, () => expand32(s))
    .with({ op: "Collect32" }, () => collect32(s))
    .with({ op: "Label" }, ({ operand }) => label(s, operand, after))
    .with({ op: "BranchLessThan" }, ({ operand }) => branchLt(s, operand))
    .with({ op: "BranchLessThanOrEqualTo" }, ({ operand }) => branchLe(s, operand))
    .with({ op: "BranchGreaterThan" }, ({ operand }) => branchGt(s, operand))
    .with({ op: "BranchGreaterThanOrEqualTo" }, ({ operand }) => branchGe(s, operand))
    .with({ op: "BranchEqualTo" }, ({ operand }) => branchEq(s, operand))
    .with({ op: "BranchAlways" }, ({ operand }) => jump(s, operand, "HIF-BRANCH-ALWAYS"))
    .with({ op: "Call" }, ({ operand }) => call(s, operand))
    .with({ op: "Done" }, () => done(s))
    .exhaustive();
}

/** `maxSteps` limits the operations of the whole run. */
export function step(s: State, maxSteps: number = Infinity): Step {
  const { pc } = s;
  const fetched = fetch(s);
  if ("invalid" in fetched) {
    return { rule: fetched.invalid, state: s, ending: { kind: "fault", failure: { type: "Invalid" }, pc } };
  }
  if (s.steps >= maxSteps) return { rule: "HIF-STOPPED", state: s, ending: { kind: "out-of-fuel", pc } };
  const ending = s.hook && askHook(s.hook, pc, fetched.operation);
  if (ending) return { rule: "HIF-STOPPED", state: s, ending };

  const { rule, changes, end } = apply(s, fetched.operation, fetched.after);
  const started = { ...s, steps: s.steps + 1 };
  if (end === undefined) return { rule, state: { ...started, pc: fetched.after, ...changes } };
  return { rule, state: { ...started, ...changes }, ending: { ...end, pc } };
}
