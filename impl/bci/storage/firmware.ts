/** Code in sealed blocks: block n holds page n. */
import { BLANK_INSTRUCTION, CODE_SIZE } from "../../../spec/bci/sizes.ts";
import { PAGE_SIZE, PAGE_USABLE, type Protection } from "../../../spec/bci/storage.ts";
import { InputError, UsageError } from "../../../spec/errors.ts";
import { bigCell, codeFromBytes, codeToBytes } from "../bytes.ts";
import type { BlockStore } from "./blocks.ts";

/** A flash that has been booted from. Give it to `prepare` as the option `firmware`, and its `code` as the program's. */
export type Firmware = {
  /** The pages that fit code memory. */
  readonly code: Uint16Array;
  readonly pages: number;
  /** The usable instructions of a page, unless its block is refused or belongs to something else. */
  page(number: number): Uint16Array | undefined;
  /** The bytes of a block of data, unless it is refused or holds code. */
  data(index: number): Uint8Array | undefined;
};

export const pagesOf = (code: Uint16Array): number => Math.max(Math.ceil(code.length / PAGE_SIZE), 1);

/** Writes code to the first blocks. Nothing is written unless all of it fits. */
export function installFirmware(store: BlockStore, code: Uint16Array, protection: Protection = "encrypted"): void {
  const used = code.findIndex((word, address) => address % PAGE_SIZE >= PAGE_USABLE && word !== BLANK_INSTRUCTION);
  if (used >= 0) {
    throw new UsageError(`address ${used} is in the last 48 bytes of its page; assemble the program for flash`);
  }
  const pages = pagesOf(code);
  if (pages > store.count) throw new UsageError(`the code takes ${pages} blocks, and the flash has ${store.count}`);
  const stamp = { pages, update: bigCell(store.random(4), 0) >>> 0 };
  for (let page = 0; page < pages; page++) {
    store.write(page, codeToBytes(code.subarray(page * PAGE_SIZE, page * PAGE_SIZE + PAGE_USABLE)), protection, stamp);
  }
}

/** The first `count` pages as one image. */
export function codeOfPages(firmware: Pick<Firmware, "page">, count: number): Uint16Array {
  const code = new Uint16Array(count * PAGE_SIZE).fill(BLANK_INSTRUCTION);
  for (let number = 0; number < count; number++) {
    const page = firmware.page(number);
    if (!page) throw new InputError(`block ${number} is refused: it is changed, moved, cut short or of another update`);
    code.set(page, number * PAGE_SIZE);
  }
  return code;
}

/** Throws `InputError` unless every page that goes into code memory is sound. */
export function boot(store: BlockStore): Firmware {
  const first = store.read(0);
  if (first.kind === "truncated") throw new InputError("block 0 is refused: it is cut short");
  if (first.kind !== "block") throw new InputError("block 0 is refused: the key is wrong, or it is changed or moved");
  const { pages, update } = first.stamp;
  if (pages === 0) throw new InputError("block 0 holds data, not code");
  const page = (number: number): Uint16Array | undefined => {
    const opened = store.read(number);
    const belongs = opened.kind === "block" && opened.stamp.pages === pages && opened.stamp.update === update;
    return belongs ? codeFromBytes(opened.data) : undefined;
  };
  const data = (index: number): Uint8Array | undefined => {
    const opened = store.read(index);
    return opened.kind === "block" && opened.stamp.pages === 0 ? opened.data : undefined;
  };
  return { code: codeOfPages({ page }, Math.min(pages, CODE_SIZE / PAGE_SIZE)), pages, page, data };
}
