import { UsageError } from "../../../spec/errors.ts";

const MAX_KEY_SIZE = 255;
export const MAX_VALUES_SIZE: number = 2 ** 20;

/** One caller's own data. It outlasts their calls, and what a turn writes is saved with that turn or not at all. */
export type KeyValueStore = {
  get(key: string): string | undefined;
  set(key: string, value: string): void;
  delete(key: string): void;
  keys(): string[];
};

const sizeOf = (key: string, value: string | undefined): number =>
  value === undefined ? 0 : Buffer.byteLength(key) + Buffer.byteLength(value);

/** A key/value store over a map, which it changes in place for as long as `mayWrite` allows. */
export function keyValueStore(
  values: Map<string, string> = new Map(),
  mayWrite: () => boolean = () => true,
): KeyValueStore {
  let size = [...values].reduce((sum, [key, value]) => sum + sizeOf(key, value), 0);
  return {
    get: (key: string) => values.get(key),
    set(key: string, value: string): void {
      if (!mayWrite()) return;
      if (typeof key !== "string" || typeof value !== "string") throw new UsageError("keys and values must be strings");
      if (Buffer.byteLength(key) > MAX_KEY_SIZE) throw new UsageError(`a key has at most ${MAX_KEY_SIZE} bytes`);
      const after = size - sizeOf(key, values.get(key)) + sizeOf(key, value);
      if (after > MAX_VALUES_SIZE) throw new UsageError("one caller's keys and values have at most 1 MiB together");
      values.set(key, value);
      size = after;
    },
    delete(key: string): void {
      if (!mayWrite()) return;
      size -= sizeOf(key, values.get(key));
      values.delete(key);
    },
    keys: () => [...values.keys()],
  };
}
