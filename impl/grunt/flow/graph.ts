/**
 * A program without its stack. At each address the stack's height is known, so every slot becomes a variable that is
 * assigned once, `DUP`, `POP` and `ROLL` vanish, and a fault of depth, or of a known type, is a plain `fail`.
 * The compiler, the C writer and the checker all read this form.
 */
import type { ErrorStatus } from "../../../spec/grunt/outcome.ts";

/** `tag` says how to read `value`. A Boolean is 0 or 1, and a tag is itself a number. */
export type Constant = { readonly kind: "constant"; readonly tag: number; readonly value: number };

export type Variable = {
  readonly kind: "variable";
  /** Unique in the program. */
  readonly id: number;
  /** What its value is made from. */
  readonly sources: Operand[];
  /** Something that a run can show depends on it. */
  live: boolean;
};

export type Operand = Constant | Variable;

/** The tag is a variable only where paths meet that leave values of different types. */
export type Slot = { readonly tag: Operand; readonly value: Operand };

export type Operator = "ADD" | "SUB" | "LT" | "EQ" | "AND" | "OR" | "NOT";

export type Action =
  | { readonly op: Operator; readonly result: Variable; readonly operands: readonly Operand[] }
  | { readonly op: "INPUT"; readonly result: Variable; readonly width: number }
  | { readonly op: "REWIND"; readonly count: number }
  | { readonly op: "OUTPUT"; readonly slot: Slot }
  | { readonly op: "FLUSH"; readonly type: Operand; readonly id: Operand }
  | { readonly op: "requireTag"; readonly tag: Variable; readonly wanted: number }
  | { readonly op: "failIf"; readonly condition: Operand; readonly status: ErrorStatus };

export type Statement = Action & { readonly pc: number };

export type Move = { readonly to: Variable; readonly from: Operand };
export type Edge = { readonly block: Block; readonly moves: Move[] };

/** Where a call goes on after one of its routine's exits. Each move is from a variable of that routine. */
export type Continuation = { readonly results: readonly Move[]; readonly edge: Edge };

export type Terminator =
  | { readonly op: "goto"; readonly edge: Edge }
  | { readonly op: "branch"; readonly condition: Operand; readonly taken: Edge; readonly next: Edge }
  | {
      readonly op: "call";
      readonly routine: Routine;
      readonly args: readonly Move[];
      readonly continuations: readonly Continuation[];
    }
  | { readonly op: "exit"; readonly index: number }
  | { readonly op: "halt"; readonly accepted: Operand }
  | { readonly op: "fail"; readonly status: ErrorStatus };

/** The consecutive instructions from `start`, for one height of the stack. An exit's block has none. */
export type Block = {
  readonly start: number;
  /** For each step, the height of the stack before it, counted from the routine's entry. */
  readonly heights: number[];
  readonly statements: Statement[];
  terminator: Terminator;
};

/** One for each height that a routine can leave. */
export type Exit = {
  /** What takes the place of the routine's parameters on the stack. */
  readonly slots: readonly Slot[];
  /** The variables among them that the routine itself assigns. */
  readonly results: readonly Variable[];
};

/** The code at `entry`, for the callers whose stacks have a certain shape. */
export type Routine = {
  readonly entry: number;
  /** The slots of the caller's stack that it touches, bottom first. */
  readonly parameters: readonly Slot[];
  /** Edges lead only to later blocks. */
  readonly blocks: readonly Block[];
  readonly exits: readonly Exit[];
  /** The steps of its longest path, calls included. */
  readonly maxSteps: bigint;
  /** The most entries that it adds to the argument stack, with return addresses where they share it. */
  readonly growth: number;
  /** The most frames that it adds. */
  readonly nesting: number;
};

/** A routine comes after all that it calls, so the last is the program's own. */
export type Graph = { readonly routines: readonly Routine[]; readonly main: Routine };

export const constant = (tag: number, value: number): Constant => ({ kind: "constant", tag, value });

export const larger = (a: bigint, b: bigint): bigint => (a > b ? a : b);

export const isSame = (a: Operand, b: Operand): boolean =>
  a === b || (a.kind === "constant" && b.kind === "constant" && a.tag === b.tag && a.value === b.value);

export const variablesOf = (slots: readonly Slot[]): Variable[] =>
  slots.flatMap(({ tag, value }) => [tag, value]).filter((operand) => operand.kind === "variable");

/** The address of the instruction that ends a block. */
export const lastOf = ({ start, heights }: Block): number => start + heights.length - 1;

export function edgesOf({ terminator }: Block): Edge[] {
  if (terminator.op === "goto") return [terminator.edge];
  if (terminator.op === "branch") return [terminator.taken, terminator.next];
  return terminator.op === "call" ? terminator.continuations.map(({ edge }) => edge) : [];
}

/** One for each call. */
export const calleesOf = ({ blocks }: Routine): Routine[] =>
  blocks.flatMap(({ terminator }) => (terminator.op === "call" ? [terminator.routine] : []));

/** Its blocks and statements, without those of its callees. */
export const sizeOf = ({ blocks }: Routine): number =>
  blocks.reduce((sum, { statements }) => sum + statements.length + 1, 0);

export const liveMoves = (moves: readonly Move[]): Move[] => moves.filter(({ to }) => to.live);

/** The live variables that a routine assigns, so not its parameters. */
export function localsOf({ blocks }: Routine): Variable[] {
  const assigned = blocks.flatMap((block) => [
    ...block.statements.flatMap((statement) => ("result" in statement ? [statement.result] : [])),
    ...(block.terminator.op === "call" ? block.terminator.continuations : []).flatMap(({ results }) =>
      results.map(({ to }) => to),
    ),
    ...edgesOf(block).flatMap(({ moves }) => moves.map(({ to }) => to)),
  ]);
  return [...new Set(assigned)].filter(({ live }) => live);
}
