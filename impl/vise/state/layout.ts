/**
 * Saved state in the one layout that we and the original write. A turn reads and writes it once each, and a general
 * CBOR library takes several times as long as the turn itself. Any other layout is left to that library.
 */
import { languageNamed } from "../../../spec/vise/languages.ts";
import { MAX_FLAG_COUNT } from "../../../spec/vise/options.ts";
import { FIRST_USER_FLAG, type Session } from "../../../spec/vise/session.ts";
import { Cache, type Value } from "../cache.ts";
import { ARRAY, BYTES, fixed, MAP, NULL, Reader, TEXT, WHOLE, Writer } from "./cbor.ts";

/** Of the format that the dialect `manual` saves. */
export const MANUAL_VERSION = 1;

/** A session as the engine holds it: the reserved flags are `bits`, and the values are in a `Cache`. */
export type Held = Pick<Session, "pending" | "page" | "flags" | "flagCount" | "moves" | "language" | "mapped"> & {
  readonly path: string[];
  readonly bits: number;
  readonly cache: Cache;
};

const KEYS = {
  code: fixed("State", MAP + 7, "Code"),
  path: fixed("ExecPath"),
  bitSize: fixed("BitSize"),
  page: fixed("SizeIdx"),
  flags: fixed("Flags"),
  moves: fixed("Moves"),
  language: fixed("Language"),
  languageCode: fixed(MAP + 2, "Code"),
  languageName: fixed("Name"),
  cacheSize: fixed("Memory", MAP + 5, "CacheSize"),
  used: fixed("CacheUseSize"),
  scopes: fixed("Cache"),
  sizes: fixed("Sizes"),
  lastValue: fixed("LastValue"),
  mapped: fixed("Manual", MAP + 2, "Version", MANUAL_VERSION, "Mapped"),
};
const NO_NAMES: readonly string[] = [];
const NO_SIZE = -1;

/** The set flags from `first` up to `bitSize`, where the flags' bytes are those from `from` up to `to`. */
export function flagsOf(bytes: Uint8Array, from: number, to: number, first: number, bitSize: number): number[] {
  const flags: number[] = [];
  for (let at = from + first / 8; at < to; at++) {
    for (let byte = bytes[at] as number, flag = 8 * (at - from); byte !== 0 && flag < bitSize; byte >>= 1, flag++) {
      if (byte & 1) flags.push(flag);
    }
  }
  return flags;
}

function writeCache(out: Writer, { limit, used, scopes, values, staleSizes, lastValue }: Cache): void {
  out.raw(KEYS.cacheSize).head(WHOLE, limit).raw(KEYS.used).head(WHOLE, used);
  out.raw(KEYS.scopes).head(ARRAY, scopes.length);
  for (const names of scopes) {
    out.head(MAP, names.length);
    for (const symbol of names) out.text(symbol).text((values.get(symbol) as Value).text);
  }
  out.raw(KEYS.sizes).head(MAP, values.size + (staleSizes?.size ?? 0));
  for (const names of scopes)
    for (const symbol of names) out.text(symbol).head(WHOLE, (values.get(symbol) as Value).size);
  if (staleSizes !== undefined) for (const [symbol, size] of staleSizes) out.text(symbol).head(WHOLE, size);
  out.raw(KEYS.lastValue).text(lastValue);
}

export function writeLayout(held: Held, isManual: boolean): Uint8Array {
  const { pending, language } = held;
  const out = new Writer();
  const bitSize = FIRST_USER_FLAG + held.flagCount;
  out
    .head(MAP, isManual ? 3 : 2)
    .raw(KEYS.code)
    .head(BYTES, pending.length)
    .raw(pending);
  out.raw(KEYS.path).texts(held.path);
  out.raw(KEYS.bitSize).head(WHOLE, bitSize).raw(KEYS.page).head(WHOLE, held.page);

  const flagBytes = (bitSize + 7) >> 3;
  const into = out.raw(KEYS.flags).head(BYTES, flagBytes).reserve(flagBytes);
  const { at } = out;
  for (let index = 0; index < flagBytes; index++) into[at + index] = index === 0 ? held.bits : 0;
  for (const flag of held.flags) into[at + (flag >> 3)] = (into[at + (flag >> 3)] as number) | (1 << (flag & 7));
  out.at += flagBytes;

  out.raw(KEYS.moves).head(WHOLE, held.moves).raw(KEYS.language);
  if (language === undefined) out.head(NULL, 0);
  else
    out
      .raw(KEYS.languageCode)
      .text(language)
      .raw(KEYS.languageName)
      .text(languageNamed(language)?.name ?? language);
  writeCache(out, held.cache);
  if (isManual) out.raw(KEYS.mapped).texts(held.mapped);
  return out.bytes.slice(0, out.at);
}

function readCache(read: Reader): Cache {
  const cache = new Cache(read.key(KEYS.cacheSize).head(WHOLE));
  read.key(KEYS.used).head(WHOLE);
  const scopeCount = read.key(KEYS.scopes).head(ARRAY);
  let unsized = 0;
  for (let scope = 0; scope < scopeCount && !read.isLost; scope++) {
    if (scope > 0) cache.scopes.push([]);
    for (let count = read.head(MAP); count > 0 && !read.isLost; count--, unsized++) {
      const symbol = read.name();
      const from = read.skip(TEXT);
      cache.add(symbol, read.textFrom(from), read.at - from, NO_SIZE);
    }
  }
  for (let count = read.key(KEYS.sizes).head(MAP); count > 0 && !read.isLost; count--) {
    const symbol = read.name();
    const value = cache.values.get(symbol);
    if (value === undefined) {
      cache.staleSizes ??= new Map();
      cache.staleSizes.set(symbol, read.head(WHOLE));
    } else {
      if (value.size === NO_SIZE) unsized--;
      value.size = read.head(WHOLE);
    }
  }
  cache.lastValue = read.textFrom(read.key(KEYS.lastValue).skip(TEXT));
  if (scopeCount === 0 || unsized > 0 || !cache.hasRoom(0)) read.isLost = true;
  return cache;
}

/** Gives nothing for any other bytes, or for a session that no run can have left. */
export function readLayout(bytes: Uint8Array, isManual: boolean): Held | undefined {
  const read = new Reader(bytes);
  if (read.head(MAP) !== (isManual ? 3 : 2)) return undefined;
  const pending = bytes.subarray(read.key(KEYS.code).skip(BYTES), read.at);
  const path = read.key(KEYS.path).names();
  const bitSize = read.key(KEYS.bitSize).head(WHOLE);
  const page = read.key(KEYS.page).head(WHOLE);
  const flagsAt = read.key(KEYS.flags).skip(BYTES);
  const bits = read.at > flagsAt ? (bytes[flagsAt] as number) : 0;
  const flags = flagsOf(bytes, flagsAt, read.at, FIRST_USER_FLAG, bitSize);
  const moves = read.key(KEYS.moves).head(WHOLE);
  let language: string | undefined;
  if (bytes[read.key(KEYS.language).at] === NULL) read.at++;
  else {
    language = read.key(KEYS.languageCode).name();
    read.key(KEYS.languageName).skip(TEXT);
  }
  const cache = readCache(read);
  const mapped = isManual ? read.key(KEYS.mapped).names() : NO_NAMES;
  const flagCount = bitSize - FIRST_USER_FLAG;
  if (read.isLost || read.at !== bytes.length || flagCount < 0 || flagCount > MAX_FLAG_COUNT) return undefined;
  if (cache.scopes.length > path.length + 1 || (path.length === 0 && pending.length > 0)) return undefined;
  return { pending, path, page, bits, flags, flagCount, moves, language, cache, mapped };
}

export function heldOf(session: Session): Held {
  const { pending, path, page, flagCount, moves, language, mapped } = session;
  const cache = new Cache(session.cacheSize);
  cache.restore(session);
  const bits = session.flags.reduce((sum, flag) => (flag < FIRST_USER_FLAG ? sum | (1 << flag) : sum), 0);
  const flags = [...new Set(session.flags)].filter((flag) => flag >= FIRST_USER_FLAG).sort((a, b) => a - b);
  return { pending, path: [...path], page, bits, flags, flagCount, moves, language, cache, mapped };
}

export function sessionOf({ bits, cache, path, flags, ...rest }: Held): Session {
  return {
    ...rest,
    path: [...path],
    flags: [...flagsOf(Uint8Array.of(bits), 0, 1, 0, FIRST_USER_FLAG), ...flags],
    cacheSize: cache.limit,
    ...cache.snapshot(),
    lastValue: cache.lastValue,
  };
}
