/** Moves through one run, or two in step. All work is done in slices, so that no program can freeze the page. */
import type { Session } from "../view.ts";
import { type Frame, Timeline } from "./timeline.ts";

/** How far a run is followed before the reader is asked, and how far at most. */
export const FIRST_HORIZON = 100_000;
export const LAST_HORIZON = 10_000_000;
const TRACE_LENGTH = 7;

/** A step, the end, the first step where the runs part, or the first use of a rule. */
export type Goal = number | "end" | "parting" | { readonly rule: string };

export type Parting = { readonly step: number; readonly parts: readonly string[] };

/** For each run: its frame at that step, or its last if it ended sooner, and the frames around that. */
export type Position = {
  readonly step: number;
  readonly runs: readonly { readonly frame: Frame; readonly trace: readonly Frame[] }[];
};

function partsThatDiffer(a: Timeline, b: Timeline): string[] {
  const [ours = {}, theirs = {}] = [a, b].map(({ session, frontier }) =>
    session.compared?.(frontier.before, frontier.after),
  );
  const names = Object.keys({ ...ours, ...theirs });
  const parts = names.filter((name) => JSON.stringify(ours[name]) !== JSON.stringify(theirs[name]));
  return parts.length === 0 && a.ended !== b.ended ? ["whether the run ends"] : parts;
}

export class Player {
  readonly timelines: readonly Timeline[];
  position: Position;
  parting: Parting | undefined;
  #goal: Goal | undefined;
  #horizon = FIRST_HORIZON;
  #seeking: Generator<void, Position> | undefined;
  readonly #firstUses = new Map<string | undefined, number>();

  constructor(sessions: readonly Session[], goal: Goal) {
    this.timelines = sessions.map((session) => new Timeline(session));
    this.position = { step: 0, runs: this.timelines.map(({ frontier }) => ({ frame: frontier, trace: [] })) };
    this.goTo(goal);
  }

  /** The steps that are known so far. */
  get length(): number {
    return Math.max(0, ...this.timelines.map(({ frontier }) => frontier.step));
  }

  get ended(): boolean {
    return this.timelines.every(({ ended }) => ended);
  }

  get surveying(): boolean {
    return !this.ended && this.length < this.#horizon;
  }

  /** Where the reader has asked to be, which the position may not have reached yet. */
  get goal(): Goal {
    return this.#goal ?? this.position.step;
  }

  get moving(): boolean {
    return this.#goal !== undefined;
  }

  goTo(goal: Goal): void {
    if (typeof goal === "number") this.#horizon = Math.min(Math.max(this.#horizon, goal), LAST_HORIZON);
    this.#goal = goal;
    this.#seeking = undefined;
  }

  move(by: number): void {
    this.goTo(Math.max(0, (typeof this.goal === "number" ? this.goal : this.position.step) + by));
  }

  runFurther(): void {
    this.#horizon = Math.min(Math.max(10 * this.length, FIRST_HORIZON), LAST_HORIZON);
    this.goTo("end");
  }

  stop(): void {
    this.#horizon = this.length;
  }

  /** Works until `timeIsUp`, and says whether there is more to do. */
  work(timeIsUp: () => boolean): boolean {
    while (this.moving || this.surveying) {
      this.#seeking ??= this.#seekIfKnown();
      const sought = this.#seeking?.next();
      if (sought === undefined) this.#survey();
      else if (sought.done) [this.position, this.#goal, this.#seeking] = [sought.value, undefined, undefined];
      if (timeIsUp()) break;
    }
    return this.moving || this.surveying;
  }

  #survey(): void {
    for (const timeline of this.timelines) if (!timeline.ended) timeline.extend();
    const [first, second] = this.timelines;
    const { step, after } = (first as Timeline).frontier;
    if (!this.#firstUses.has(after.rule)) this.#firstUses.set(after.rule, step);
    if (this.parting || !first || !second) return;
    const parts = partsThatDiffer(first, second);
    if (parts.length > 0) this.parting = { step: this.length, parts };
  }

  #stepOf(goal: Goal): number | undefined {
    if (typeof goal === "object") return this.#firstUses.get(goal.rule);
    return goal === "parting" ? this.parting?.step : goal === "end" ? undefined : goal;
  }

  #seekIfKnown(): Generator<void, Position> | undefined {
    if (this.#goal === undefined) return undefined;
    const step = this.#stepOf(this.#goal) ?? Infinity;
    return this.surveying && step + TRACE_LENGTH > this.length ? undefined : this.#seek(Math.min(step, this.length));
  }

  *#seek(step: number): Generator<void, Position> {
    const runs = [];
    for (const timeline of this.timelines) {
      const known = timeline.frontier.step;
      const own = Math.min(step, known);
      const last = Math.min(Math.max(own + (TRACE_LENGTH >> 1), TRACE_LENGTH), known);
      const frames = yield* timeline.frames(Math.max(0, last - TRACE_LENGTH), last);
      runs.push({ frame: frames.find((frame) => frame.step === own) as Frame, trace: frames.slice(1) });
    }
    return { step, runs };
  }
}
