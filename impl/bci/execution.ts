import { BOILERPLATE_LIMITS, DEFAULT_MAX_STEPS } from "../../spec/bci/options.ts";
import type { Registers } from "../../spec/bci/outcome.ts";
import { requireBytes, requireFuel, requireInteger, UsageError } from "../../spec/errors.ts";
import { codeToBytes } from "./bytes.ts";
import { handle, takeResponse } from "./commands/handle.ts";
import { STOP } from "./cpu.ts";
import { loadNonVolatile, type NonVolatile, saveNonVolatile } from "./non-volatile.ts";
import type { Work } from "./processor.ts";
import type { Target } from "./target.ts";

/** After `out-of-fuel` the command is still in hand: `resume` it or `abandon` it. */
export type Reply = { readonly kind: "response"; readonly response: Uint8Array } | { readonly kind: "out-of-fuel" };

/** What a machine did on its own. `error` is the throw code that stopped it, or 0. */
export type Advance = { readonly steps: number; readonly text: Uint8Array; readonly error: number };

/** The machine between two steps. `steps` counts from power-on. */
export type Snapshot = { readonly cpu: Registers; readonly running: boolean; readonly steps: number };

/** One machine that lives on from command to command. */
export class Execution {
  readonly #target: Target;
  #work: Work | undefined;
  #active = false;

  constructor(target: Target) {
    this.#target = target;
  }

  get running(): boolean {
    return this.#target.running;
  }

  /** Whether a command has run out of fuel and is still in hand. */
  get busy(): boolean {
    return this.#work !== undefined;
  }

  /** `ok`: whether the link has admin rights. */
  get admin(): boolean {
    return this.#target.admin;
  }

  set admin(admin: boolean) {
    this.#target.admin = admin === true;
  }

  /** Rises whenever the non-volatile memories may have changed. */
  get revision(): number {
    return this.#target.memory.revision;
  }

  send(command: Uint8Array, maxSteps: number = DEFAULT_MAX_STEPS): Reply {
    this.#requireIdle();
    // The command may outlive this call, and the caller's buffer may not.
    const own = Uint8Array.from(requireBytes("a command", command));
    return this.#guarded(maxSteps, () => {
      this.#work = handle(this.#target, own);
      return this.#continue();
    });
  }

  /** Gives the command in hand more fuel. */
  resume(maxSteps: number = DEFAULT_MAX_STEPS): Reply {
    if (!this.busy) throw new UsageError("no command is in hand");
    return this.#guarded(maxSteps, () => this.#continue());
  }

  /** Drops the command in hand without a response, and stops the machine. Memory keeps what was written. */
  abandon(): void {
    this.#requireInactive();
    const { cpu, api, response } = this.#target;
    this.#work?.return();
    this.#work = undefined;
    this.#target.running = false;
    cpu.dropUnfinished();
    cpu.error = 0;
    api.text.discard();
    response.discard();
  }

  /** Lets a running machine take up to `maxSteps` steps. A failed fetch stops it, and in `manual` any error does. */
  advance(maxSteps: number): Advance {
    this.#requireIdle();
    const target = this.#target;
    const { cpu, processor } = target;
    const before = cpu.steps;
    return this.#guarded(maxSteps, () => {
      const stop = target.running
        ? processor.run({ error: !target.config.switches.okCommands }).next().value
        : STOP.FUEL;
      const stopped = stop === STOP.DONE || stop === STOP.OUTSIDE;
      const error = stopped ? cpu.error : 0;
      if (stopped) target.running = false;
      if (cpu.looping === 0) cpu.error = 0;
      return { steps: cpu.steps - before, text: target.api.text.take().slice(), error };
    });
  }

  snapshot(): Snapshot {
    const { cpu, running } = this.#target;
    return { cpu: cpu.registers(), running, steps: cpu.steps };
  }

  /** A copy, which `Engine.start` takes. */
  nonVolatile(): NonVolatile {
    return saveNonVolatile(this.#target.memory);
  }

  /** Replaces the code, as a software update does, and with `revision` the boilerplate's `sw_rev`. All else stays. */
  installCode(code: Uint16Array, revision?: number): void {
    this.#requireIdle();
    const target = this.#target;
    const { boilerplate } = target.config;
    const sw_rev = requireInteger("sw_rev", revision ?? boilerplate.sw_rev, 0, BOILERPLATE_LIMITS.sw_rev);
    loadNonVolatile(target.memory, { code: codeToBytes(code) });
    target.memory.revision++;
    target.config = { ...target.config, boilerplate: { ...boilerplate, sw_rev } };
  }

  /** The messages for the host's log since the last call. */
  takeLog(): string[] {
    return this.#target.log.splice(0);
  }

  #continue(): Reply {
    if (this.#work?.next().done === false) return { kind: "out-of-fuel" };
    this.#work = undefined;
    return { kind: "response", response: takeResponse(this.#target).slice() };
  }

  #requireInactive(): void {
    if (this.#active) throw new UsageError("an API function or device may not drive its own machine");
  }

  #requireIdle(): void {
    this.#requireInactive();
    if (this.busy) throw new UsageError("a command is in hand; resume it or abandon it");
  }

  /** An exception from the embedder's code passes through, and leaves the machine stopped but usable. */
  #guarded<Result>(maxSteps: number, act: () => Result): Result {
    this.#requireInactive();
    this.#target.processor.fuel = requireFuel(maxSteps);
    this.#active = true;
    try {
      return act();
    } catch (error) {
      this.#active = false;
      this.abandon();
      throw error;
    } finally {
      this.#active = false;
    }
  }
}
