/** BCI's steps, as the stepper takes them. */
import { type Memory, type State, type Step, step } from "../../../model/bci/index.ts";
import { leap } from "../../../model/bci/leap.ts";
import type { Memories } from "../../../model/bci/state.ts";
import type { Outcome } from "../../../spec/bci/outcome.ts";
import { stayWithin } from "../../explorer/browser/view.ts";
import type { Sent } from "./script.ts";

export type Location = { readonly area: keyof Memories; readonly index: number };

export type BciMoment = {
  readonly rule?: Step["rule"];
  readonly state: State;
  readonly ending?: { readonly kind: Outcome["kind"] };
  /** The latest places in memory whose value changed. */
  readonly written: readonly Location[];
  /** How many more turns of a spinning branch this step stands for. */
  readonly turns?: number;
};

const LOCATIONS_KEPT = 12;
/** A shorter spin is shown turn by turn. */
const LONG_SPIN = 1000;
const MAX_EMITTED = 2 ** 16;

/** The first indexes at which two memories differ. They share all other branches, so those are never visited. */
function* changes(before: Memory["tree"], after: Memory["tree"], from: number, span: number): Generator<number> {
  if (before === after) return;
  if (span === 1) return yield from;
  for (const half of [0, 1] as const) {
    const of = (tree: Memory["tree"]): Memory["tree"] => (typeof tree === "number" ? tree : tree[half]);
    yield* changes(of(before), of(after), from + (half * span) / 2, span / 2);
  }
}

function withWrites(known: readonly Location[], before: Memories, after: Memories): readonly Location[] {
  if (before === after) return known;
  const fresh: Location[] = [];
  for (const area of Object.keys(after) as (keyof Memories)[]) {
    for (const index of changes(before[area].tree, after[area].tree, 0, after[area].span)) {
      if (fresh.push({ area, index }) >= LOCATIONS_KEPT) break;
    }
  }
  const others = known.filter((old) => !fresh.some(({ area, index }) => old.area === area && old.index === index));
  return [...others, ...fresh].slice(-LOCATIONS_KEPT);
}

/** A call that takes `ok` several commands is shown in two steps, as any other is, so that the dialects stay abreast. */
function stepOver(state: State, script: readonly Sent[]): Step {
  const roleIn = ({ responses }: State): Sent["role"] => script[responses.length]?.role;
  let before = state;
  while (roleIn(before) === "prepares") before = step(before).state;
  let taken = step(before);
  const entering = roleIn(before) === "enters" && before.pending[0]?.op === "supplied";
  while (entering && taken.state.pending.length > 0) taken = step(taken.state);
  return taken;
}

export function advance(moment: BciMoment, script: readonly Sent[], maxSteps: number): BciMoment {
  stayWithin(MAX_EMITTED, "bytes of emitted text", moment.state.text.length / 2);
  const taken = stepOver(moment.state, script);
  if (taken.state.steps > maxSteps)
    return { state: moment.state, written: moment.written, ending: { kind: "out-of-fuel" } };
  const written = withWrites(moment.written, moment.state.memories, taken.state.memories);
  const leapt = leap(moment as Step, taken, maxSteps);
  const turns = leapt.steps - taken.state.steps;
  return turns > LONG_SPIN ? { ...taken, state: leapt, written, turns } : { ...taken, written };
}
