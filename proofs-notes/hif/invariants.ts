/** What HIF keeps true, each as a claim about one step. README.md argues why they hold. */
import { locate, operationAt } from "../../impl/hif/operations.ts";
import { decodeResults, encodeResults } from "../../impl/hif/results.ts";
import type { State, Step } from "../../model/hif/index.ts";
import { InputError } from "../../spec/errors.ts";
import { isBranch, MAX_NUMBER, type Operation } from "../../spec/hif/operation.ts";

/** Says what is wrong with a step, or nothing. */
export type Invariant = (before: State, taken: Step) => string | undefined;

type Claim = readonly [holds: boolean, otherwise: string];
const firstBroken = (claims: readonly Claim[]): string | undefined => claims.find(([holds]) => !holds)?.[1];

const startsWith = <T>(list: ArrayLike<T>, start: ArrayLike<T>): boolean =>
  start.length <= list.length && Array.from(start).every((x, i) => x === list[i]);
const sameList = <T>(a: ArrayLike<T>, b: ArrayLike<T>): boolean => a.length === b.length && startsWith(a, b);

const operationOf = ({ text, pc }: State): Operation | undefined => operationAt(text, pc)?.operation;

/** How many values an operation reads from the stack. */
function valuesRead(operation: Operation | undefined): number {
  if (operation === undefined || operation.op === "BranchAlways") return 0;
  if (operation.op === "DropN") return operation.operand;
  if (operation.op === "Collect32") return 4;
  if (isBranch(operation.op) || ["Swap", "Add", "And", "Or", "Xor"].includes(operation.op)) return 2;
  return ["Drop", "Dup", "Expand32"].includes(operation.op) ? 1 : 0;
}

export const memorySafety: Invariant = (before, { state, ending }) => {
  const { pc, text, data, stack, labels, returns, scratch, limits } = state;
  const read = valuesRead(operationOf(before));
  return firstBroken([
    [ending !== undefined || read <= before.stack.length, "it read below the bottom of the stack"],
    [
      startsWith(stack, before.stack.slice(0, Math.max(before.stack.length - read, 0))),
      "it changed a value below its operands",
    ],
    [stack.length <= limits.stack, "the stack is over its limit"],
    [stack.every((x) => x === null || (Number.isInteger(x) && x >= 0 && x <= MAX_NUMBER)), "a value is not 32 bits"],
    [returns.length <= limits.rstack, "the return stack is over its limit"],
    [scratch.length === limits.scratch, "scratch changed its size"],
    [Object.keys(labels).every((label) => Number(label) < limits.labels), "a label is over the limit"],
    [pc >= 0 && pc <= text.length, "the program counter is outside the text"],
    [sameList(text, before.text) && sameList(data, before.data), "the text or the data was written"],
  ]);
};

function isOneEntry(bytes: Uint8Array): boolean {
  try {
    const results = decodeResults(bytes);
    return results.length === 1 && sameList(encodeResults(results), bytes);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export const appendOnly: Invariant = (before, { state, ending }) => {
  const added = Uint8Array.from(state.returns.slice(before.returns.length));
  const adds = ending ? ending.kind === "halt" : operationOf(before)?.op === "Call";
  return firstBroken([
    [startsWith(state.returns, before.returns), "an earlier entry changed"],
    [adds ? isOneEntry(added) : added.length === 0, "only a call or Done that succeeds adds an entry, and just one"],
  ]);
};

export const callsKeepTheStack: Invariant = (before, { state }) =>
  operationOf(before)?.op !== "Call" || sameList(state.stack, before.stack) ? undefined : "a call changed the stack";

/** The engine and the checker decode the text in one pass, which is right only because of this. */
export const controlFlowSafety: Invariant = (before, { state, ending }) => {
  const here = operationAt(before.text, before.pc);
  const afterLabel = ([label, offset]: readonly [string, number]): boolean =>
    [...locate(state.text)].some(
      ({ operation, after }) => after === offset && operation.op === "Label" && operation.operand === Number(label),
    );
  const moved = Object.entries(state.labels).filter(([label, offset]) => before.labels[Number(label)] !== offset);
  const operation = here?.operation;
  const target =
    operation && "operand" in operation && isBranch(operation.op) ? before.labels[operation.operand] : undefined;
  return firstBroken([
    [moved.every((binding) => binding[1] === here?.after && afterLabel(binding)), "a label was bound without running"],
    [ending !== undefined || state.pc === here?.after || state.pc === target, "the step left the program's paths"],
  ]);
};
