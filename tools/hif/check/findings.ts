/** A run that does not end well, as a finding with its witness. */
import type { Case } from "../../../conformance/hif/case.ts";
import { load, resultOf } from "../../../conformance/hif/convert.ts";
import { counted } from "../../../conformance/text-layout.ts";
import { drain } from "../../../model/drain.ts";
import { start, trace } from "../../../model/hif/index.ts";
import { DIALECT } from "../../../spec/hif/dialects.ts";
import type { Failure, Outcome } from "../../../spec/hif/outcome.ts";
import { operationText } from "../describe.ts";
import type { HifFinding } from "./types.ts";
import type { Walk } from "./walk.ts";

/** The model takes some seconds for this many steps. */
const MAX_REPLAY_STEPS = 2_000_000;
/** It copies the stack in each step and its buffers in each call. This many elements take about as long as a step. */
const COPIES_PER_STEP = 500;
/** No run can show all of an endless one, so its witness shows at most this many operations. */
export const MAX_ENDLESS_STEPS = 100_000;

type Wording = readonly [kind: string, message: string];

function faultWording(failure: Failure, operation: string | undefined, { limits }: Case): Wording | undefined {
  switch (failure.type) {
    case "ReturnStackOverflow":
    case "DoneStackOverflow":
      return ["return-stack-overflow", `${operation} overflows the return stack of ${counted(limits.rstack, "byte")}`];
    case "StackOverflow":
      return ["stack-overflow", `${operation} overflows the stack of ${counted(limits.stack, "slot")}`];
    case "StackUnderflow":
    case "DropUnderflow":
    case "DupUnderflow":
      return ["stack-underflow", `${operation} finds too few values on the stack`];
    case "ReturnValueOverflow":
      return [
        "scratch-overflow",
        `the result of ${operation} does not fit in ${counted(limits.scratch, "byte")} of scratch`,
      ];
    case "NoTarget":
      return ["unbound-label", `${operation} is taken before its label has run`];
    case "BadTarget":
      return ["bad-label", `${operation} is past the limit of ${counted(limits.labels, "label")}`];
    case "BadFunction":
      return ["bad-function", `${operation} names no function`];
    case "Invalid":
      return ["invalid-text", "the text ends without Done, or holds bytes that are no operation"];
    default:
      return undefined;
  }
}

function wordingOf(outcome: Outcome, text: Uint8Array, subject: Case): Wording {
  const operation = operationText(text, outcome.pc);
  if (outcome.kind === "trap") return ["add-overflow", "Add traps, as its sum needs more than 32 bits"];
  if (outcome.kind !== "fault") return ["out-of-fuel", "the run reaches its limit on operations"];
  return faultWording(outcome.failure, operation, subject) ?? ["fault", `${operation} fails with ${resultOf(outcome)}`];
}

/** Adds the witness and its rule. It throws if the model disagrees, which would be a bug of ours. */
function witnessed(finding: HifFinding, subject: Case): HifFinding {
  const { text, data, options, maxSteps } = load(subject);
  let rule: string | undefined;
  const outcome = drain(trace(start(text, data, options), maxSteps), (taken) => {
    rule = taken.rule;
  });
  if (resultOf(outcome) !== finding.result) {
    throw new Error(`the checker expected ${finding.result}, but the model gives ${resultOf(outcome)}`);
  }
  return {
    ...finding,
    rule,
    witness: { id: `check/${finding.kind}`, machine: "hif", dialect: DIALECT, case: subject },
  };
}

/** `ops` is how far the run is known to go on. */
export function neverDone(message: string, pc: number, subject: Case, ops: number): HifFinding {
  const limits = { ...subject.limits, ops: Math.min(ops, MAX_ENDLESS_STEPS) };
  return witnessed({ kind: "endless-loop", message, pc, result: "OutOfFuel" }, { ...subject, limits });
}

/** `remarks` go at the end of the message. */
export function failing(path: Walk, text: Uint8Array, subject: Case, remarks: readonly string[]): HifFinding {
  const { outcome, calls, deepest } = path;
  const { steps, returns, pc } = outcome;
  const [kind, what] = wordingOf(outcome, text, subject);
  const message = [`${what}, after ${counted(steps, "operation")} and ${counted(calls, "call")}`, ...remarks].join(
    "; ",
  );
  const finding = { kind, message, pc, result: resultOf(outcome) };
  // A byte of the return stack is an element of an array. The other buffers are copied far faster, as blocks.
  const copies =
    steps * deepest + calls * (returns.length + (subject.limits.scratch + (subject.data?.length ?? 0)) / 16);
  if (steps <= MAX_REPLAY_STEPS && copies / COPIES_PER_STEP <= MAX_REPLAY_STEPS) return witnessed(finding, subject);
  return { ...finding, message: `${message}; the run is too long for the model to replay as a witness` };
}
