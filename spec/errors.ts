/** Where in a user's files something stands. Lines count from 1. */
export type Place = { readonly file?: string | undefined; readonly line?: number | undefined };

/** Source text or a data file cannot be read. The message starts with the file and line, where they are known. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  readonly reason: string;
  readonly file: string | undefined;
  readonly line: number | undefined;

  constructor(reason: string, { file, line }: Place = {}) {
    const place = line === undefined ? file : file === undefined ? `line ${line}` : `${file}:${line}`;
    super(place === undefined ? reason : `${place}: ${reason}`);
    this.reason = reason;
    this.file = file;
    this.line = line;
  }
}

/** The library or a command was misused. A program's own faults are outcomes, and are never thrown. */
export class UsageError extends Error {
  override readonly name: string = "UsageError";
}

/** Runs a reader, and fills in the parts of `place` that its `InputError` does not name itself. */
export function readingAt<T>(place: Place, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.reason, { file: error.file ?? place.file, line: error.line ?? place.line });
  }
}

export function requireInteger(what: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new UsageError(`${what} must be a whole number from ${min} to ${max}, not ${String(value)}`);
}

export function requireBytes(what: string, value: Uint8Array): Uint8Array {
  if (value instanceof Uint8Array) return value;
  throw new UsageError(`${what} must be a Uint8Array`);
}

/** Checks a step limit. `Infinity` means none. */
export function requireFuel(maxSteps: number): number {
  return maxSteps === Infinity ? maxSteps : requireInteger("maxSteps", maxSteps, 0, Number.MAX_SAFE_INTEGER);
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
