/**
 * Runs the graph on all tables at once. Paths that meet are merged, so the work is that of the program with every call
 * written out, however many paths it has. A call with a summary costs only the size of that.
 */
import {
  type Block,
  type Edge,
  type Exit,
  edgesOf,
  larger,
  lastOf,
  liveMoves,
  type Operand,
  type Routine,
  type Statement,
  type Terminator,
  variablesOf,
} from "../../../impl/grunt/flow/graph.ts";
import { apply } from "./apply.ts";
import { effectOf } from "./effects.ts";
import { assuming, type Path, refined, START, type Value } from "./paths.ts";
import type { Problem } from "./problem.ts";
import type { Depth, Exploration, Site, Summaries } from "./record.ts";
import { type Arrival, type Exits, merge, restricted, type State } from "./state.ts";
import type { Reader } from "./substitution.ts";
import type { Values } from "./values.ts";

export type Strategy = {
  readonly summaries?: Summaries;
  /**
   * When to follow a call in spite of its summary. `failing` places a certain fault exactly, and `unsettled` turns the
   * exploration into a run of one table.
   */
  readonly follow?: "failing" | "unsettled";
  /** Follows a routine once for all the sides of a branch that call it. That saves work, and blurs their ranges. */
  readonly sharesCalls?: boolean;
  readonly read: Reader;
  /** Called for each piece of work. It throws to give up. */
  spend(work: number): void;
};

type Call = Extract<Terminator, { op: "call" }>;
type PendingCall = Arrival & { readonly call: Call; readonly base: Depth };

/** One call of a routine. */
type Frame = {
  readonly routine: Routine;
  readonly base: Depth;
  readonly variables: Map<Operand, Value>;
  readonly waiting: Map<Block, { readonly edge: Edge; readonly arrivals: Arrival[] }>;
  readonly calls: PendingCall[];
  readonly exits: (Arrival | undefined)[];
  /** The path when it was last the only one, and how many had ended by then. */
  sole: { readonly path: Path; readonly endings: number };
};

export class Explorer {
  readonly found: Exploration = { risks: [], visits: [], haltSteps: 0n };
  readonly #problem: Problem;
  readonly #values: Values;
  readonly #strategy: Strategy;
  #endings = 0;

  constructor(problem: Problem, strategy: Strategy) {
    this.#problem = problem;
    this.#values = problem.values;
    this.#strategy = strategy;
  }

  /** `given` is the cursor, the message's length, and the live arguments. */
  explore(routine: Routine, given: readonly Value[]): Exits {
    const [cursor, message, ...values] = given as [Value, Value, ...Value[]];
    const state = { path: START, facts: new Map(), cursor, message, steps: 0n };
    return this.#enter(routine, { state, values }, { stack: 0, calls: 0 });
  }

  #enter(routine: Routine, { state, values }: Arrival, base: Depth): Exits {
    const { blocks } = routine;
    const parameters = variablesOf(routine.parameters).filter(({ live }) => live);
    const variables = new Map<Operand, Value>(parameters.map((parameter, i) => [parameter, values[i] as Value]));
    const sole = { path: state.path, endings: this.#endings };
    const frame: Frame = { routine, base, variables, waiting: new Map(), calls: [], exits: [], sole };
    this.#jump({ block: blocks[0] as Block, moves: [] }, state, frame);
    for (let from = 0; frame.waiting.size > 0; ) {
      from = this.#advance(frame, from);
      this.#makeCalls(frame);
    }
    return routine.exits.map((_, index) => frame.exits[index]);
  }

  /** Runs the blocks from the index `from` on that need wait for no call, and gives the index at which to go on. */
  #advance(frame: Frame, from: number): number {
    const { blocks } = frame.routine;
    const held = new Set<Block>();
    let [resume, passed] = [blocks.length, 0];
    for (let index = from; frame.waiting.size > passed; index++) {
      const block = blocks[index] as Block;
      const callsBefore = frame.calls.length;
      if (!held.has(block)) this.#arrive(block, frame);
      else if (frame.waiting.has(block)) passed++;
      if (!held.has(block) && frame.calls.length === callsBefore) continue;
      resume = Math.min(resume, index + 1);
      if (!this.#strategy.sharesCalls) break;
      this.#strategy.spend(1 / 8);
      for (const edge of edgesOf(block)) held.add(edge.block);
    }
    return resume;
  }

  #arrive(block: Block, frame: Frame): void {
    const waiting = frame.waiting.get(block);
    if (!waiting) return;
    frame.waiting.delete(block);
    let { state, values } = merge(this.#values, waiting.arrivals);
    for (const [i, { to }] of liveMoves(waiting.edge.moves).entries()) frame.variables.set(to, values[i] as Value);
    // Where all paths have met again and none has ended, the branches in between no longer matter.
    if (frame.waiting.size + frame.calls.length + frame.exits.length === 0) {
      if (frame.sole.endings === this.#endings) state = { ...state, path: frame.sole.path };
      frame.sole = { path: state.path, endings: this.#endings };
    }
    if (block.terminator.op !== "exit") this.#block(block, state, frame);
    else {
      const results = (frame.routine.exits[block.terminator.index] as Exit).results.filter(({ live }) => live);
      frame.exits[block.terminator.index] = { state, values: results.map((result) => this.#get(result, state, frame)) };
    }
  }

  #get(operand: Operand, { facts }: State, { variables }: Frame): Value {
    if (operand.kind === "constant") return this.#values.constant(operand);
    return refined(this.#values.terms, variables.get(operand) as Value, facts);
  }

  #jump(edge: Edge, state: State | undefined, frame: Frame): void {
    if (!state) return;
    const waiting = frame.waiting.get(edge.block) ?? { edge, arrivals: [] };
    waiting.arrivals.push({ state, values: liveMoves(edge.moves).map(({ from }) => this.#get(from, state, frame)) });
    frame.waiting.set(edge.block, waiting);
  }

  #block(block: Block, entry: State, frame: Frame): void {
    const at = (pc: number, state: State): State => ({ ...state, steps: entry.steps + BigInt(pc - block.start + 1) });
    let state: State | undefined = entry;
    let last = lastOf(block);
    for (const statement of block.statements) {
      state = this.#statement(statement, at(statement.pc, state), frame);
      if (state) continue;
      last = statement.pc;
      break;
    }
    const highest = block.heights.slice(0, last - block.start + 1).reduce((a, b) => Math.max(a, b));
    const depth = { ...frame.base, stack: frame.base.stack + highest };
    this.found.visits.push({ first: block.start, last, guard: entry.path.all, depth });
    if (state) this.#terminator(block, at(last, state), frame);
  }

  #statement(statement: Statement, before: State, frame: Frame): State | undefined {
    this.#strategy.spend(1);
    const get = (operand: Operand): Value => this.#get(operand, before, frame);
    const { hazards = [], changes, result } = effectOf(statement, before, this.#problem, get, this.#strategy.read);
    if (result && "result" in statement) frame.variables.set(statement.result, result);
    let state: State | undefined = { ...before, ...changes };
    for (const [excess, status] of hazards) state &&= this.#risk({ pc: statement.pc, status }, excess, state);
    return state;
  }

  /** Notes that the run fails if `excess` is positive, and gives the runs that go on. */
  #risk({ pc, status }: Site, excess: Value, state: State): State | undefined {
    const { terms } = this.#values;
    const fails = this.#values.isTrue(refined(terms, excess, state.facts));
    if (!assuming(state.facts, fails)) return state;
    this.found.risks.push({ pc, status, guard: state.path.all, excess: excess.sum, exact: true, steps: state.steps });
    const facts = assuming(state.facts, terms.not(fails));
    if (!facts) this.#endings++;
    return facts && { ...state, facts };
  }

  #terminator(block: Block, state: State, frame: Frame): void {
    this.#strategy.spend(1);
    const values = this.#values;
    const { terminator } = block;
    switch (terminator.op) {
      case "goto":
        this.#jump(terminator.edge, state, frame);
        break;
      case "branch": {
        const test = values.isTrue(this.#get(terminator.condition, state, frame));
        this.#jump(terminator.taken, restricted(values, state, test), frame);
        this.#jump(terminator.next, restricted(values, state, values.terms.not(test)), frame);
        break;
      }
      case "call": {
        const returnAddress = this.#problem.code.config.switches.sharedStack ? 1 : 0;
        const stack = frame.base.stack + (block.heights.at(-1) as number) + returnAddress;
        const args = liveMoves(terminator.args).map(({ from }) => this.#get(from, state, frame));
        frame.calls.push({ call: terminator, state, values: args, base: { stack, calls: frame.base.calls + 1 } });
        break;
      }
      case "halt":
        this.#halt(state.steps);
        break;
      case "fail":
        this.#risk({ pc: lastOf(block), status: terminator.status }, values.number(1), state);
    }
  }

  #halt(steps: bigint): void {
    this.found.haltSteps = larger(this.found.haltSteps, steps);
    this.#endings++;
  }

  #makeCalls(frame: Frame): void {
    for (let pending = frame.calls.splice(0); pending[0]; ) {
      const { call, base } = pending[0];
      const isAlike = (other: PendingCall): boolean =>
        other.call.routine === call.routine && other.base.stack === base.stack;
      const callers = pending.filter(isAlike);
      pending = pending.filter((other) => !isAlike(other));
      const entry = merge(this.#values, callers);
      const exits = this.#summarised(call.routine, entry, base) ?? this.#enter(call.routine, entry, base);
      for (const caller of callers) {
        const theirs = ({ state, values }: Arrival): Arrival | undefined => {
          const there = restricted(this.#values, state, caller.state.path.all);
          return there && { state: { ...there, steps: caller.state.steps + state.steps - entry.state.steps }, values };
        };
        this.#resume(caller.call, callers.length === 1 ? exits : exits.map((exit) => exit && theirs(exit)), frame);
      }
    }
  }

  #resume({ continuations }: Call, exits: Exits, frame: Frame): void {
    continuations.forEach(({ results, edge }, index) => {
      const exit = exits[index];
      if (!exit) return;
      const given = results.filter(({ from }) => from.kind === "variable" && from.live);
      for (const [i, { to }] of given.entries()) frame.variables.set(to, exit.values[i] as Value);
      this.#jump(edge, exit.state, frame);
    });
  }

  /** `undefined` if this call is to be followed. */
  #summarised(routine: Routine, entry: Arrival, base: Depth): Exits | undefined {
    const { summaries, follow, read, spend } = this.#strategy;
    const summary = summaries?.get(routine);
    if (!summary) return undefined;
    spend(1 + summary.risks.length);
    const { risks, exits, failsForSure, isSettled } = apply(this.#values, read, summary, entry);
    if ((follow === "failing" && failsForSure) || (follow === "unsettled" && !isSettled)) return undefined;

    for (const risk of risks) this.found.risks.push(risk);
    const depth = { stack: base.stack + summary.depth.stack, calls: base.calls + summary.depth.calls };
    this.found.visits.push({ first: 0, last: -1, guard: entry.state.path.all, depth, summary });
    if (summary.haltSteps > 0n) this.#halt(entry.state.steps + summary.haltSteps);
    if (failsForSure) this.#endings++;
    return exits;
  }
}
