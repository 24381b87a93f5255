import type { Tier } from "../../spec/tier.ts";
import { Regions } from "./compiler/regions.ts";
import type { Core } from "./core.ts";
import { RING_MASK, STOP, type Stop } from "./cpu.ts";
import { interpret } from "./interpreter.ts";

/** Work that yields whenever the fuel is spent, and goes on when there is more. */
export type Work<Result = void> = Generator<void, Result>;

/** What ends a run, beside a failed fetch. */
export type Until = {
  readonly instructions?: number;
  /** The return stack is no deeper than this, or with `wrapping` has the pointer of this depth. */
  readonly returnDepth?: number;
  readonly wrapping?: boolean;
  readonly error?: boolean;
  readonly sync?: boolean;
};

/** Within a slice of this many steps, every counter is a small integer. */
const SLICE = 1 << 22;
const FAR = 1 << 28;

/** Runs the CPU on the interpreter and on compiled code, and keeps count of the fuel. */
export class Processor {
  /** The steps that may still be taken. */
  fuel = 0;
  readonly #core: Core;
  readonly #regions: Regions | undefined;

  constructor(core: Core, tier: Tier) {
    this.#core = core;
    this.#regions = tier === "interpreter" ? undefined : new Regions(core, tier);
  }

  /** A command's own call, which is a step like any other. */
  *enter(xt: number, link: number): Work {
    const { cpu } = this.#core;
    while (this.fuel === 0) yield;
    this.fuel--;
    cpu.sliceEnd++;
    cpu.cycles++;
    cpu.pushReturn(link);
    cpu.pc = xt;
    cpu.prefix = 0;
  }

  /** The first instruction is `supplied`, unless that is 0. The last one always runs to its end. */
  *run(until: Until, supplied: number = 0): Work<Stop> {
    const { cpu } = this.#core;
    let left = until.instructions ?? Infinity;
    for (let first = supplied; left > 0 || cpu.looping !== 0; first = 0) {
      while (this.fuel === 0) yield;
      const finishing = left === 0;
      const budget = Math.min(this.fuel, SLICE, finishing ? SLICE : left);
      cpu.rebase();
      const above = cpu.returnDepth - (until.returnDepth ?? -Infinity);
      cpu.floor = finishing ? FAR : (cpu.rp - (until.wrapping ? above & RING_MASK : Math.min(above, FAR))) | 0;
      cpu.floorMask = until.wrapping && !finishing ? RING_MASK : -1;
      cpu.errorMask = until.error ? -1 : 0;
      cpu.stopsAtSync = until.sync === true;
      cpu.repeats = cpu.looping === 0 ? 0 : 1;
      cpu.sliceEnd = cpu.steps + budget;
      cpu.fuel = budget | 0;

      const stop = this.#slice(first || cpu.looping);
      this.fuel -= budget - cpu.fuel;
      left -= budget - cpu.fuel - cpu.repeats;
      if (stop !== STOP.FUEL) return stop;
    }
    return STOP.DONE;
  }

  #slice(first: number): Stop {
    const regions = this.#regions;
    if (regions === undefined) return interpret(this.#core, undefined, first);
    let stop: Stop = first === 0 ? STOP.HOT : interpret(this.#core, regions.coolness, first);
    while (stop >= STOP.HOT) stop = stop === STOP.HOT ? regions.run() : interpret(this.#core, regions.coolness, 0);
    return stop;
  }
}
