import type { ErrorName, Fault } from "../../spec/vise/outcome.ts";
import type { RuleId } from "../../spec/vise/rules.ts";

/** A fault, with a message for the app's developer. It never holds an input or a loaded value. */
export type Failure = Fault & { readonly message: string };

export const failure = (rule: RuleId, error: ErrorName, message: string): Failure => ({
  kind: "fault",
  error,
  rule,
  message,
});
