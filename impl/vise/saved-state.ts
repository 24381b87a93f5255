/** A session as CBOR. spec/vise/saved-state.md describes the two formats. */
import { decode, encode } from "cborg";
import { InputError, messageOf } from "../../spec/errors.ts";
import { MAX_NUMBER } from "../../spec/vise/app.ts";
import type { DialectName } from "../../spec/vise/dialects.ts";
import { languageNamed } from "../../spec/vise/languages.ts";
import { MAX_FLAG_COUNT } from "../../spec/vise/options.ts";
import { FIRST_USER_FLAG, type Session } from "../../spec/vise/session.ts";
import { byteLength } from "../../spec/vise/text.ts";

export const MAX_STATE_SIZE: number = 16 * 2 ** 20;
/** Of the format that the dialect `manual` saves. */
export const MANUAL_VERSION = 1;

const damaged = (reason: string): InputError => new InputError(`the saved state is damaged: ${reason}`);

type Fields = ReadonlyMap<unknown, unknown>;

function mapOf(value: unknown, name: string): Fields {
  if (value instanceof Map) return value;
  throw damaged(`${name} is not a map`);
}

function wholeOf(value: unknown, name: string, min = 0, max: number = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value;
  throw damaged(`${name} is not a whole number in range`);
}

function textOf(value: unknown, name: string): string {
  if (typeof value === "string") return value;
  throw damaged(`${name} is not text`);
}

function bytesOf(value: unknown, name: string): Uint8Array {
  if (value instanceof Uint8Array) return value;
  if (value === null) return new Uint8Array(0);
  throw damaged(`${name} is not a byte string`);
}

function listOf<T>(value: unknown, name: string, element: (value: unknown, name: string) => T): T[] {
  if (value !== null && !Array.isArray(value)) throw damaged(`${name} is not an array`);
  return (value ?? []).map((item) => element(item, `an element of ${name}`));
}

const tableOf = <T>(value: unknown, name: string, element: (value: unknown, name: string) => T): Map<string, T> =>
  new Map(
    [...mapOf(value, name)].map(([key, item]) => [
      textOf(key, `a key of ${name}`),
      element(item, `a value in ${name}`),
    ]),
  );

function parse(bytes: Uint8Array): Fields {
  if (bytes.length > MAX_STATE_SIZE) throw damaged("it is larger than the limit of 16 MiB");
  let value: unknown;
  try {
    value = decode(bytes, { useMaps: true });
  } catch (error) {
    throw damaged(error instanceof RangeError ? "it is nested too deeply" : messageOf(error));
  }
  return mapOf(value, "it");
}

/** Refuses a session that no run can have left. */
export function checkSession(session: Session): Session {
  const { scopes, sizes, path, pending, cacheSize } = session;
  if (scopes.length === 0 || scopes.length > path.length + 1) throw damaged("its scopes do not match its path");
  if (path.length === 0 && pending.length > 0) throw damaged("it has code but no node");
  const seen = new Set<string>();
  let used = 0;
  for (const [symbol, value] of scopes.flatMap((scope) => [...scope])) {
    if (seen.has(symbol) || !sizes.has(symbol)) throw damaged("a symbol is in two scopes, or has no size");
    seen.add(symbol);
    used += byteLength(value);
  }
  if (cacheSize > 0 && used > cacheSize) throw damaged("its values are larger than its cache");
  return session;
}

export function readSession(bytes: Uint8Array, dialect: DialectName): Session {
  const record = parse(bytes);
  const [state, memory] = [mapOf(record.get("State"), "State"), mapOf(record.get("Memory"), "Memory")];
  const written: DialectName = record.has("Manual") ? "manual" : "go-vise-0.3";
  if (written !== dialect) throw new InputError(`the saved state is of the dialect ${written}, not ${dialect}`);
  const manual = written === "manual" ? mapOf(record.get("Manual"), "Manual") : undefined;
  if (manual !== undefined && wholeOf(manual.get("Version"), "Version", 1) > MANUAL_VERSION) {
    throw new InputError(`the saved state has version ${manual.get("Version")}, so it needs a later vmspec`);
  }
  const bitSize = wholeOf(state.get("BitSize"), "BitSize", FIRST_USER_FLAG, FIRST_USER_FLAG + MAX_FLAG_COUNT);
  const bits = bytesOf(state.get("Flags"), "Flags");
  const flags: number[] = [];
  for (let flag = 0; flag < bitSize; flag++) if ((bits[flag >> 3] ?? 0) & (1 << (flag & 7))) flags.push(flag);
  const language = state.get("Language") ?? undefined;
  return checkSession({
    pending: bytesOf(state.get("Code"), "Code"),
    path: listOf(state.get("ExecPath"), "ExecPath", textOf),
    page: wholeOf(state.get("SizeIdx"), "SizeIdx"),
    flags,
    flagCount: bitSize - FIRST_USER_FLAG,
    moves: wholeOf(state.get("Moves"), "Moves"),
    language: language === undefined ? undefined : textOf(mapOf(language, "Language").get("Code"), "a language's Code"),
    cacheSize: wholeOf(memory.get("CacheSize"), "CacheSize", 0, MAX_NUMBER),
    scopes: listOf(memory.get("Cache"), "Cache", (scope, name) => tableOf(scope, name, textOf)),
    sizes: tableOf(memory.get("Sizes"), "Sizes", (size, name) => wholeOf(size, name, 0, MAX_NUMBER)),
    lastValue: textOf(memory.get("LastValue"), "LastValue"),
    mapped: manual === undefined ? [] : listOf(manual.get("Mapped"), "Mapped", textOf),
  });
}

export function writeSession(session: Session, dialect: DialectName): Uint8Array {
  const { language, scopes } = session;
  const bitSize = FIRST_USER_FLAG + session.flagCount;
  const bits = new Uint8Array((bitSize + 7) >> 3);
  for (const flag of session.flags) bits[flag >> 3] = (bits[flag >> 3] as number) | (1 << (flag & 7));
  const record = {
    State: {
      Code: session.pending,
      ExecPath: session.path,
      BitSize: bitSize,
      SizeIdx: session.page,
      Flags: bits,
      Moves: session.moves,
      Language: language === undefined ? null : { Code: language, Name: languageNamed(language)?.name ?? language },
    },
    Memory: {
      CacheSize: session.cacheSize,
      CacheUseSize: byteLength(scopes.flatMap((scope) => [...scope.values()]).join("")),
      Cache: scopes,
      Sizes: session.sizes,
      LastValue: session.lastValue,
    },
    ...(dialect === "manual" ? { Manual: { Version: MANUAL_VERSION, Mapped: session.mapped } } : {}),
  };
  // The original writes its records' keys in this order, not sorted.
  return encode(record, { mapSorter: () => 0 });
}
