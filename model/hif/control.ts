/** "Labels" and "Branches". */
import type { RuleId } from "../../spec/hif/rules.ts";
import { withNumbers } from "./operands.ts";
import { type Effect, fail, next, type State } from "./state.ts";

export function label(s: State, n: number, after: number): Effect {
  if (n >= s.limits.labels) return fail("HIF-LABEL-RANGE", { type: "BadTarget" });
  return next("HIF-LABEL", { labels: { ...s.labels, [n]: after } });
}

export function jump(s: State, n: number, rule: RuleId): Effect {
  if (n >= s.limits.labels) return fail("HIF-BRANCH-RANGE", { type: "BadTarget" });
  const pc = s.labels[n];
  if (pc === undefined) return fail("HIF-BRANCH-UNBOUND", { type: "NoTarget" });
  return next(rule, { pc });
}

const branch =
  (holds: (top: number, second: number) => boolean, taken: RuleId, notTaken: RuleId) =>
  (s: State, n: number): Effect =>
    withNumbers(s, { missing: "HIF-BRANCH-UNDERFLOW", none: "HIF-BRANCH-NONE" }, (top, second) =>
      holds(top, second) ? jump(s, n, taken) : next(notTaken),
    );

export const branchLt = branch((top, second) => top < second, "HIF-BRANCH-LT-TAKEN", "HIF-BRANCH-LT-NOT-TAKEN");
export const branchLe = branch((top, second) => top <= second, "HIF-BRANCH-LE-TAKEN", "HIF-BRANCH-LE-NOT-TAKEN");
export const branchGt = branch((top, second) => top > second, "HIF-BRANCH-GT-TAKEN", "HIF-BRANCH-GT-NOT-TAKEN");
export const branchGe = branch((top, second) => top >= second, "HIF-BRANCH-GE-TAKEN", "HIF-BRANCH-GE-NOT-TAKEN");
export const branchEq = branch((top, second) => top === second, "HIF-BRANCH-EQ-TAKEN", "HIF-BRANCH-EQ-NOT-TAKEN");
