/** Runs the shipped vectors on one mutant after another. */
import { createRequire } from "node:module";
import { differences } from "../../conformance/compare.ts";
import type { Machine } from "../../conformance/machine.ts";
import type { Vector } from "../../conformance/protocol.ts";

/** `changed`: a vector's expectation is not met. `threw` and `looped`: the model gives a vector no result at all. */
export type Fate = "changed" | "threw" | "looped" | "survived" | "unreached";

/** A vector, with the work that it takes on the true model. */
type Test = { readonly vector: Vector; readonly json: string; work: number };

/** A mutant loops if it takes this much more work. Work is counted, not timed, so a busy machine kills nothing. */
const WORK_FACTOR = 20;
const WORK_MARGIN = 2_000_000;

export class Judge {
  readonly #name: string;
  readonly #module: (...args: unknown[]) => void;
  readonly #testsOf = new Map<string, Test[]>();
  /** Mutants that act while the modules load, so that any vector may see them. */
  readonly #atLoad = new Set<string>();
  readonly #tests: Test[];
  #machine: Machine;
  #covered: Set<string> | undefined = this.#atLoad;
  #active: string | undefined;
  #work = 0;
  #allowed = Infinity;
  #lastKiller: Test | undefined;

  constructor(name: string, code: string, vectors: readonly Vector[]) {
    this.#name = name;
    this.#module = new Function("require", "module", "mutantCovered", "mutantIsActive", code) as () => void;
    this.#machine = this.#load();
    this.#tests = vectors.map((vector) => ({ vector, json: JSON.stringify(vector.case), work: 0 }));
    for (const test of this.#tests) this.#measure(test);
    this.#covered = undefined;
    for (const tests of [this.#tests, ...this.#testsOf.values()]) tests.sort((a, b) => a.work - b.work);
  }

  fateOf(id: string): Fate {
    if (this.#atLoad.has(id)) return this.#withMutant(id, () => this.#onFreshModules());
    const tests = this.#testsOf.get(id);
    if (tests === undefined) return "unreached";
    const fate = this.#withMutant(id, () => this.#firstKill(this.#machine, tests));
    if (this.#lastKiller === undefined || this.#try(this.#machine, this.#lastKiller) === "survived") return fate;
    // Some mutant has written into a shared constant, so this one is tried again where none has been.
    const again = this.#withMutant(id, () => this.#firstKill(this.#load(), tests));
    this.#machine = this.#load();
    return again;
  }

  #load(): Machine {
    const module = { exports: {} };
    const covered = (...ids: readonly string[]): void => {
      if (this.#covered) for (const id of ids) this.#covered.add(id);
    };
    const isActive = (id: string): boolean => {
      if (++this.#work > this.#allowed) throw new Error("too much work");
      return id === this.#active;
    };
    this.#work = 0;
    this.#module(createRequire(import.meta.url), module, covered, isActive);
    const machine = Object.values<Partial<Machine>>(module.exports).find((value) => value?.name === this.#name);
    if (!machine) throw new Error(`conformance/${this.#name}/machine.ts exports no machine of that name`);
    return machine as Machine;
  }

  #measure(test: Test): void {
    const covered = new Set<string>();
    this.#covered = covered;
    if (this.#try(this.#machine, test) !== "survived") throw new Error(`${test.vector.id} fails on the true model`);
    test.work = this.#work;
    for (const id of covered) {
      if (!this.#testsOf.has(id)) this.#testsOf.set(id, []);
      this.#testsOf.get(id)?.push(test);
    }
  }

  #withMutant(id: string, act: () => Fate): Fate {
    this.#active = id;
    this.#lastKiller = undefined;
    try {
      return act();
    } finally {
      this.#active = undefined;
    }
  }

  #onFreshModules(): Fate {
    this.#allowed = WORK_FACTOR * WORK_MARGIN;
    try {
      return this.#firstKill(this.#load(), this.#tests);
    } catch {
      return this.#work > this.#allowed ? "looped" : "threw";
    } finally {
      this.#allowed = Infinity;
    }
  }

  #firstKill(machine: Machine, tests: readonly Test[]): Fate {
    for (const test of tests) {
      const fate = this.#try(machine, test, test.work * WORK_FACTOR + WORK_MARGIN);
      if (fate === "survived") continue;
      this.#lastKiller = test;
      return fate;
    }
    return "survived";
  }

  #try(machine: Machine, { vector, json }: Test, allowed: number = Infinity): Fate {
    this.#work = 0;
    this.#allowed = allowed;
    try {
      const dialect = { name: vector.dialect, switches: machine.dialects[vector.dialect] ?? {} };
      const { observed } = machine.onModel(JSON.parse(json), dialect);
      return differences(vector.expect ?? {}, observed).length > 0 ? "changed" : "survived";
    } catch {
      return this.#work > allowed ? "looped" : "threw";
    } finally {
      this.#allowed = Infinity;
    }
  }
}
