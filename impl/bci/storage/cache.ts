import { CODE_SIZE } from "../../../spec/bci/sizes.ts";
import { CACHE_STATUS, FILL_STEPS, PAGE_SIZE, PAGE_USABLE } from "../../../spec/bci/storage.ts";
import type { Firmware } from "./firmware.ts";

const NO_PAGE = -1;

/** Serves fetches from beyond code memory: one page that runs, and one that is loaded ahead. Time is in steps. */
export class CodeCache {
  readonly firmware: Firmware;
  readonly #onMiss: (page: number) => void;
  #page = NO_PAGE;
  #words: Uint16Array = new Uint16Array(0);
  #ahead = NO_PAGE;
  #readyAt = 0;

  constructor(firmware: Firmware, onMiss: (page: number) => void) {
    this.firmware = firmware;
    this.#onMiss = onMiss;
  }

  clear(): void {
    this.#page = this.#ahead = NO_PAGE;
  }

  status(address: number, now: number): number {
    const page = Math.floor(address / PAGE_SIZE);
    if (address < CODE_SIZE || page === this.#page) return CACHE_STATUS.READY;
    if (page !== this.#ahead) return CACHE_STATUS.ABSENT;
    return now < this.#readyAt ? CACHE_STATUS.FILLING : CACHE_STATUS.READY;
  }

  lookAhead(address: number, now: number): void {
    if (this.status(address, now) !== CACHE_STATUS.ABSENT) return;
    this.#ahead = Math.floor(address / PAGE_SIZE);
    this.#readyAt = now + FILL_STEPS;
  }

  fetch(address: number, now: number): number | undefined {
    const page = Math.floor(address / PAGE_SIZE);
    const offset = address % PAGE_SIZE;
    if (page >= this.firmware.pages || offset >= PAGE_USABLE) return undefined;
    if (page !== this.#page) {
      if (this.status(address, now) !== CACHE_STATUS.READY) this.#onMiss(page);
      const words = this.firmware.page(page);
      if (words === undefined) return undefined;
      this.#page = page;
      this.#words = words;
      if (page === this.#ahead) this.#ahead = NO_PAGE;
    }
    return this.#words[offset];
  }
}
