import { match, P } from "ts-pattern";
import type { RuleId } from "../../spec/hif/rules.ts";
import { type Effect, fail, type State } from "./state.ts";

type Faults = { readonly missing: RuleId; readonly none: RuleId };

/** Passes on the two numbers that arithmetic and conditional branches need, with the stack below them. */
export const withNumbers = (
  s: State,
  faults: Faults,
  then: (top: number, second: number, rest: State["stack"]) => Effect,
): Effect =>
  match(s.stack.slice(-2))
    .with([P.number, P.number], ([second, top]) => then(top, second, s.stack.slice(0, -2)))
    .with([P._, P._], () => fail(faults.none, { type: "OperationOnNone" }))
    .otherwise(() => fail(faults.missing, { type: "StackUnderflow" }));
