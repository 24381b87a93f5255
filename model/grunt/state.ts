import { requireBytes } from "../../spec/errors.ts";
import { type Config, configure, type Options } from "../../spec/grunt/options.ts";
import type { Ending, ErrorStatus, Event } from "../../spec/grunt/outcome.ts";
import { checkProgram, type Program, type Value } from "../../spec/grunt/program.ts";
import type { RuleId } from "../../spec/grunt/rules.ts";

export type State = Config & {
  readonly program: Program;
  readonly input: readonly number[];
  readonly pc: number;
  /** The argument stack, top first. */
  readonly stack: readonly Value[];
  /** The control stack, top first. */
  readonly calls: readonly number[];
  readonly cursor: number;
  readonly message: string;
  readonly events: readonly Event[];
};

/** One rule, applied. A step that ends the run leaves the state as it found it. */
export type Step = { readonly rule: RuleId; readonly state: State; readonly ending?: Ending };

export function start(program: Program, input: Uint8Array, options?: Options): State {
  checkProgram(program);
  return {
    ...configure(program, options),
    program,
    input: [...requireBytes("the input", input)],
    pc: 0,
    stack: [],
    calls: [],
    cursor: 0,
    message: "",
    events: [],
  };
}

/** Goes on to the next instruction, unless `changes` names another. */
export const next = (rule: RuleId, s: State, changes: Partial<State>): Step => ({
  rule,
  state: { ...s, pc: s.pc + 1, ...changes },
});

export const fail = (rule: RuleId, s: State, status: ErrorStatus): Step => ({
  rule,
  state: s,
  ending: { kind: "fault", status, pc: s.pc },
});

export const hasRoomForValues = (s: State, count: number): boolean =>
  s.stack.length + (s.switches.sharedStack ? s.calls.length : 0) + count <= s.limits.stack;

export const hasRoomForCall = (s: State): boolean =>
  s.switches.sharedStack ? hasRoomForValues(s, 1) : s.calls.length < s.limits.calls;
