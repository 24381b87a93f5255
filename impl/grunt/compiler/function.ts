/**
 * One routine as a WebAssembly function, with its small callees written into it. It takes the fuel and returns what is left,
 * or -1 once the run has ended. The number of its exit and its results travel in globals.
 */
import { STATUS } from "../../../spec/grunt/outcome.ts";
import {
  BLOCK,
  br,
  call,
  END,
  type Func,
  global,
  I32,
  I64,
  i32,
  i64,
  leave,
  local,
  type Wasm,
  when,
} from "../../codegen/wasm.ts";
import {
  type Block,
  type Continuation,
  type Edge,
  type Exit,
  lastOf,
  liveMoves,
  type Move,
  type Operand,
  type Routine,
  type Variable,
  variablesOf,
} from "../flow/graph.ts";
import { labelsOpening } from "./labels.ts";
import { allocate } from "./registers.ts";
import { FUNCTION, GLOBAL } from "./runtime.ts";
import { type Frame, statementCode } from "./statements.ts";

export type Layout = {
  /** The routines that have a function. The others are written into their callers. */
  readonly functions: ReadonlyMap<Routine, number>;
  readonly inputStart: number;
  readonly bigEndian: boolean;
};

/** One copy of a routine's code. */
type Copy = {
  /** The steps not yet taken from the fuel at a block's start. Carrying them along saves most subtractions. */
  readonly unpaid: Map<Block, number>;
  exit(index: number, unpaid: number): Wasm;
};

const FUEL = 0;
const EXIT = GLOBAL.count;
export const FIRST_RESULT: number = EXIT + 1;

const fuelLess = (steps: number): Wasm => (steps === 0 ? local.get(FUEL) : i64.sub(local.get(FUEL), i64.of(steps)));

export class FunctionWriter implements Frame {
  readonly bigEndian: boolean;
  readonly scratch: number;
  readonly #routine: Routine;
  readonly #layout: Layout;
  readonly #parameters: number;
  /** The local of each variable. A copy of a callee takes those from `#firstFree` on, until it ends. */
  readonly #locals = new Map<Operand, number>();
  #firstFree = FUEL + 1;
  #localCount = 0;
  /** How deeply each open label is nested. Code must be made in the order in which it stands. */
  readonly #labels = new Map<Block, number>();
  #depth = 0;

  constructor(routine: Routine, layout: Layout) {
    this.#routine = routine;
    this.#layout = layout;
    this.bigEndian = layout.bigEndian;
    this.#parameters = variablesOf(routine.parameters).filter(({ live }) => live).length;
    this.#giveLocals(routine);
    this.scratch = this.#firstFree++;
    this.#localCount = this.#firstFree;
  }

  write(): Func {
    const { exits } = this.#routine;
    const parameters = [I64, ...Array.from({ length: this.#parameters }, () => I32)];
    const body = this.#copy(this.#routine, 0, (index, unpaid) => [
      (exits[index] as Exit).results.map((result, i) =>
        result.live ? global.set(FIRST_RESULT + i, this.get(result)) : [],
      ),
      exits.length > 1 ? global.set(EXIT, i32.of(index)) : [],
      leave(fuelLess(unpaid)),
    ]);
    return { parameters, results: [I64], locals: this.#localCount - parameters.length, body };
  }

  get(operand: Operand): Wasm {
    return operand.kind === "constant" ? i32.of(operand.value) : local.get(this.#locals.get(operand) as number);
  }

  set(variable: Variable, value: Wasm): Wasm {
    return variable.live ? local.set(this.#locals.get(variable) as number, value) : [];
  }

  #giveLocals(routine: Routine): void {
    const { count, of } = allocate(routine);
    for (const [variable, register] of of) this.#locals.set(variable, this.#firstFree + register);
    this.#firstFree += count;
    this.#localCount = Math.max(this.#localCount, this.#firstFree);
  }

  #move(moves: readonly Move[]): Wasm {
    return liveMoves(moves).map(({ to, from }) => this.set(to, this.get(from)));
  }

  #when(condition: Wasm, body: () => Wasm): Wasm {
    this.#depth++;
    const code = when(condition, body());
    this.#depth--;
    return code;
  }

  #copy({ blocks }: Routine, unpaid: number, exit: Copy["exit"]): Wasm {
    const copy: Copy = { unpaid: new Map([[blocks[0] as Block, unpaid]]), exit };
    const opening = labelsOpening(blocks);
    return blocks.map((block, index) => {
      if (index > 0) this.#depth--;
      const labels = opening[index] as Block[];
      for (const label of labels) this.#labels.set(label, ++this.#depth);
      return [index > 0 ? END : [], labels.map(() => BLOCK), this.#block(block, copy)];
    });
  }

  #jump({ block, moves }: Edge, steps: number, copy: Copy): Wasm {
    const unpaid = copy.unpaid.get(block) ?? steps;
    copy.unpaid.set(block, unpaid);
    return [
      this.#move(moves),
      steps === unpaid ? [] : local.set(FUEL, fuelLess(steps - unpaid)),
      br(this.#depth - (this.#labels.get(block) as number)),
    ];
  }

  #block(block: Block, copy: Copy): Wasm {
    const last = lastOf(block);
    const stepsThrough = (pc: number): number => (copy.unpaid.get(block) as number) + pc - block.start + 1;
    const stop = (status: Wasm, pc: number): Wasm =>
      leave(call(FUNCTION.stop, status, i32.of(pc), fuelLess(stepsThrough(pc))));
    // A block's addresses are consecutive, so a run that goes too far within one is traced back by the fuel that it owes.
    const checkFuel = (pc: number): Wasm =>
      pc < block.start ? [] : when(i64.lt(local.get(FUEL), i64.of(stepsThrough(pc))), stop(i32.of(0), pc));
    return [
      block.statements.map((statement) => [
        statement.op === "FLUSH" ? checkFuel(statement.pc) : [],
        statementCode(statement, this, this.#layout.inputStart, (status) => stop(status, statement.pc)),
      ]),
      checkFuel(last),
      this.#terminator(block, stepsThrough(last), copy, (status) => stop(status, last)),
    ];
  }

  #terminator({ terminator }: Block, steps: number, copy: Copy, stop: (status: Wasm) => Wasm): Wasm {
    switch (terminator.op) {
      case "goto":
        return this.#jump(terminator.edge, steps, copy);
      case "branch":
        return [
          this.#when(this.get(terminator.condition), () => this.#jump(terminator.taken, steps, copy)),
          this.#jump(terminator.next, steps, copy),
        ];
      case "call":
        return this.#call(terminator.routine, terminator.args, terminator.continuations, steps, copy);
      case "exit":
        return copy.exit(terminator.index, steps);
      case "halt":
        return stop(i32.sub(i32.of(STATUS.HALT_FALSE), this.get(terminator.accepted)));
      case "fail":
        return stop(i32.of(terminator.status));
    }
  }

  #call(routine: Routine, args: readonly Move[], onward: readonly Continuation[], steps: number, copy: Copy): Wasm {
    const index = this.#layout.functions.get(routine);
    if (index === undefined) {
      const goOn = (exit: number, unpaid: number): Wasm => {
        const { results, edge } = onward[exit] as Continuation;
        return [this.#move(results), this.#jump(edge, unpaid, copy)];
      };
      const firstFree = this.#firstFree;
      this.#giveLocals(routine);
      const code = [this.#move(args), this.#copy(routine, steps, goOn)];
      this.#firstFree = firstFree;
      return code;
    }
    const values = liveMoves(args).map(({ from }) => this.get(from));
    const ended = leave(i64.of(-1));
    return [
      when(i64.lt(local.tee(FUEL, call(index, fuelLess(steps), values)), i64.of(0)), ended),
      onward.length === 0 ? ended : [],
      onward.map(({ results, edge }, exit) => {
        const goOn = (): Wasm => [
          results.map(({ to }, i) => this.set(to, global.get(FIRST_RESULT + i))),
          this.#jump(edge, 0, copy),
        ];
        return exit === onward.length - 1 ? goOn() : this.#when(i32.eq(global.get(EXIT), i32.of(exit)), goOn);
      }),
    ];
  }
}
