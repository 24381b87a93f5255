import { requireBytes } from "../../spec/errors.ts";
import type { Value } from "../../spec/hif/operation.ts";
import { type Config, configure, type Options } from "../../spec/hif/options.ts";
import type { Ending, Failure } from "../../spec/hif/outcome.ts";
import type { RuleId } from "../../spec/hif/rules.ts";

/** A step has no effect but to call `hook` and `functions`, which are the embedder's. It is pure if they are. */
export type State = Config & {
  readonly text: Readonly<Uint8Array>;
  readonly data: Readonly<Uint8Array>;
  readonly pc: number;
  /** The operations that have started. */
  readonly steps: number;
  /** Bottom first. */
  readonly stack: readonly Value[];
  /** The offset of each label that is bound. */
  readonly labels: Readonly<Record<number, number>>;
  readonly returns: readonly number[];
  readonly scratch: Readonly<Uint8Array>;
};

/** One rule, applied. A step that ends the run keeps its partial effects, and leaves the counter where it was. */
export type Step = { readonly rule: RuleId; readonly state: State; readonly ending?: Ending };

/** What an operation does: its rule, its changes to the state, and how it ends the run, if it does. */
export type Effect = {
  readonly rule: RuleId;
  readonly changes: Partial<State>;
  readonly end?: { readonly kind: "halt" | "trap" } | { readonly kind: "fault"; readonly failure: Failure };
};

export function start(text: Uint8Array, data: Uint8Array = new Uint8Array(0), options?: Options): State {
  const config = configure(options);
  return {
    ...config,
    text: new Uint8Array(requireBytes("the text", text)),
    data: new Uint8Array(requireBytes("the data", data)),
    pc: 0,
    steps: 0,
    stack: [],
    labels: {},
    returns: [],
    scratch: new Uint8Array(config.limits.scratch),
  };
}

/** Goes on to the next operation, unless `changes` names another. */
export const next = (rule: RuleId, changes: Partial<State> = {}): Effect => ({ rule, changes });

export const fail = (rule: RuleId, failure: Failure, changes: Partial<State> = {}): Effect => ({
  rule,
  changes,
  end: { kind: "fault", failure },
});
