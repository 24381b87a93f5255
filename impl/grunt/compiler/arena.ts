import type { Event, Outcome } from "../../../spec/grunt/outcome.ts";
import { createMemory, type Memory, PAGE_SIZE } from "../../codegen/wasm.ts";
import { outcomeOf } from "../interpreter.ts";
import { AT, EVENT_SIZE } from "./runtime.ts";

/** A program's strings and the part of the table that it can reach must fit. Untouched pages cost nothing. */
export const ARENA_SIZE: number = 16 * 2 ** 20;

/**
 * The memory of all compiled programs, because each memory reserves gigabytes of address space. A run never yields or calls
 * the embedder, so no two overlap, and it reads nothing that it has not first been given or written.
 */
export class Arena {
  static #shared: Arena | null | undefined;
  readonly memory: Memory;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #decoder = new TextDecoder();
  #strings: Uint8Array | undefined;
  #events: Event[] | undefined;

  private constructor(memory: Memory) {
    this.memory = memory;
    this.#bytes = new Uint8Array(memory.buffer);
    this.#view = new DataView(memory.buffer);
  }

  /** `null` where WebAssembly cannot be used. It is asked once, because a browser reports every refusal. */
  static get shared(): Arena | null {
    if (Arena.#shared === undefined) {
      const memory = createMemory(ARENA_SIZE / PAGE_SIZE);
      Arena.#shared = memory ? new Arena(memory) : null;
    }
    return Arena.#shared;
  }

  load(strings: Uint8Array, input: Uint8Array): void {
    if (this.#strings !== strings) this.#bytes.set(strings, AT.strings);
    this.#strings = strings;
    this.#bytes.set(input, AT.strings + strings.length);
    this.#events = undefined;
  }

  /** Turns the events up to the address `end` into objects. Their texts are decoded together, which is much quicker. */
  readonly collect = (end: number): Event[] => {
    const view = this.#view;
    const events = this.#events ?? [];
    this.#events = events;
    if (end === AT.events) return events;
    const text = this.#decoder.decode(this.#bytes.subarray(AT.text, view.getUint32(end - 4, true)));
    for (let at: number = AT.events, from = 0; at < end; at += EVENT_SIZE) {
      const to = view.getUint32(at + 8, true) - AT.text;
      events.push({ type: view.getUint32(at, true), id: view.getUint32(at + 4, true), message: text.slice(from, to) });
      from = to;
    }
    return events;
  };

  outcome(eventsEnd: number, fuel: number): Outcome {
    const events = this.collect(eventsEnd);
    this.#events = undefined;
    const left = this.#view.getFloat64(AT.fuelLeft, true);
    const pc = this.#view.getInt32(AT.pc, true);
    if (left < 0) return outcomeOf(0, pc + 1 + left, fuel, events);
    return outcomeOf(this.#view.getInt32(AT.status, true), pc, fuel - left, events);
  }
}
