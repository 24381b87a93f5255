/**
 * Runs the graph on all tables at once. Paths that meet are merged, so the work is that of the program with every call
 * written out, however many paths it has. A call with a summary costs only the size of that.
 */
import type { Code } from "../../../impl/grunt/decode.ts";
import {
  type Block,
  type Edge,
  type Exit,
  larger,
  lastOf,
  liveMoves,
  type Operand,
  type Routine,
  type Statement,
  type Terminator,
  variablesOf,
} from "../../../impl/grunt/flow/graph.ts";
import { type ErrorStatus, STATUS } from "../../../spec/grunt/outcome.ts";
import type { Precision } from "./budget.ts";
import { assuming, exactly, refined, START, type Value, within } from "./paths.ts";
import type { Depth, Exploration, Site, Summaries, Summary } from "./record.ts";
import { type Arrival, merge, restricted, type State } from "./state.ts";
import { type Reader, Substitution } from "./substitution.ts";
import { isConstant, TRUE } from "./terms.ts";
import { NUMBER, type Values } from "./values.ts";

export type Problem = {
  readonly code: Code;
  readonly size: number;
  readonly values: Values;
  readonly precision: Precision;
};

export type Strategy = {
  readonly summaries: Summaries;
  /**
   * When to follow a call in spite of its summary. `failing` places a certain fault exactly, and `open` turns the
   * exploration into a run of one table.
   */
  readonly follow: "never" | "failing" | "open";
  readonly read: Reader;
  /** Called for each piece of work. It throws to give up. */
  spend(work: number): void;
};

/** For each exit of a routine, the runs that take it, with its live results. */
export type Exits = readonly (Arrival | undefined)[];

type Frame = {
  readonly base: Depth;
  readonly variables: Map<Operand, Value>;
  readonly waiting: Map<Block, { readonly edge: Edge; readonly arrivals: Arrival[] }>;
};

const { OUT_OF_BOUNDS, INVALID_ARGUMENT, INVALID_LITERAL } = STATUS;

export class Explorer {
  readonly found: Exploration = { risks: [], visits: [], haltSteps: 0n };
  readonly #problem: Problem;
  readonly #values: Values;
  readonly #strategy: Strategy;
  /** Counts the paths that have ended. */
  #endings = 0;

  constructor(problem: Problem, strategy: Strategy) {
    this.#problem = problem;
    this.#values = problem.values;
    this.#strategy = strategy;
  }

  /** `given` is the cursor, the message's length, and the live arguments. */
  explore(routine: Routine, given: readonly Value[]): Exits {
    const [cursor, message, ...args] = given as [Value, Value, ...Value[]];
    return this.#enter(
      routine,
      args,
      { path: START, facts: new Map(), cursor, message, steps: 0n },
      { stack: 0, calls: 0 },
    );
  }

  #enter(routine: Routine, args: readonly Value[], entry: State, base: Depth): Exits {
    const parameters = variablesOf(routine.parameters).filter(({ live }) => live);
    const variables = new Map<Operand, Value>(parameters.map((parameter, i) => [parameter, args[i] as Value]));
    const frame: Frame = { base, variables, waiting: new Map() };
    const exits: (Arrival | undefined)[] = routine.exits.map(() => undefined);
    let sole = { path: entry.path, endings: this.#endings };
    this.#jump({ block: routine.blocks[0] as Block, moves: [] }, entry, frame);

    for (const block of routine.blocks) {
      const waiting = frame.waiting.get(block);
      if (!waiting) continue;
      frame.waiting.delete(block);
      let { state, values } = merge(this.#values, waiting.arrivals);
      for (const [i, { to }] of liveMoves(waiting.edge.moves).entries()) variables.set(to, values[i] as Value);
      // Where all paths have met again and none has ended, the branches in between no longer matter.
      if (frame.waiting.size === 0 && exits.every((exit) => !exit)) {
        if (sole.endings === this.#endings) state = { ...state, path: sole.path };
        sole = { path: state.path, endings: this.#endings };
      }
      if (block.terminator.op !== "exit") this.#block(block, state, frame);
      else {
        const results = (routine.exits[block.terminator.index] as Exit).results.filter(({ live }) => live);
        exits[block.terminator.index] = { state, values: results.map((result) => this.#get(result, state, frame)) };
      }
    }
    return exits;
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
    this.#strategy.spend(1 + block.statements.length);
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

  #statement(statement: Statement, state: State, frame: Frame): State | undefined {
    const values = this.#values;
    const { code, size } = this.#problem;
    const get = (operand: Operand): Value => this.#get(operand, state, frame);
    const risk = (excess: Value, from: State | undefined, status: ErrorStatus = OUT_OF_BOUNDS): State | undefined =>
      from && this.#risk({ pc: statement.pc, status }, excess, from);
    const upTo = (value: Value, most: number): Value => within(value, { low: 0n, high: BigInt(most) });
    const negated = (value: Value): Value => values.minus(values.number(0), value);

    switch (statement.op) {
      case "INPUT": {
        const cursor = values.minus(state.cursor, -statement.width);
        frame.variables.set(statement.result, exactly(this.#strategy.read(state.cursor.sum, statement.width)));
        return risk(values.minus(cursor, size), { ...state, cursor: upTo(cursor, size) });
      }
      case "REWIND": {
        const cursor = statement.count === 0 ? values.number(0) : values.minus(state.cursor, statement.count);
        return risk(negated(cursor), { ...state, cursor: upTo(cursor, size) });
      }
      case "OUTPUT": {
        const longest = code.config.limits.message - 1;
        const length = values.printedLength(get(statement.slot.tag), get(statement.slot.value));
        const message = values.add(state.message, within(length, NUMBER));
        const printable = risk(negated(length), { ...state, message: upTo(message, longest) }, INVALID_LITERAL);
        return risk(values.minus(message, longest), printable);
      }
      case "FLUSH":
        return { ...state, message: values.number(0) };
      case "requireTag":
        return risk(
          values.flag(values.terms.not(values.equals(get(statement.tag), statement.wanted))),
          state,
          INVALID_ARGUMENT,
        );
      case "failIf":
        return risk(get(statement.condition), state, statement.status);
      default: {
        const { op, result, operands } = statement;
        if (op !== "ADD" && op !== "SUB" && !result.live) return state;
        const value = values.compute(op, operands.map(get), state.facts);
        frame.variables.set(result, within(value, NUMBER));
        return op === "ADD"
          ? risk(values.minus(value, NUMBER.high), state)
          : op === "SUB"
            ? risk(negated(value), state)
            : state;
      }
    }
  }

  #terminator(block: Block, state: State, frame: Frame): void {
    const values = this.#values;
    const { terminator } = block;
    if (terminator.op === "goto") this.#jump(terminator.edge, state, frame);
    else if (terminator.op === "call") this.#call(block, terminator, state, frame);
    else if (terminator.op === "halt") this.#halt(state.steps);
    else if (terminator.op === "fail")
      this.#risk({ pc: lastOf(block), status: terminator.status }, values.number(1), state);
    else if (terminator.op === "branch") {
      const test = values.isTrue(this.#get(terminator.condition, state, frame));
      this.#jump(terminator.taken, restricted(values, state, test), frame);
      this.#jump(terminator.next, restricted(values, state, values.terms.not(test)), frame);
    }
  }

  #halt(steps: bigint): void {
    this.found.haltSteps = larger(this.found.haltSteps, steps);
    this.#endings++;
  }

  #call(block: Block, call: Extract<Terminator, { op: "call" }>, state: State, frame: Frame): void {
    const returnAddress = this.#problem.code.config.switches.sharedStack ? 1 : 0;
    const base = {
      stack: frame.base.stack + (block.heights.at(-1) as number) + returnAddress,
      calls: frame.base.calls + 1,
    };
    const args = liveMoves(call.args).map(({ from }) => this.#get(from, state, frame));
    const summary = this.#strategy.summaries.get(call.routine);
    const exits = (summary && this.#apply(summary, args, state, base)) ?? this.#enter(call.routine, args, state, base);
    call.continuations.forEach(({ results, edge }, index) => {
      const exit = exits[index];
      if (!exit) return;
      const given = results.filter(({ from }) => from.kind === "variable" && from.live);
      for (const [i, { to }] of given.entries()) frame.variables.set(to, exit.values[i] as Value);
      this.#jump(edge, exit.state, frame);
    });
  }

  /** `undefined` if the strategy is to follow this call after all. */
  #apply(summary: Summary, args: readonly Value[], state: State, base: Depth): Exits | undefined {
    const values = this.#values;
    const { terms } = values;
    const { follow, read, spend } = this.#strategy;
    spend(1 + summary.risks.length);
    const ours = new Substitution(terms, read, summary.parameters, [state.cursor, state.message, ...args]);

    const risks = summary.risks.flatMap((risk) => {
      const there = restricted(values, state, ours.formula(risk.guard));
      const excess = there && refined(terms, ours.value(risk.excess), there.facts);
      if (!excess || !assuming(there.facts, values.isTrue(excess))) return [];
      const isCertain = risk.exact && there === state && values.isTrue(excess) === TRUE;
      return [
        { isCertain, risk: { ...risk, guard: there.path.all, excess: excess.sum, steps: state.steps + risk.steps } },
      ];
    });
    const exits = summary.exits.map((exit): Arrival | undefined => {
      const there = exit && restricted(values, state, ours.formula(exit.guard));
      if (!there) return undefined;
      const [cursor, message, ...results] = exit.values.map((value) => within(ours.value(value.sum), value)) as [
        Value,
        Value,
      ];
      return { state: { ...there, cursor, message, steps: state.steps + exit.steps }, values: results };
    });

    const failsForSure = risks.some(({ isCertain }) => isCertain);
    if (follow === "failing" && failsForSure) return undefined;
    if (follow === "open" && (risks.length > 0 || !isSettled(exits, state))) return undefined;

    for (const { risk } of risks) this.found.risks.push(risk);
    const depth = { stack: base.stack + summary.depth.stack, calls: base.calls + summary.depth.calls };
    this.found.visits.push({ first: 0, last: -1, guard: state.path.all, depth, summary });
    if (summary.haltSteps > 0n) this.#halt(state.steps + summary.haltSteps);
    if (failsForSure) this.#endings++;
    return failsForSure ? [] : exits;
  }
}

/** The call has one way on, and plain numbers come of it. */
function isSettled(exits: Exits, before: State): boolean {
  const [exit, other] = exits.filter((arrival) => arrival !== undefined);
  if (!exit || other || exit.state.path !== before.path) return false;
  return [exit.state.cursor, exit.state.message, ...exit.values].every(({ sum }) => isConstant(sum));
}
