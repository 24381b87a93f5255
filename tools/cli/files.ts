import { randomUUID } from "node:crypto";
import { accessSync, constants, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { CAUSES, readBytes, usingFile } from "../../impl/text/host/files.ts";
import { InputError } from "../../spec/errors.ts";
import { printable, write } from "./output.ts";

export { readBytes, usingFile };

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
