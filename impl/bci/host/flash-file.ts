/**
 * The file in which a simulated target keeps its non-volatile memories: `BCIBOARD`, the version (4), then the dialect's
 * name, code, text, NVM and flash, each as a length (4) and that many bytes, then a CRC-32. Numbers are big-endian.
 */
import {
  closeSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import type { DialectName } from "../../../spec/bci/dialects.ts";
import { InputError, messageOf, readingAt } from "../../../spec/errors.ts";
import { excerpt } from "../../text/decode.ts";
import { ByteWriter, bigCell } from "../bytes.ts";
import { crc32 } from "../crc32.ts";
import type { NonVolatile } from "../non-volatile.ts";

const MAGIC = new TextEncoder().encode("BCIBOARD");
const VERSION = 1;
const MAX_SIZE: number = 4 * 2 ** 20;

/** Where a target's non-volatile memories are kept. `save` returns only when they would survive a crash. */
export type FlashStore = { load(): NonVolatile | undefined; save(memories: NonVolatile): void };

function encode(dialect: DialectName, { code, text, nvm, flash }: NonVolatile): Uint8Array {
  const writer = new ByteWriter().bytes(MAGIC).cell(VERSION, false);
  for (const part of [new TextEncoder().encode(dialect), code, text, nvm, flash])
    writer.cell(part.length, false).bytes(part);
  const body = writer.take();
  return writer.bytes(body).cell(crc32(body), false).take();
}

function decode(dialect: DialectName, bytes: Uint8Array): NonVolatile {
  if (!MAGIC.every((byte, index) => bytes[index] === byte)) throw new InputError("this is not a target's flash file");
  const end = bytes.length - 4;
  if (end < MAGIC.length + 4 || crc32(bytes, end) !== bigCell(bytes, end) >>> 0) {
    throw new InputError("the flash file is damaged or cut short; move it away to start with blank flash");
  }
  const version = bigCell(bytes, MAGIC.length);
  if (version !== VERSION) throw new InputError(`the flash file has version ${version}; this release reads ${VERSION}`);
  let at = MAGIC.length + 4;
  const part = (): Uint8Array => {
    const from = at + 4;
    at = from + (bigCell(bytes, at) >>> 0);
    if (at > end) throw new InputError("a part of the flash file runs past its end");
    return bytes.slice(from, at);
  };
  const written = new TextDecoder().decode(part());
  if (written !== dialect)
    throw new InputError(`this is the flash of a target in ${excerpt(written)}, not "${dialect}"`);
  return { code: part(), text: part(), nvm: part(), flash: part() };
}

function synced(path: string, flags: string, act?: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags, 0o600);
  try {
    act?.(descriptor);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** The file is replaced whole or not at all. One that cannot be read is left as it is. */
export function flashFile(file: string, dialect: DialectName): FlashStore {
  let path = file;
  const using = <T>(verb: string, act: () => T): T =>
    readingAt({ file }, () => {
      try {
        return act();
      } catch (error) {
        throw error instanceof InputError
          ? error
          : new InputError(`cannot ${verb} the flash file: ${messageOf(error)}`);
      }
    });
  return {
    load: () =>
      using("read", () => {
        const found = statSync(file, { throwIfNoEntry: false });
        if (found && (!found.isFile() || found.size > MAX_SIZE))
          throw new InputError("this is not a target's flash file");
        if (found) path = realpathSync(file);
        return found?.size ? decode(dialect, new Uint8Array(readFileSync(path))) : undefined;
      }),
    save: (memories) =>
      using("write", () => {
        // Always the same name, so that what a kill leaves behind is used up by the next save.
        const temporary = `${path}.tmp`;
        try {
          synced(temporary, "w", (descriptor) => writeFileSync(descriptor, encode(dialect, memories)));
          renameSync(temporary, path);
        } finally {
          rmSync(temporary, { force: true });
        }
        // Windows cannot open a folder.
        if (process.platform !== "win32") synced(dirname(path), "r");
      }),
  };
}
