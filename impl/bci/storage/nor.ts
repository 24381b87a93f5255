import { BLOCK_SIZE, MAX_BLOCKS, NOR_SECTOR } from "../../../spec/bci/storage.ts";
import { requireBytes, requireInteger } from "../../../spec/errors.ts";

export const MAX_FLASH_SIZE: number = MAX_BLOCKS * BLOCK_SIZE;

/** Simulated NOR flash: programming only clears bits, and only erasing a whole sector sets them. */
export class NorFlash {
  readonly #bytes: Uint8Array;

  /** A flash of `size` bytes that starts with `contents`, and is erased beyond. */
  constructor(size: number, contents: Uint8Array = new Uint8Array(0)) {
    requireInteger("the size of a flash", size, requireBytes("its contents", contents).length, MAX_FLASH_SIZE);
    this.#bytes = new Uint8Array(size).fill(0xff);
    this.#bytes.set(contents);
  }

  get size(): number {
    return this.#bytes.length;
  }

  #check(address: number, length: number): void {
    requireInteger("a flash address", address, 0, this.size);
    requireInteger("the number of bytes", length, 0, this.size - address);
  }

  read(address: number, length: number): Uint8Array {
    this.#check(address, length);
    return this.#bytes.slice(address, address + length);
  }

  program(address: number, bytes: Uint8Array): void {
    this.#check(address, requireBytes("what is programmed", bytes).length);
    for (let i = 0; i < bytes.length; i++) {
      this.#bytes[address + i] = (this.#bytes[address + i] as number) & (bytes[i] as number);
    }
  }

  erase(sector: number): void {
    requireInteger("a sector", sector, 0, Math.ceil(this.size / NOR_SECTOR) - 1);
    this.#bytes.fill(0xff, sector * NOR_SECTOR, (sector + 1) * NOR_SECTOR);
  }
}
