import type { Value } from "./operation.ts";

/** Both lists are in the order of their encoding. */
export const ILLEGAL_OPS = ["NoTarget", "BadTarget", "BadFunction"] as const;
// biome-ignore format: a table
export const FAULTS = [
  "StackOverflow", "StackUnderflow", "OperationOnNone", "DropUnderflow", "DupUnderflow", "MissingParameters",
  "BadParameter", "EmptyParameter", "ReturnValueOverflow", "ReturnStackOverflow", "DoneStackOverflow",
  "AccessOutOfBounds",
] as const;

type IndexedFault = "BadParameter" | "EmptyParameter";
/** The failures that carry nothing but their name. */
export type PlainFailure = "Invalid" | (typeof ILLEGAL_OPS)[number] | Exclude<(typeof FAULTS)[number], IndexedFault>;

export type Failure =
  | { readonly type: PlainFailure }
  | { readonly type: IndexedFault; readonly index: number }
  | { readonly type: "FunctionError"; readonly code: number };

/** An entry of the return stack. */
export type FunctionResult =
  | { readonly type: "Success"; readonly bytes: Uint8Array }
  | { readonly type: "Failure"; readonly code: number }
  | { readonly type: "Done" };

/** How a run stops. `pc` is the offset in the text of the operation that ended it, or that did not start. */
export type Ending =
  | { readonly kind: "fault"; readonly failure: Failure; readonly pc: number }
  | { readonly kind: "halt" | "trap" | "stopped" | "out-of-fuel"; readonly pc: number };

export type Outcome = Ending & {
  /** The operations that started, a failing one included. */
  readonly steps: number;
  /** Bottom first. */
  readonly stack: readonly Value[];
  /** The complete entries of the return stack. */
  readonly returns: Uint8Array;
};

export const isIndexedFault = (type: string): type is IndexedFault =>
  type === "BadParameter" || type === "EmptyParameter";

/** As the protocol writes it: `Invalid`, `IllegalOp.NoTarget`, `Fault.BadParameter(2)`. */
export function formatFailure(failure: Failure): string {
  if (failure.type === "FunctionError") return `FunctionError(${failure.code})`;
  if (failure.type === "Invalid") return "Invalid";
  const family = (ILLEGAL_OPS as readonly string[]).includes(failure.type) ? "IllegalOp" : "Fault";
  return `${family}.${failure.type}${"index" in failure && isIndexedFault(failure.type) ? `(${failure.index})` : ""}`;
}
