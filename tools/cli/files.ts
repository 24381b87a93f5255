import { randomUUID } from "node:crypto";
import {
  accessSync,
  closeSync,
  constants,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { MAX_SOURCE_SIZE } from "../../impl/text/decode.ts";
import { InputError, messageOf } from "../../spec/errors.ts";
import { printable, write } from "./output.ts";

const CHUNK_SIZE = 1 << 16;
const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EISDIR: "this is a folder, not a file",
  ENOTDIR: "this is not a folder",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
};

/** Does something with a file, and turns the system's error into one that names it. */
export function usingFile<T>(file: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    if (!(error instanceof Error && "code" in error)) throw error;
    throw new InputError(CAUSES[String(error.code)] ?? messageOf(error), { file });
  }
}

/** Reads a file, or standard input for `-`. It stops at the limit, so an endless file is refused too. */
export function readBytes(file: string, maxSize: number = MAX_SOURCE_SIZE): Uint8Array {
  return usingFile(file, () => {
    const descriptor = file === "-" ? 0 : openSync(file, "r");
    try {
      const chunks: Buffer[] = [];
      for (let size = 0; size <= maxSize; ) {
        const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
        const count = readSync(descriptor, chunk);
        if (count === 0) return new Uint8Array(Buffer.concat(chunks));
        chunks.push(chunk.subarray(0, count));
        size += count;
      }
      throw new InputError(`the file is larger than the limit of ${maxSize / 2 ** 20} MiB`, { file });
    } finally {
      if (file !== "-") closeSync(descriptor);
    }
  });
}

/** Fails now, so that a long run's results are not lost at its end. */
export function requireWritable(file: string): void {
  usingFile(file, () => {
    const existing = statSync(file, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new InputError(CAUSES.EISDIR ?? "", { file });
    accessSync(existing ? file : dirname(file), constants.W_OK);
  });
}

/** Replaces a file whole or not at all. */
export function writeWhole(file: string, data: string | Uint8Array): void {
  usingFile(file, () => {
    const existing = statSync(file, { throwIfNoEntry: false });
    // A device or a pipe must not be replaced by a file.
    if (existing && !existing.isFile()) return writeFileSync(file, data);
    const target = existing ? realpathSync(file) : file;
    const temporary = `${target}.${randomUUID()}.tmp`;
    try {
      writeFileSync(temporary, data, existing ? { mode: existing.mode } : {});
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

/** Sends a command's product to the file of `--out`, or else to standard output. */
export async function deliver(out: string | undefined, data: string | Uint8Array): Promise<void> {
  if (out !== undefined && out !== "-") writeWhole(out, data);
  else await write(typeof data === "string" ? printable(data) : data);
}
