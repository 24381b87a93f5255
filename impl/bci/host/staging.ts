import { equalBytes } from "@noble/ciphers/utils.js";
import { CODE_SIZE } from "../../../spec/bci/sizes.ts";
import { BLOCK_SIZE, PAGE_SIZE } from "../../../spec/bci/storage.ts";
import { InputError } from "../../../spec/errors.ts";
import { bigCell } from "../bytes.ts";
import { BlockStore } from "../storage/blocks.ts";
import { boot } from "../storage/firmware.ts";
import { isFlashImage, readFlashImage } from "../storage/flash-image.ts";

const HEADER_SIZE = 16;
const MAX_SIZE: number = (CODE_SIZE / PAGE_SIZE) * BLOCK_SIZE;

/** The flash image at the start of flash, with the blank bytes at its end put back. */
function imageIn(flash: Uint8Array): Uint8Array | undefined {
  const size = flash.length >= HEADER_SIZE && isFlashImage(flash) ? bigCell(flash, HEADER_SIZE - 4) >>> 0 : Infinity;
  if (size > MAX_SIZE) return undefined;
  const image = new Uint8Array(HEADER_SIZE + size).fill(0xff);
  image.set(flash.subarray(0, image.length));
  return image;
}

/** The code of an update: an image that this write has changed, and in which every block is now sound. */
export function stagedCode(
  before: Uint8Array,
  after: Uint8Array,
  key: Uint8Array | undefined,
): Uint16Array | undefined {
  const [old, image] = [imageIn(before), imageIn(after)];
  if (!key || !image || (old && equalBytes(old, image))) return undefined;
  try {
    return boot(new BlockStore(readFlashImage(image), key)).code;
  } catch (error) {
    // An image is written a page at a time, so most of the time it is not whole yet.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
