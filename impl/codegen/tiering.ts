import { requireTier, type Tier } from "../../spec/tier.ts";

/** Decides when a program is compiled. It is tried once, so a program that cannot be compiled stays interpreted. */
export class Tiering<Compiled> {
  #compiled: Compiled | undefined;
  #stepsLeft: number;
  readonly #compile: () => Compiled | undefined;

  /** `threshold` is the number of interpreted steps that take about as long as compiling would. */
  constructor(tier: Tier | undefined, threshold: number, compile: () => Compiled | undefined) {
    this.#compile = compile;
    this.#stepsLeft = { auto: threshold, interpreter: Infinity, compiled: 0 }[requireTier(tier)];
    this.spend(0);
  }

  get compiled(): Compiled | undefined {
    return this.#compiled;
  }

  /** How much more to interpret before compiling is due. `Infinity` once that is settled. */
  get stepsLeft(): number {
    return this.#stepsLeft;
  }

  /** Counts interpreted steps, and compiles if they reach the threshold. */
  spend(steps: number): void {
    this.#stepsLeft -= steps;
    if (this.#stepsLeft > 0) return;
    this.#stepsLeft = Infinity;
    this.#compiled = this.#compile();
  }
}
