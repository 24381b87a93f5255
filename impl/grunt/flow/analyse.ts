/** Turns decoded code into its graph. A routine is followed once for all the callers that it fits. */
import { type Code, OP } from "../decode.ts";
import { type Graph, isSame, type Operand, type Slot, type Variable } from "./graph.ts";
import { type Analysis, RoutineBuilder, type Variant } from "./routine.ts";

/** The analysis recurses once for each level of calls, as does all that reads its graph. */
export const MAX_NESTING = 256;
/** After this many, a routine's next variant takes its tags as parameters, so that types cannot multiply them. */
const TYPED_VARIANTS = 8;

class TooLarge extends Error {}

class ProgramAnalysis implements Analysis {
  readonly code: Code;
  readonly isTarget: Uint8Array;
  readonly needed: Operand[] = [];
  readonly routines: Variant[] = [];
  readonly #variants = new Map<number, Variant[]>();
  #workLeft: number;
  #variables = 0;

  constructor(code: Code, maxWork: number) {
    this.code = code;
    this.#workLeft = maxWork;
    this.isTarget = new Uint8Array(code.ops.length);
    code.ops.forEach((op, pc) => {
      if (op === OP.JMPIF) this.isTarget[code.args[pc] as number] = 1;
    });
  }

  spend(work: number): void {
    this.#workLeft -= work;
    if (this.#workLeft < 0) throw new TooLarge();
  }

  variable(sources: readonly Operand[]): Variable {
    this.spend(1 + (sources.length >> 2));
    return { kind: "variable", id: this.#variables++, sources: [...sources], live: false };
  }

  variantFor(entry: number, stack: readonly Slot[], frames: number): Variant {
    const known = this.#variants.get(entry) ?? [];
    this.spend(known.length >> 4);
    const fitting = known.find((variant) => this.#fits(variant, stack, frames));
    if (frames + (fitting?.nesting ?? 0) > MAX_NESTING) throw new TooLarge();
    if (fitting) return fitting;

    const initial = stack.map(({ tag }) => ({
      tag: tag.kind === "constant" && known.length < TYPED_VARIANTS ? tag : this.variable([]),
      value: this.variable([]),
    }));
    const variant = new RoutineBuilder(this, { height: stack.length, frames }).build(entry, initial);
    this.#variants.set(entry, [...known, variant]);
    this.routines.push(variant);
    return variant;
  }

  #fits({ parameters, growth, nesting, pinnedTo }: Variant, stack: readonly Slot[], frames: number): boolean {
    const { limits, switches } = this.code.config;
    const base = stack.length - parameters.length;
    const hasRoom = switches.sharedStack
      ? stack.length + frames + growth <= limits.stack
      : stack.length + growth <= limits.stack && frames + nesting <= limits.calls;
    const hasSpace = pinnedTo ? pinnedTo.height === stack.length && pinnedTo.frames === frames : base >= 0 && hasRoom;
    return (
      hasSpace &&
      parameters.every(({ tag }, i) => tag.kind === "variable" || isSame(tag, (stack[base + i] as Slot).tag))
    );
  }
}

function markLive(needed: Operand[]): void {
  for (let operand = needed.pop(); operand; operand = needed.pop()) {
    if (operand.kind === "constant" || operand.live) continue;
    operand.live = true;
    for (const source of operand.sources) needed.push(source);
  }
}

/** `undefined` if the graph would have more than about `maxWork` steps and variables, or calls nest too deeply. */
export function analyse(code: Code, maxWork: number): Graph | undefined {
  const analysis = new ProgramAnalysis(code, maxWork);
  try {
    const main = analysis.variantFor(0, [], 0);
    markLive(analysis.needed);
    return { routines: analysis.routines, main };
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}
