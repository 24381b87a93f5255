import type { Schema } from "effect";
import type { Arbitrary } from "fast-check";
import type { Switches, SwitchInfo } from "../spec/dialect.ts";
import type { Tier } from "../spec/tier.ts";

/** A named dialect, or one with some of its switches changed. */
export type Dialect = { readonly name: string; readonly switches: Switches };

export type ModelRun<Observed> = {
  readonly observed: Observed;
  /** Each rule that was applied, once, ordered by its last use. The last one ended the run. */
  readonly rules: readonly string[];
};

/** All that the runner knows about a machine. Each supplies one, in `conformance/<machine>/machine.ts`. */
export type Machine<Case = unknown, Observed extends object = object> = {
  readonly name: string;
  /** The name as prose writes it. */
  readonly title: string;
  /** The first is the default. */
  readonly dialects: Readonly<Record<string, Switches>>;
  readonly switches: Readonly<Record<string, SwitchInfo>>;
  readonly rules: readonly string[];
  /** Rules about parts that a protocol case cannot have. They have prose and a model, and the machine's tests reach them. */
  readonly libraryRules?: readonly string[];
  /** The `case` of a request and the `observed` of a reply. Both only validate: the types are the JSON. */
  readonly Case: Schema.Codec<Case>;
  readonly Observed: Schema.Codec<Observed>;
  /** A trivial case for any dialect. An adapter that cannot answer it is broken, not merely wrong. */
  readonly smoke: Case;

  /** Both sides throw `Unsupported` for a case they cannot finish, and `UsageError` for one that makes no sense. */
  onModel(subject: Case, dialect: Dialect): ModelRun<Observed>;
  /** Loads the case once through the public API, runs it `runs` times from a fresh state, and observes the last. */
  onEngine(subject: Case, dialect: Dialect, runs: number, tier?: Tier): Observed | Promise<Observed>;
  /** The case for a person to read: its program in assembly, and its input. */
  show(subject: Case, dialect: Dialect): string;

  /** Generated cases, for model-based tests and fuzzing. Together they reach every rule of the dialect. */
  cases(dialect: Dialect): Arbitrary<Case>;
  /** Valid cases that are strictly simpler than this one, the boldest cuts first. */
  simplify(subject: Case, dialect: Dialect): Iterable<Case>;
  /** Whether the original is undefined on this run, so that any answer is right. `fuzz` sends no such case to an adapter. */
  isUndefined?(run: ModelRun<Observed>, dialect: Dialect): boolean;
};

/** A well-formed case that one of our own sides does not take. */
export class Unsupported extends Error {
  override readonly name: string = "Unsupported";
}

/** Collects the `rules` of a `ModelRun`. */
export class RuleLog {
  readonly #lastUses = new Map<string, number>();
  #uses = 0;

  add(rule: string): void {
    this.#lastUses.set(rule, this.#uses++);
  }

  get rules(): string[] {
    return [...this.#lastUses].sort(([, a], [, b]) => a - b).map(([rule]) => rule);
  }
}
