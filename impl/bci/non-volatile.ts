/** The memories that outlast a power cycle, for a host that keeps them in a file. */
import { FLASH_ORIGIN, NVM_SIZE, RAM_ORIGIN } from "../../spec/bci/sizes.ts";
import { requireBytes, UsageError } from "../../spec/errors.ts";
import { ByteWriter, littleCell } from "./bytes.ts";
import { IMAGE_SIZE } from "./image-memory.ts";
import type { Memory } from "./memory.ts";

/** Each is the start of its memory, low bytes first. What lies beyond is blank: 0 in NVM, and `ff` in the others. */
export type NonVolatile = {
  readonly code: Uint8Array;
  readonly text: Uint8Array;
  readonly nvm: Uint8Array;
  /** Regions 2 and 3 of `manual`. */
  readonly flash: Uint8Array;
};

const SIZES = { code: IMAGE_SIZE, text: IMAGE_SIZE, nvm: NVM_SIZE, flash: 4 * (RAM_ORIGIN - FLASH_ORIGIN) } as const;

function trimmed(bytes: Uint8Array, blank: number): Uint8Array {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] === blank) end--;
  return bytes.slice(0, end);
}

export function saveNonVolatile(memory: Memory): NonVolatile {
  const flash = new ByteWriter();
  for (let address = FLASH_ORIGIN, end = memory.flashEnd; address < end; address++) {
    flash.cell(memory.mapped(address), true);
  }
  return {
    code: trimmed(memory.codeImage.bytes, 0xff),
    text: trimmed(memory.textImage.bytes, 0xff),
    nvm: trimmed(memory.nvm, 0),
    flash: trimmed(flash.take(), 0xff),
  };
}

export function loadNonVolatile(memory: Memory, saved: Partial<NonVolatile>): void {
  const whole = (name: keyof NonVolatile, bytes: Uint8Array, blank: number): Uint8Array => {
    if (requireBytes(name, bytes).length > SIZES[name]) throw new UsageError(`${name} holds only ${SIZES[name]} bytes`);
    const padded = new Uint8Array(SIZES[name]).fill(blank);
    padded.set(bytes);
    return padded;
  };
  if (saved.code) memory.codeImage.write(0, whole("code", saved.code, 0xff), 0, IMAGE_SIZE);
  if (saved.text) memory.textImage.write(0, whole("text", saved.text, 0xff), 0, IMAGE_SIZE);
  if (saved.nvm) memory.nvm.set(whole("nvm", saved.nvm, 0));
  if (saved.flash) {
    const flash = whole("flash", saved.flash, 0xff);
    for (let at = 0; at < saved.flash.length; at += 4) memory.setMapped(FLASH_ORIGIN + at / 4, littleCell(flash, at));
  }
}
