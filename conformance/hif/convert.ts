/** Between the protocol's JSON and the library's types. */
import { fromHex, toHex } from "../../spec/bytes.ts";
import { MAX_SIZE, type Options } from "../../spec/hif/options.ts";
import { type Ending, formatFailure, type Outcome } from "../../spec/hif/outcome.ts";
import { type Dialect, Unsupported } from "../machine.ts";
import type { Case, Observed } from "./case.ts";
import { PROTOCOL_FUNCTIONS, standIn } from "./functions.ts";

export type Loaded = {
  readonly text: Uint8Array;
  readonly data: Uint8Array;
  readonly options: Options;
  readonly maxSteps: number;
};

export function load({ text, data = "", limits, overflow, answers }: Case, dialect?: Dialect): Loaded {
  const { stack, rstack, scratch, labels, ops } = limits;
  if (Math.max(stack, rstack, scratch) > MAX_SIZE) throw new Unsupported(`a buffer is larger than ${MAX_SIZE}`);
  return {
    text: fromHex(text),
    data: fromHex(data),
    options: {
      limits: { stack, rstack, scratch, labels: Math.min(labels, MAX_SIZE) },
      functions: answers?.map(standIn) ?? PROTOCOL_FUNCTIONS,
      overflow,
      switches: dialect?.switches,
    },
    maxSteps: ops,
  };
}

export const caseOf = (
  text: Uint8Array,
  limits: Case["limits"],
  data?: Uint8Array,
  overflow?: Case["overflow"],
): Case => ({
  text: toHex(text),
  ...(data?.length ? { data: toHex(data) } : {}),
  limits,
  ...(overflow ? { overflow } : {}),
});

const RESULTS = { halt: "Ok", trap: "Trap", "out-of-fuel": "OutOfFuel", stopped: "Stopped" } as const;

export const resultOf = (ending: Ending): string =>
  ending.kind === "fault" ? formatFailure(ending.failure) : RESULTS[ending.kind];

export const observedOf = (outcome: Outcome): Observed => ({
  result: resultOf(outcome),
  ops: outcome.steps,
  stack: outcome.stack.slice(0, outcome.stack.findLastIndex((value) => value !== null) + 1),
  returns: toHex(outcome.returns),
});
