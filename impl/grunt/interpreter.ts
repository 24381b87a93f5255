import { type ErrorStatus, type Event, type Outcome, STATUS } from "../../spec/grunt/outcome.ts";
import type { Value } from "../../spec/grunt/program.ts";
import { type Code, OP, TAG } from "./decode.ts";

/** The machine between two steps. Both stacks are listed top first, as in the model. */
export type Snapshot = {
  readonly pc: number;
  readonly stack: readonly Value[];
  readonly calls: readonly number[];
  readonly cursor: number;
  readonly message: string;
  readonly events: readonly Event[];
};

const { OUT_OF_BOUNDS } = STATUS;

/** The fault of taking `count` values tagged `tag` from a stack of `depth`, or 0 if they are there. */
function operandFault(tags: Uint8Array, depth: number, count: number, tag: number): ErrorStatus | 0 {
  for (let slot = depth - 1; slot >= depth - count; slot--) {
    if (slot < 0) return OUT_OF_BOUNDS;
    if (tags[slot] !== tag) return STATUS.INVALID_ARGUMENT;
  }
  return 0;
}

function readNumber(input: Uint8Array, at: number, width: number, bigEndian: boolean): number {
  let value = 0;
  for (let i = 0; i < width; i++) value = (value << 8) | (input[bigEndian ? at + i : at + width - 1 - i] as number);
  return value;
}

/** Runs decoded code an instruction at a time, and can pause after any of them. */
export class Interpreter {
  readonly #code: Code;
  readonly #values: Uint32Array;
  readonly #tags: Uint8Array;
  readonly #returns: Uint32Array;
  #input: Uint8Array = new Uint8Array(0);
  #pc = 0;
  #depth = 0;
  #frames = 0;
  #cursor = 0;
  #steps = 0;
  #message = "";
  #events: Event[] = [];

  constructor(code: Code) {
    const { limits } = code.config;
    this.#code = code;
    this.#values = new Uint32Array(limits.stack);
    this.#tags = new Uint8Array(limits.stack);
    this.#returns = new Uint32Array(Math.max(limits.calls, limits.stack));
  }

  reset(input: Uint8Array): void {
    this.#input = input;
    this.#pc = this.#depth = this.#frames = this.#cursor = this.#steps = 0;
    this.#message = "";
    this.#events = [];
  }

  snapshot(): Snapshot {
    const stack = Array.from(this.#values.subarray(0, this.#depth), (value, slot): Value => {
      if (this.#tags[slot] === TAG.bool) return { type: "bool", value: value !== 0 };
      return { type: this.#tags[slot] === TAG.num ? "num" : "str", value };
    });
    return {
      pc: this.#pc,
      stack: stack.reverse(),
      calls: [...this.#returns.subarray(0, this.#frames)].reverse(),
      cursor: this.#cursor,
      message: this.#message,
      events: [...this.#events],
    };
  }

  /** Takes up to `fuel` more steps. An instruction that ends the run changes nothing. */
  advance(fuel: number): Outcome {
    const { ops, args, config } = this.#code;
    const { limits, switches } = config;
    const values = this.#values;
    const tags = this.#tags;
    const frameCost = switches.sharedStack ? 1 : 0;
    let pc = this.#pc;
    let depth = this.#depth;
    let frames = this.#frames;
    let steps = 0;
    let status: number = 0;

    while (steps < fuel) {
      steps++;
      if (pc >= ops.length) {
        status = STATUS.NO_PROGRAM;
        break;
      }
      const op = ops[pc] as number;
      const arg = args[pc] as number;
      const room = limits.stack - frames * frameCost - depth;
      let target = pc + 1;

      // V8 makes a jump table only of literal cases.
      switch (op) {
        case 0 satisfies typeof OP.FAIL:
          status = arg;
          break;
        case 10 satisfies typeof OP.PUSHB:
        case 11 satisfies typeof OP.PUSHN:
        case 12 satisfies typeof OP.PUSHS:
          if (room < 1) status = OUT_OF_BOUNDS;
          else {
            tags[depth] = op - OP.PUSHB;
            values[depth++] = arg;
          }
          break;
        case 13 satisfies typeof OP.DUP:
          if (arg > depth || arg > room) status = OUT_OF_BOUNDS;
          else {
            for (const end = depth + arg; depth < end; depth++) {
              values[depth] = values[depth - arg] as number;
              tags[depth] = tags[depth - arg] as number;
            }
          }
          break;
        case 14 satisfies typeof OP.POP:
          if (arg > depth) status = OUT_OF_BOUNDS;
          else depth -= arg;
          break;
        case 15 satisfies typeof OP.ROLL:
          if (arg > depth) status = OUT_OF_BOUNDS;
          else this.#roll(depth - arg, depth - 1);
          break;
        case 2 satisfies typeof OP.ADD:
        case 3 satisfies typeof OP.SUB:
        case 4 satisfies typeof OP.LT:
        case 5 satisfies typeof OP.GT:
          status = operandFault(tags, depth, 2, TAG.num) || this.#combineTwo(op, depth - 2);
          if (status === 0) depth--;
          break;
        case 6 satisfies typeof OP.EQ:
        case 7 satisfies typeof OP.AND:
        case 8 satisfies typeof OP.OR:
          status = operandFault(tags, depth, arg, op === OP.EQ ? TAG.num : TAG.bool);
          if (status !== 0) break;
          this.#combineMany(op, depth - arg, depth);
          depth -= arg - 1;
          break;
        case 9 satisfies typeof OP.NOT:
          status = operandFault(tags, depth, 1, TAG.bool);
          if (status === 0) values[depth - 1] = (values[depth - 1] as number) ^ 1;
          break;
        case 16 satisfies typeof OP.CALL:
          if (switches.sharedStack ? room < 1 : frames === limits.calls) status = OUT_OF_BOUNDS;
          else {
            this.#returns[frames++] = target;
            target = arg;
          }
          break;
        case 17 satisfies typeof OP.RETURN:
          if (frames === 0) status = OUT_OF_BOUNDS;
          else target = this.#returns[--frames] as number;
          break;
        case 18 satisfies typeof OP.JMPIF:
          status = operandFault(tags, depth, 1, TAG.bool);
          if (status === 0 && values[--depth] !== 0) target = arg;
          break;
        case 19 satisfies typeof OP.FAILIF:
          status = operandFault(tags, depth, 1, TAG.bool) || (values[depth - 1] !== 0 ? arg : 0);
          if (status === 0) depth--;
          break;
        case 20 satisfies typeof OP.HALT:
          status = operandFault(tags, depth, 1, TAG.bool) || (values[depth - 1] ? STATUS.HALT_TRUE : STATUS.HALT_FALSE);
          break;
        case 21 satisfies typeof OP.INPUT:
          if (room < 1 || arg > this.#input.length - this.#cursor) status = OUT_OF_BOUNDS;
          else {
            tags[depth] = TAG.num;
            values[depth++] = readNumber(this.#input, this.#cursor, arg, config.byteOrder === "big");
            this.#cursor += arg;
          }
          break;
        case 22 satisfies typeof OP.REWIND:
          if (arg > this.#cursor) status = OUT_OF_BOUNDS;
          else this.#cursor = arg === 0 ? 0 : this.#cursor - arg;
          break;
        case 23 satisfies typeof OP.OUTPUT:
          status = depth === 0 ? OUT_OF_BOUNDS : this.#print(depth - 1);
          if (status === 0) depth--;
          break;
        case 24 satisfies typeof OP.FLUSH:
          status = operandFault(tags, depth, 2, TAG.num);
          if (status !== 0) break;
          depth -= 2;
          this.#flush(depth);
          break;
      }
      if (status !== 0) break;
      pc = target;
    }

    this.#pc = pc;
    this.#depth = depth;
    this.#frames = frames;
    // A finished run stays at its last instruction, and reports the same step count if it is advanced again.
    const total = this.#steps + steps;
    this.#steps = status === 0 ? total : total - 1;
    return outcomeOf(status, pc, total, this.#events);
  }

  #roll(bottom: number, top: number): void {
    const values = this.#values;
    const tags = this.#tags;
    const value = values[top] as number;
    const tag = tags[top] as number;
    for (let slot = top; slot > bottom; slot--) {
      values[slot] = values[slot - 1] as number;
      tags[slot] = tags[slot - 1] as number;
    }
    values[bottom] = value;
    tags[bottom] = tag;
  }

  #combineTwo(op: number, slot: number): ErrorStatus | 0 {
    const x = this.#values[slot] as number;
    const y = this.#values[slot + 1] as number;
    if (op === OP.LT || op === OP.GT) {
      this.#values[slot] = (op === OP.LT ? x < y : x > y) ? 1 : 0;
      this.#tags[slot] = TAG.bool;
      return 0;
    }
    const result = op === OP.ADD ? x + y : x - y;
    if (result >>> 0 !== result) return OUT_OF_BOUNDS;
    this.#values[slot] = result;
    return 0;
  }

  #combineMany(op: number, bottom: number, end: number): void {
    const values = this.#values;
    // All three ask whether every value equals one: the first, true, or (negated) false.
    const wanted = op === OP.EQ ? values[bottom] : op === OP.AND ? 1 : 0;
    let same = true;
    for (let slot = bottom; slot < end; slot++) same &&= values[slot] === wanted;
    values[bottom] = same === (op !== OP.OR) ? 1 : 0;
    this.#tags[bottom] = TAG.bool;
  }

  #print(slot: number): ErrorStatus | 0 {
    const { strings, booleans, config } = this.#code;
    const value = this.#values[slot] as number;
    const tag = this.#tags[slot];
    const text = tag === TAG.num ? `${value}` : tag === TAG.bool ? booleans[value] : strings[value];
    if (text === undefined) return STATUS.INVALID_LITERAL;
    if (text.length > config.limits.message - 1 - this.#message.length) return OUT_OF_BOUNDS;
    this.#message += text;
    return 0;
  }

  #flush(slot: number): void {
    const { eventTypeOnTop, narrowEvents } = this.#code.config.switches;
    const mask = narrowEvents ? 0xffff : -1;
    const type = ((this.#values[eventTypeOnTop ? slot + 1 : slot] as number) & mask) >>> 0;
    const id = ((this.#values[eventTypeOnTop ? slot : slot + 1] as number) & mask) >>> 0;
    this.#events.push({ type, id, message: this.#message });
    this.#message = "";
  }
}

/** Status 0 stands for a run that has not ended. */
export function outcomeOf(status: number, pc: number, steps: number, events: readonly Event[]): Outcome {
  if (status === 0) return { kind: "out-of-fuel", pc, steps, events };
  if (status === STATUS.HALT_TRUE || status === STATUS.HALT_FALSE) return { kind: "halt", status, steps, events };
  return { kind: "fault", status: status as ErrorStatus, pc, steps, events };
}
