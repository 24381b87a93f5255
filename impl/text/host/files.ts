import { closeSync, openSync, readSync } from "node:fs";
import { InputError, messageOf } from "../../../spec/errors.ts";
import { MAX_SOURCE_SIZE } from "../decode.ts";

const CHUNK_SIZE = 1 << 16;
export const CAUSES: Readonly<Record<string, string>> = {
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
