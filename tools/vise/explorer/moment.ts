/** A whole session as one run of steps, with the case's scripted functions as part of its state. */
import type { SessionCase, Turn } from "../../../conformance/vise/case.ts";
import { endsSession, Script } from "../../../conformance/vise/convert.ts";
import { type State, type Step, step, withInput } from "../../../model/vise/index.ts";
import type { Call, Ending } from "../../../spec/vise/outcome.ts";
import type { Session } from "../../../spec/vise/session.ts";
import { stayWithin } from "../../explorer/browser/view.ts";

export type ViseMoment = {
  readonly rule?: Step["rule"];
  /** The state that the step began in. At the start of a turn, it has the new input. */
  readonly from: State;
  readonly state: State;
  /** With `persist`, what the next turn's engine loads. */
  readonly saved: Session;
  /** Each with the index of its turn. */
  readonly calls: readonly (Call & { readonly turn: number })[];
  /** How each turn so far has ended. */
  readonly turns: readonly Ending[];
  readonly betweenTurns: boolean;
  /** The session is over, or the inputs are used up. */
  readonly ending?: true | undefined;
};

const MAX_PENDING = 2 ** 18;
const MAX_TURNS = 1000;
const MAX_CALLS = 10_000;

export const opening = (state: State): ViseMoment => ({
  from: state,
  state,
  saved: state.session,
  calls: [],
  turns: [],
  betweenTurns: true,
});

export function observedTurn(ending: Ending, calls: readonly Call[] = []): Turn {
  const script = new Script({});
  for (const call of calls) script.answer(call);
  return script.observe(ending);
}

export const takesMoreInput = ({ config }: SessionCase, last: Ending | undefined): boolean =>
  last === undefined || config?.persist === true || !endsSession(last);

export function advance(moment: ViseMoment, subject: SessionCase, fresh: State): ViseMoment {
  const { functions = {}, config, inputs } = subject;
  const { state, saved, turns } = moment;
  stayWithin(MAX_PENDING, "bytes of pending code", state.session.pending.length);
  stayWithin(MAX_TURNS, "turns", turns.length);
  stayWithin(MAX_CALLS, "calls", moment.calls.length);
  const engine = config?.persist ? { ...fresh, session: saved } : state;
  const from = moment.betweenTurns ? withInput(engine, inputs[turns.length] ?? "") : state;
  const begun = step(from);
  const answered = ({ symbol }: Call): object => {
    const results = functions[symbol] ?? [];
    return results[Math.min(moment.calls.filter((call) => call.symbol === symbol).length, results.length - 1)] ?? {};
  };
  const taken = "call" in begun ? begun.resume(answered(begun.call)) : begun;
  const calls = "call" in begun ? [...moment.calls, { ...begun.call, turn: turns.length }] : moment.calls;
  const after = { rule: taken.rule, from, state: taken.state, saved, calls, turns, betweenTurns: false };
  if (taken.ending === undefined) return after;
  const goesOn = turns.length + 1 < inputs.length && takesMoreInput(subject, taken.ending);
  return {
    ...after,
    saved: taken.unsaved ? saved : taken.state.session,
    turns: [...turns, taken.ending],
    betweenTurns: true,
    ending: goesOn ? undefined : true,
  };
}
