import type { Registers } from "../../spec/bci/outcome.ts";
import { RING_SIZE } from "../../spec/bci/sizes.ts";

export const RING_MASK: number = RING_SIZE - 1;
export const NO_CALL = -1;

/** Why the interpreter or compiled code has handed control back. */
export const STOP = {
  FUEL: 0,
  /** An instruction has met the `floor` or raised an error. */
  DONE: 1,
  SYNC: 2,
  OUTSIDE: 3,
  /** PC is a place that compiled code may take over at. */
  HOT: 4,
  /** Compiled code leaves the instruction at PC to the interpreter. */
  INTERPRET: 5,
} as const;
export type Stop = (typeof STOP)[keyof typeof STOP];

/** The registers and stacks. Cells are kept signed, which JavaScript engines handle best. */
export class Cpu {
  pc = 0;
  t = 0;
  n = 0;
  r = 0;
  a = 0;
  b = 0;
  x = 0;
  y = 0;
  carry = 0;
  prefix = 0;
  error = 0;
  cycles = 0;
  readonly dataRing: Int32Array = new Int32Array(RING_SIZE);
  readonly returnRing: Int32Array = new Int32Array(RING_SIZE);
  /** A stack's depth is its pointer plus its base. `rebase` keeps the pointers small however deep a stack goes. */
  sp = 0;
  rp = 0;
  #spBase = 0;
  #rpBase = 0;

  /** A micro instruction whose `unext` ran out of fuel going back, or 0; and the API call that is due after it. */
  looping = 0;
  deferredCall: number = NO_CALL;

  /** The steps left of the current slice of a run, and what the step count will be when they are spent. */
  fuel = 0;
  sliceEnd = 0;
  /** The steps of the slice that were `unext` going back. */
  repeats = 0;
  /** A run is done after an instruction that leaves `(rp - floor) & floorMask` at 0 or below, or `error & errorMask`. */
  floor = 0;
  floorMask = 0;
  errorMask = 0;
  stopsAtSync = false;

  get steps(): number {
    return this.sliceEnd - this.fuel;
  }

  get depth(): number {
    return this.#spBase + this.sp;
  }

  get returnDepth(): number {
    return this.#rpBase + this.rp;
  }

  rebase(): void {
    this.#spBase += this.sp & ~RING_MASK;
    this.#rpBase += this.rp & ~RING_MASK;
    this.sp &= RING_MASK;
    this.rp &= RING_MASK;
  }

  push(value: number): void {
    this.dataRing[++this.sp & RING_MASK] = this.n;
    this.n = this.t;
    this.t = value | 0;
  }

  pop(): number {
    const { t } = this;
    this.t = this.n;
    this.n = this.dataRing[this.sp-- & RING_MASK] as number;
    return t;
  }

  /** Pops `count` cells, and lists them deepest first. */
  popMany(count: number): number[] {
    const cells: number[] = [];
    for (let i = 0; i < count; i++) cells.push(this.pop());
    return cells.reverse();
  }

  pushReturn(value: number): void {
    this.returnRing[++this.rp & RING_MASK] = this.r;
    this.r = value;
  }

  clearStacks(): void {
    this.t = this.n = this.r = this.prefix = this.sp = this.rp = this.#spBase = this.#rpBase = 0;
    this.dataRing.fill(0);
    this.returnRing.fill(0);
  }

  /** Takes over the stacks, prefix and PC of another CPU. */
  copyContext(from: Cpu): void {
    this.pc = from.pc;
    this.t = from.t;
    this.n = from.n;
    this.r = from.r;
    this.prefix = from.prefix;
    this.sp = from.sp;
    this.rp = from.rp;
    this.#spBase = from.#spBase;
    this.#rpBase = from.#rpBase;
    this.dataRing.set(from.dataRing);
    this.returnRing.set(from.returnRing);
  }

  dropUnfinished(): void {
    this.looping = 0;
    this.deferredCall = NO_CALL;
  }

  powerOn(): void {
    this.clearStacks();
    this.dropUnfinished();
    this.pc = this.a = this.b = this.x = this.y = this.carry = this.error = this.cycles = this.fuel = this.sliceEnd = 0;
  }

  registers(): Registers {
    const unsigned = (ring: Int32Array): number[] => Array.from(ring, (value) => value >>> 0);
    return {
      pc: this.pc >>> 0,
      t: this.t >>> 0,
      n: this.n >>> 0,
      r: this.r >>> 0,
      a: this.a >>> 0,
      b: this.b >>> 0,
      x: this.x >>> 0,
      y: this.y >>> 0,
      carry: this.carry,
      prefix: this.prefix,
      data: { cells: unsigned(this.dataRing), depth: this.depth },
      returns: { cells: unsigned(this.returnRing), depth: this.returnDepth },
      cycles: this.cycles,
      error: this.error,
    };
  }
}
