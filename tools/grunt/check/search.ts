/** Decides, site by site, whether a table can make the program fail there. */
import { type Engine, prepare } from "../../../impl/grunt/engine.ts";
import type { Graph } from "../../../impl/grunt/flow/graph.ts";
import { UsageError } from "../../../spec/errors.ts";
import { DEFAULT_MAX_STEPS } from "../../../spec/grunt/options.ts";
import type { Program } from "../../../spec/grunt/program.ts";
import { MAX_TERMS, QUICK_MS, WORK } from "./budget.ts";
import { Explorer, type Strategy } from "./explorer.ts";
import type { Problem } from "./problem.ts";
import { bySite, conditionOf, type Exploration, keyOf, type Risk, type Site, type Summaries } from "./record.ts";
import { sampleTables } from "./samples.ts";
import { queryOf } from "./smt.ts";
import { summariesOf } from "./summarise.ts";
import { FALSE, type Formula, isConstant, type Sum, type Terms, TRUE } from "./terms.ts";
import { type Answer, solve } from "./z3.ts";

/** A table on which the program does fail. */
export type Fault = Site & { readonly table: Uint8Array; readonly steps: number | undefined };

/** `complete` is false for one that ran out of work or time, whose risks are real but not all. */
export type Attempt = Exploration & { readonly complete: boolean };

const MAX_RISKS_PER_QUERY = 64;
/** Each step of a paused run copies its events. */
const MAX_EVENTS = 200;

type Passage = Risk & { readonly survived: Formula };

class OutOfBudget extends Error {}

/** For each risk, that none before it has come true. */
export function survivals(terms: Terms, risks: readonly Risk[]): Formula[] {
  const survived = [TRUE];
  for (const risk of risks) {
    survived.push(terms.and(survived.at(-1) as Formula, risk.exact ? terms.not(conditionOf(terms, risk)) : TRUE));
  }
  return survived;
}

export class Search {
  readonly faults = new Map<number, Fault>();
  /** Why the solver cannot be asked, once that has turned out so. */
  solverMissing: string | undefined;
  readonly problem: Problem;
  readonly #terms: Terms;
  readonly #graph: Graph | undefined;
  readonly #engine: Engine;
  readonly #deadline: number;
  readonly #cleared = new Set<number>();
  #summaries: Summaries = new Map();

  constructor(program: Program, problem: Problem, graph: Graph | undefined, deadline: number) {
    this.problem = problem;
    this.#terms = problem.values.terms;
    this.#graph = graph;
    this.#engine = prepare(program, problem.code.config);
    this.#deadline = deadline;
  }

  get millisecondsLeft(): number {
    return this.#deadline - performance.now();
  }

  isSettled(site: Site): boolean {
    return this.faults.has(keyOf(site)) || this.#cleared.has(keyOf(site));
  }

  /** Explores the program with every call written out. */
  unfold(work: number, sharesCalls: boolean): Attempt {
    return this.#explore({ sharesCalls, ...this.#reading(work) });
  }

  /** Explores the program with its large routines summarised. */
  async summarise(): Promise<Attempt> {
    const reading = this.#reading(WORK.summaries);
    const isImpossible = async (formula: Formula): Promise<boolean> => (await this.ask(formula)).kind === "impossible";
    try {
      this.#summaries = await summariesOf(this.#graph as Graph, this.problem, reading, isImpossible);
    } catch (error) {
      if (!(error instanceof OutOfBudget)) throw error;
    }
    return this.#explore({ summaries: this.#summaries, follow: "failing", ...reading });
  }

  async ask(formula: Formula, milliseconds: number = QUICK_MS): Promise<Answer> {
    const { size, code } = this.problem;
    if (formula === FALSE) return { kind: "impossible" };
    if (formula === TRUE) return { kind: "possible", table: new Uint8Array(size) };
    const allowed = Math.min(milliseconds, this.millisecondsLeft);
    const query = allowed > 0 && !this.solverMissing ? queryOf(formula, size, code.config.byteOrder) : undefined;
    try {
      return query ? await solve(query, allowed) : { kind: "unknown" };
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      this.solverMissing = error.message;
      return { kind: "unknown" };
    }
  }

  /** Runs a few fixed tables, until `isDone`. Most faults need no solver to find. */
  sample(isDone: () => boolean): void {
    for (const table of sampleTables(this.problem.code, this.problem.size))
      if (!isDone() && this.millisecondsLeft > 0) this.#try(table);
  }

  /** The addresses that a table leads through, as far as its first steps show. */
  addressesRun(table: Uint8Array): number[] {
    const execution = this.#engine.start(table);
    const addresses = [0];
    while (addresses.length < WORK.run) {
      const outcome = execution.advance(1);
      if (outcome.kind !== "out-of-fuel" || outcome.events.length > MAX_EVENTS) break;
      addresses.push(outcome.pc);
    }
    return addresses;
  }

  /** Gives every open site a quick try, and then shares `share` of the time that is left among the hard ones. */
  async settle(
    { risks, complete }: Attempt,
    share: number,
    isSuspect: (key: number) => boolean = () => true,
  ): Promise<void> {
    const survived = survivals(this.#terms, risks);
    const sites = bySite(risks.map((risk, i): Passage => ({ ...risk, survived: survived[i] as Formula })));
    for (const key of sites.keys()) {
      if (!isSuspect(key)) this.#cleared.add(key);
      if (this.#cleared.has(key)) sites.delete(key);
    }
    this.sample(() => [...sites.keys()].every((key) => this.faults.has(key)));

    const spare = this.millisecondsLeft * (1 - share);
    for (const isQuick of [true, false]) {
      for (const [key, passages] of sites) {
        // One fault settles the verdict, and is better reported soon.
        if (!isQuick && this.faults.size > 0) return;
        const fair = (this.millisecondsLeft - spare) / (isQuick ? 1 : sites.size);
        const ends = performance.now() + (isQuick ? Math.min(fair, QUICK_MS) : fair);
        const verdict = await this.#refute(key, passages, ends);
        if (verdict === "impossible" && complete) this.#cleared.add(key);
        if (verdict !== "unknown" || !isQuick) sites.delete(key);
      }
    }
  }

  /** Removes the passages that it rules out, the earliest first. `possible` may be a table that only seemed to fail. */
  async #refute(key: number, passages: Passage[], ends: number): Promise<Answer["kind"]> {
    const terms = this.#terms;
    for (let count = 1; passages.length > 0; count = Math.min(4 * count, MAX_RISKS_PER_QUERY)) {
      const some = passages.slice(0, count);
      // Mostly it does not matter that the run has to survive until there, and the query is far smaller without that.
      const alone = terms.any(some.map((risk) => conditionOf(terms, risk)));
      const first = terms.any(some.map((risk) => terms.and(risk.survived, conditionOf(terms, risk))));
      let answer: Answer = { kind: "unknown" };
      for (const formula of new Set([alone, first])) {
        if (this.faults.has(key)) return "possible";
        answer = await this.ask(formula, ends - performance.now());
        if (answer.kind !== "possible") break;
        this.#try(answer.table);
      }
      if (answer.kind !== "impossible") return answer.kind;
      passages.splice(0, count);
    }
    return "impossible";
  }

  /** Notes how the program fails on this table, if it does. */
  #try(table: Uint8Array): void {
    const brief = this.#engine.run(table, WORK.run);
    const skipping = brief.kind === "out-of-fuel" ? this.#runWithSummaries(table) : undefined;
    const [certain] = skipping?.risks ?? [];
    if (certain ? this.faults.has(keyOf(certain)) : skipping?.complete) return;
    const outcome = brief.kind === "out-of-fuel" ? this.#engine.run(table, DEFAULT_MAX_STEPS) : brief;
    const site = outcome.kind === "fault" ? outcome : certain;
    if (!site || this.faults.has(keyOf(site))) return;
    const steps = outcome.kind === "fault" ? outcome.steps : undefined;
    this.faults.set(keyOf(site), { pc: site.pc, status: site.status, table, steps });
  }

  /** With a known table every value is a plain number, so the one risk that an exploration can meet is certain. */
  #runWithSummaries(table: Uint8Array): Attempt | undefined {
    if (this.#summaries.size === 0) return undefined;
    const isBig = this.problem.code.config.byteOrder === "big";
    const read = (at: Sum, width: number): Sum => {
      if (!isConstant(at)) return this.#terms.read(at, width);
      const bytes = Array.from(
        { length: width },
        (_, i) => table[Number(at.constant) + (isBig ? i : width - 1 - i)] ?? 0,
      );
      return this.#terms.number(bytes.reduce((value, byte) => value * 256 + byte));
    };
    return this.#explore({ ...this.#reading(WORK.run), summaries: this.#summaries, follow: "unsettled", read });
  }

  #reading(work: number): Pick<Strategy, "read" | "spend"> {
    let left = work;
    return {
      read: (at, width) => this.#terms.read(at, width),
      spend: (amount) => {
        left -= amount;
        if (left < 0 || this.#terms.count > MAX_TERMS || this.millisecondsLeft <= 0) throw new OutOfBudget();
      },
    };
  }

  #explore(strategy: Strategy): Attempt {
    const explorer = new Explorer(this.problem, strategy);
    const zero = this.problem.values.number(0);
    try {
      explorer.explore((this.#graph as Graph).main, [zero, zero]);
      return { ...explorer.found, complete: true };
    } catch (error) {
      if (!(error instanceof OutOfBudget)) throw error;
      return { ...explorer.found, complete: false };
    }
  }
}
