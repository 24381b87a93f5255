/** A flash as a file: `BCIFLASH`, the version (4), the size (4), and that many bytes. Numbers are big-endian. */
import { BLOCK_SIZE, KEY_SIZE, type Protection } from "../../../spec/bci/storage.ts";
import { InputError, requireBytes } from "../../../spec/errors.ts";
import { readHex } from "../../text/hex.ts";
import { ByteWriter, bigCell } from "../bytes.ts";
import { BlockStore } from "./blocks.ts";
import { installFirmware, pagesOf } from "./firmware.ts";
import { MAX_FLASH_SIZE, NorFlash } from "./nor.ts";

const MAGIC = new TextEncoder().encode("BCIFLASH");
const VERSION = 1;
const HEADER_SIZE = 16;
export const MAX_FLASH_IMAGE_SIZE: number = HEADER_SIZE + MAX_FLASH_SIZE;

export const isFlashImage = (bytes: Uint8Array): boolean => MAGIC.every((byte, i) => bytes[i] === byte);

export const writeFlashImage = (flash: NorFlash): Uint8Array =>
  new ByteWriter().bytes(MAGIC).cells([VERSION, flash.size], false).bytes(flash.read(0, flash.size)).take().slice();

/** Checks only the container. Each block is checked when it is opened. */
export function readFlashImage(bytes: Uint8Array): NorFlash {
  if (!isFlashImage(requireBytes("a flash image", bytes))) throw new InputError("this is not a flash image");
  if (bytes.length < HEADER_SIZE) throw new InputError("the flash image is cut short in its header");
  const [version, size] = [bigCell(bytes, 8) >>> 0, bigCell(bytes, 12) >>> 0];
  if (version !== VERSION)
    throw new InputError(`the flash image has version ${version}; this release reads ${VERSION}`);
  if (size > MAX_FLASH_SIZE)
    throw new InputError(`the flash is larger than the limit of ${MAX_FLASH_SIZE / 2 ** 20} MiB`);
  const present = bytes.length - HEADER_SIZE;
  if (present !== size) throw new InputError(`the flash image should hold ${size} bytes, but holds ${present}`);
  return new NorFlash(size, bytes.subarray(HEADER_SIZE));
}

/** The image of a flash that is just large enough for `code`, which was assembled for flash. */
export function buildFlashImage(code: Uint16Array, key: Uint8Array, protection?: Protection): Uint8Array {
  const store = new BlockStore(new NorFlash(pagesOf(code) * BLOCK_SIZE), key);
  installFirmware(store, code, protection);
  return writeFlashImage(store.flash);
}

/** Reads a key file: 32 bytes in hex. An error does not quote the file, which may be most of a secret. */
export function readKey(source: string | Uint8Array): Uint8Array {
  const expected = `a key is ${KEY_SIZE} bytes in hex, such as "openssl rand -hex ${KEY_SIZE}" prints`;
  let key: Uint8Array;
  try {
    key = readHex(source);
  } catch (error) {
    throw error instanceof InputError ? new InputError(expected, { line: error.line }) : error;
  }
  if (key.length !== KEY_SIZE) throw new InputError(`${expected}; this has ${key.length}`);
  return key;
}
