/** How the machine itself stops: it has answered every command. A fault is part of a response. */
export type Ending = { readonly kind: "done" };

/** How a run with a step limit stops. The command that runs out of fuel has no response. */
export type Outcome = (Ending | { readonly kind: "out-of-fuel" }) & {
  readonly steps: number;
  readonly responses: readonly Uint8Array[];
  /** Messages for the host's log, which are no part of any response. */
  readonly log: readonly string[];
};

/** A stack below its top registers. `depth` counts pushes less pops; modulo 32 it points into the ring. */
export type Ring = { readonly cells: readonly number[]; readonly depth: number };

/** The CPU's state. Cells are unsigned. */
export type Registers = {
  readonly pc: number;
  readonly t: number;
  readonly n: number;
  readonly r: number;
  readonly a: number;
  readonly b: number;
  readonly x: number;
  readonly y: number;
  readonly carry: number;
  readonly prefix: number;
  readonly data: Ring;
  readonly returns: Ring;
  readonly cycles: number;
  /** The throw code that has been raised, with its sign, or 0. */
  readonly error: number;
};
