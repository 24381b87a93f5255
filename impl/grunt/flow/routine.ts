/** Follows one routine from one shape of the stack. Jumps lead forward, so one pass in order of address does it. */
import { type ErrorStatus, STATUS } from "../../../spec/grunt/outcome.ts";
import { type Code, OP, TAG } from "../decode.ts";
import {
  type Action,
  type Block,
  type Continuation,
  type Edge,
  type Exit,
  edgesOf,
  isSame,
  larger,
  lastOf,
  type Move,
  type Operand,
  type Routine,
  type Slot,
  type Terminator,
  type Variable,
  variablesOf,
} from "./graph.ts";
import { SlotStack, type Surroundings } from "./stack.ts";

/** What a routine has to work with at its entry. */
export type Space = { readonly height: number; readonly frames: number };

export type Variant = Routine & {
  /** It meets an end of a stack, so it holds only for exactly this space. */
  readonly pinnedTo: Space | undefined;
};

/** What the routines of one program share. */
export type Analysis = {
  readonly code: Code;
  readonly isTarget: Uint8Array;
  readonly needed: Operand[];
  variable(sources: readonly Operand[]): Variable;
  variantFor(entry: number, stack: readonly Slot[], frames: number): Variant;
  spend(work: number): void;
};

type Arrival = { readonly edge: Edge; readonly slots: readonly Slot[] };
type Pending = { readonly block: Block; readonly arrivals: Arrival[] };

/** Where every `RETURN` leads: past any address. */
const EXIT = 2 ** 17;
const HEIGHTS = 2 ** 16;

const fail = (status: ErrorStatus): Terminator => ({ op: "fail", status });

function longestPath(blocks: readonly Block[]): bigint {
  const from = new Map<Block, bigint>();
  for (const block of blocks.toReversed()) {
    const onward = edgesOf(block).map((edge) => from.get(edge.block) as bigint);
    const inCall = block.terminator.op === "call" ? block.terminator.routine.maxSteps : 0n;
    from.set(block, BigInt(block.heights.length) + inCall + onward.reduce(larger, 0n));
  }
  return from.get(blocks[0] as Block) as bigint;
}

export class RoutineBuilder implements Surroundings {
  readonly #analysis: Analysis;
  readonly #space: Space;
  readonly #blocks: Block[] = [];
  readonly #pending = new Map<number, Pending>();
  /** The keys of `#pending`, the lowest last. */
  readonly #queue: number[] = [];
  #lowest: number;
  #growth = 0;
  #nesting = 0;
  #pinned = false;

  constructor(analysis: Analysis, space: Space) {
    this.#analysis = analysis;
    this.#space = space;
    this.#lowest = space.height;
  }

  build(entry: number, initial: readonly Slot[]): Variant {
    const exitStacks: Slot[][] = [];
    this.#edgeTo(entry, initial);
    for (let key = this.#queue.pop(); key !== undefined; key = this.#queue.pop()) {
      const { block, arrivals } = this.#pending.get(key) as Pending;
      const slots = this.#join(arrivals);
      this.#blocks.push(block);
      block.terminator =
        block.start === EXIT
          ? { op: "exit", index: exitStacks.push(slots) - 1 }
          : this.#follow(block, new SlotStack(slots, this));
    }
    const parameters = initial.slice(this.#lowest);
    const passed = new Set(variablesOf(parameters));
    const exits = exitStacks.map((stack): Exit => {
      const slots = stack.slice(this.#lowest);
      return { slots, results: [...new Set(variablesOf(slots))].filter((variable) => !passed.has(variable)) };
    });
    return {
      entry,
      parameters,
      blocks: this.#blocks,
      exits,
      maxSteps: longestPath(this.#blocks),
      growth: this.#growth,
      nesting: this.#nesting,
      pinnedTo: this.#pinned ? this.#space : undefined,
    };
  }

  reach(height: number, count: number): boolean {
    if (count > height) return this.#pin();
    this.#analysis.spend(count >> 5);
    this.#lowest = Math.min(this.#lowest, height - count);
    return true;
  }

  grow(height: number): boolean {
    const { limits, switches } = this.#analysis.code.config;
    if (height + (switches.sharedStack ? this.#space.frames : 0) > limits.stack) return this.#pin();
    this.#growth = Math.max(this.#growth, height - this.#space.height);
    return true;
  }

  variable(sources: readonly Operand[]): Variable {
    return this.#analysis.variable(sources);
  }

  emit(action: Action, needs: readonly Operand[]): void {
    const block = this.#blocks.at(-1) as Block;
    block.statements.push({ ...action, pc: lastOf(block) });
    this.#analysis.needed.push(...needs);
  }

  #pin(): false {
    this.#pinned = true;
    return false;
  }

  #edgeTo(start: number, slots: readonly Slot[]): Edge {
    this.#analysis.spend((slots.length >> 5) + (this.#queue.length >> 8));
    const key = start * HEIGHTS + slots.length;
    let pending = this.#pending.get(key);
    if (!pending) {
      pending = { block: { start, heights: [], statements: [], terminator: fail(STATUS.NO_PROGRAM) }, arrivals: [] };
      this.#pending.set(key, pending);
      this.#queue.splice(this.#queue.findLastIndex((other) => other > key) + 1, 0, key);
    }
    const edge: Edge = { block: pending.block, moves: [] };
    pending.arrivals.push({ edge, slots });
    return edge;
  }

  /** Where the arrivals differ, a new variable takes whichever one came. */
  #join(arrivals: readonly Arrival[]): Slot[] {
    const { slots } = arrivals[0] as Arrival;
    if (arrivals.length === 1) return [...slots];
    const meet = (index: number, part: keyof Slot): Operand => {
      const operands = arrivals.map((arrival) => (arrival.slots[index] as Slot)[part]);
      const first = operands[0] as Operand;
      if (operands.every((operand) => isSame(operand, first))) return first;
      const to = this.variable(operands);
      for (const [i, { edge }] of arrivals.entries()) edge.moves.push({ to, from: operands[i] as Operand });
      return to;
    };
    return slots.map((_, index) => ({ tag: meet(index, "tag"), value: meet(index, "value") }));
  }

  #follow(block: Block, stack: SlotStack): Terminator {
    const { code, isTarget } = this.#analysis;
    for (let pc = block.start; ; pc++) {
      this.#analysis.spend(1);
      block.heights.push(stack.slots.length - this.#space.height);
      if (pc >= code.ops.length) return fail(STATUS.NO_PROGRAM);
      const outcome = this.#instruction(pc, stack);
      if (outcome !== 0) return typeof outcome === "number" ? fail(outcome) : outcome;
      if (isTarget[pc + 1]) return { op: "goto", edge: this.#edgeTo(pc + 1, stack.slots) };
    }
  }

  /** 0 if the block goes on. */
  #instruction(pc: number, stack: SlotStack): Terminator | ErrorStatus | 0 {
    const { ops, args, config } = this.#analysis.code;
    const [op, arg] = [ops[pc] as number, args[pc] as number];
    if (op === OP.CALL) return this.#call(pc, arg, stack.slots);
    if (op === OP.RETURN) {
      return this.#space.frames === 0 ? STATUS.OUT_OF_BOUNDS : { op: "goto", edge: this.#edgeTo(EXIT, stack.slots) };
    }
    if (op !== OP.FLUSH && op !== OP.HALT && op !== OP.JMPIF && op !== OP.FAILIF) return stack.apply(op, arg);

    const taken = op === OP.FLUSH ? stack.take(2, TAG.num) : stack.take(1, TAG.bool);
    if (typeof taken === "number") return taken;
    this.#analysis.needed.push(...taken);
    if (op === OP.FLUSH) {
      const [type, id] = (config.switches.eventTypeOnTop ? taken.reverse() : taken) as [Operand, Operand];
      this.emit({ op: "FLUSH", type, id }, []);
      return 0;
    }
    const condition = taken[0] as Operand;
    if (op === OP.HALT) return { op: "halt", accepted: condition };
    if (condition.kind === "constant") {
      if (condition.value === 0) return 0;
      return op === OP.FAILIF ? (arg as ErrorStatus) : { op: "goto", edge: this.#edgeTo(arg, stack.slots) };
    }
    if (op === OP.JMPIF) {
      return {
        op: "branch",
        condition,
        taken: this.#edgeTo(arg, stack.slots),
        next: this.#edgeTo(pc + 1, stack.slots),
      };
    }
    this.emit({ op: "failIf", condition, status: arg as ErrorStatus }, []);
    return 0;
  }

  #call(pc: number, entry: number, slots: readonly Slot[]): Terminator {
    const { limits, switches } = this.#analysis.code.config;
    const { frames } = this.#space;
    const hasRoom = switches.sharedStack ? this.grow(slots.length + 1) : frames < limits.calls || this.#pin();
    if (!hasRoom) return fail(STATUS.OUT_OF_BOUNDS);

    const routine = this.#analysis.variantFor(entry, slots, frames + 1);
    this.reach(slots.length, routine.parameters.length);
    this.grow(slots.length + routine.growth + (switches.sharedStack ? 1 : 0));
    this.#nesting = Math.max(this.#nesting, routine.nesting + 1);
    if (routine.pinnedTo) this.#pin();

    const kept = slots.slice(0, slots.length - routine.parameters.length);
    const args = routine.parameters.flatMap((parameter, index) =>
      (["tag", "value"] as const).flatMap((part): Move[] => {
        const [to, from] = [parameter[part], (slots[kept.length + index] as Slot)[part]];
        return to.kind === "variable" ? [{ to, from }] : [];
      }),
    );
    for (const { to, from } of args) to.sources.push(from);
    const continuations = routine.exits.map((exit): Continuation => {
      const results = exit.results.map((from): Move => ({ to: this.variable([from]), from }));
      const ours = new Map<Operand, Operand>();
      for (const { to, from } of args) ours.set(to, from);
      for (const { to, from } of results) ours.set(from, to);
      const left = exit.slots.map(({ tag, value }) => ({ tag: ours.get(tag) ?? tag, value: ours.get(value) ?? value }));
      return { results, edge: this.#edgeTo(pc + 1, [...kept, ...left]) };
    });
    return { op: "call", routine, args, continuations };
  }
}
