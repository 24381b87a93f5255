import { CODE_SIZE } from "../../../spec/bci/sizes.ts";
import { type Fragment, js } from "../../codegen/fragment.ts";
import { instantiate } from "../../codegen/instantiate.ts";
import type { Core } from "../core.ts";
import { STOP, type Stop } from "../cpu.ts";
import { translateBlock } from "./block.ts";
import { type Block, blocksFrom } from "./flow.ts";

/** Runs from one of its blocks, until the run stops or control leaves its blocks. */
type Region = (block: number) => Stop;

/** How often control must pass to an address before the code from there is compiled. */
const THRESHOLD = 2000;
const NEVER = 0xffff;
/** Until there are this many blocks, a region takes in its own copy of what others have, so that calls stay inside it. */
const COPYING_LIMIT = 1000;

/** Blocks are numbered on from `first`. */
function sourceOf(blocks: readonly Block[], first: number, core: Core): Fragment {
  const numbers = new Map(blocks.map(({ start }, i) => [start, first + i]));
  const cases = blocks.map((block, i) => {
    const transfer = (address: number): Fragment => {
      const number = numbers.get(address);
      if (number === undefined) return js`pc = ${address}; break run;`;
      if (number === first + i) return js`continue self;`;
      // Leaving a block falls into the one that follows it.
      return number === first + i + 1 ? js`break self;` : js`block = ${number}; continue run;`;
    };
    return js`case ${first + i}: self: for (;;) { ${translateBlock(block, core, transfer)} }`;
  });
  return js`
    const { cpu, memory, api, numbers } = env;
    const { dataRing, returnRing } = cpu;
    const { data, bus } = memory;
    const blockAt = (pc) => (pc >>> 0 < ${CODE_SIZE} ? numbers[pc] : 0);
    return function region(entry) {
      const floor = cpu.floor | 0, floorMask = cpu.floorMask | 0, errorMask = cpu.errorMask | 0;
      let t = cpu.t | 0, n = cpu.n | 0, r = cpu.r | 0, a = cpu.a | 0, b = cpu.b | 0, carry = cpu.carry | 0;
      let sp = cpu.sp | 0, rp = cpu.rp | 0, fuel = cpu.fuel | 0, cycles = 0, repeats = 0;
      let block = entry | 0, pc = 0, stop = ${STOP.HOT};
      run: for (;;) {
        switch (block) {
          ${cases}
          default: break run;
        }
      }
      cpu.pc = pc; cpu.t = t; cpu.n = n; cpu.r = r; cpu.a = a; cpu.b = b; cpu.carry = carry;
      cpu.sp = sp; cpu.rp = rp; cpu.fuel = fuel; cpu.cycles += cycles; cpu.repeats += repeats;
      return stop;
    };`;
}

/** The compiled parts of one machine's code. Rewriting any instruction of them discards them all. */
export class Regions {
  /** By address: how many more times control must pass there before it is worth compiling. */
  readonly coolness: Uint16Array;
  readonly #core: Core;
  #threshold: number;
  /** By address: the number of the block that starts there, or 0. */
  readonly #numbers = new Uint16Array(CODE_SIZE);
  readonly #covered = new Uint8Array(CODE_SIZE);
  /** By the number of a block. */
  #regions: (Region | undefined)[] = [undefined];

  constructor(core: Core, tier: "auto" | "compiled") {
    this.#core = core;
    this.#threshold = tier === "auto" ? THRESHOLD : 0;
    this.coolness = new Uint16Array(CODE_SIZE).fill(this.#threshold);
    core.memory.onCodeChange = (address: number): void => {
      if (this.#covered[address]) this.#discard();
    };
  }

  /** Runs compiled code from PC, if there is any or it is time to make some. */
  run(): Stop {
    const { pc, prefix } = this.#core.cpu;
    if (pc >>> 0 >= CODE_SIZE || prefix !== 0) return STOP.INTERPRET;
    if (this.#numbers[pc] === 0) {
      const left = this.coolness[pc] as number;
      if (left === 0) this.#compile(pc);
      else this.coolness[pc] = left - 1;
    }
    const number = this.#numbers[pc] as number;
    return this.#regions[number]?.(number) ?? STOP.INTERPRET;
  }

  #compile(entry: number): void {
    const core = this.#core;
    const numbers = this.#numbers;
    const mayCopy = this.#regions.length < COPYING_LIMIT;
    const blocks = blocksFrom(
      core.memory.code,
      entry,
      core.signedTargets,
      (address) => !mayCopy && numbers[address] !== 0,
    );
    const region = instantiate<Region>(sourceOf(blocks, this.#regions.length, core), { ...core, numbers });
    if (region === undefined) {
      this.coolness[entry] = NEVER;
      return;
    }
    for (const { start, body } of blocks) {
      numbers[start] = this.#regions.push(region) - 1;
      this.coolness[start] = 0;
      this.#covered.fill(1, start, start + body.length);
    }
  }

  #discard(): void {
    // Code that keeps changing must run longer each time to be worth compiling again.
    this.#threshold = Math.min(2 * this.#threshold, NEVER);
    this.#regions = [undefined];
    this.#numbers.fill(0);
    this.#covered.fill(0);
    this.coolness.fill(this.#threshold);
  }
}
