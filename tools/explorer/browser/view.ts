/** All that the stepper knows about a machine. Each supplies one view, in `tools/<machine>/explorer/view.ts`. */
import type { ComponentChildren } from "preact";
import type { TraceRow } from "../../cli/trace.ts";
import { figure } from "./words.ts";

/** One box of the editor. Its name is also its parameter in a link. */
export type Field = {
  readonly name: string;
  readonly label: string;
  readonly hint?: string;
} & ({ readonly rows: number } | { readonly choices: readonly [string, ...string[]] });

/** What the editor holds, by the name of the field. A missing field is empty. */
export type Texts = Readonly<Record<string, string>>;

/** The files of `examples/<machine>`. */
export type ExampleFiles = {
  readonly paths: readonly string[];
  bytes(path: string): Uint8Array;
  text(path: string): string;
};

export type Example = {
  readonly id: string;
  readonly title: string;
  /** The machine's default, if not given. */
  readonly dialect?: string;
  texts(files: ExampleFiles): Texts;
};

/** A model's step. The start of a run has this shape too, without a rule. */
export type Taken = { readonly rule?: string; readonly ending?: unknown };

export type Moment<Step> = Omit<Step, "rule"> & Partial<Step>;

export type ListingRow = { readonly at: string; readonly text: string; readonly label?: string | undefined };

export type Listing = {
  readonly rows: readonly ListingRow[];
  /** Indexes of the row that the step ran, and of the one that is due. */
  readonly ran?: number | undefined;
  readonly next?: number | undefined;
};

export type Verdict = { readonly tone: "good" | "bad" | "open"; readonly text: string };

/** Replaces some of the editor's texts, and runs to the end. */
export type Amend = (changes: Texts) => void;

/** A program, loaded for one dialect. Every method is pure. At the start of a run, `before` is `after`. */
export type Session<Step extends Taken = Taken> = {
  readonly start: Step;
  /** What the reader should know about how the text was read. */
  readonly notes: readonly string[];
  next(step: Step): Step;
  /** The step as `vmspec run --trace` shows it. */
  row(before: Step, after: Step): TraceRow;
  listing(before: Step, after: Step): Listing;
  /** The state after the step, with what changed marked. */
  panels(before: Step, after: Step, amend: Amend): ComponentChildren;
  /** What must be equal, as JSON, for two dialects to be still together. The keys are read out: "the stack". */
  compared?(before: Step, after: Step): Readonly<Record<string, unknown>>;
  verdict(last: Step, steps: number): Verdict;
  /** The run's `observed`, as in the adapter protocol. */
  observed(last: Step, steps: number): object;
};

export type MachineView<Case = unknown> = {
  readonly name: string;
  readonly fields: readonly Field[];
  /** The stepper opens with the first. */
  readonly examples: readonly [Example, ...Example[]];
  /** A vector's case, as a person would write it. */
  textsOf(subject: Case, dialect: string): Texts;
  /** The same program in another dialect's syntax, for a machine whose dialects differ in that. */
  translate?(texts: Texts, written: string, dialect: string): Texts;
  /** Reads texts that are `written` in one dialect, to be run in `dialect`. Bad text throws an `InputError`. */
  load(texts: Texts, written: string, dialect: string): Session;
};

/** Ends a run whose output has outgrown the stepper, which keeps many states. */
export function stayWithin(limit: number, what: string, count: number): void {
  if (count > limit) throw new RangeError(`the explorer keeps at most ${figure(limit)} ${what}`);
}
