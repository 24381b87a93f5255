/** A session as CBOR. spec/vise/saved-state.md describes the two formats. */
import { decode } from "cborg";
import { InputError, messageOf } from "../../spec/errors.ts";
import { MAX_NUMBER } from "../../spec/vise/app.ts";
import type { DialectName } from "../../spec/vise/dialects.ts";

import { MAX_FLAG_COUNT } from "../../spec/vise/options.ts";
import { FIRST_USER_FLAG, type Session } from "../../spec/vise/session.ts";
import { byteLength } from "../../spec/vise/text.ts";
import { flagsOf, type Held, heldOf, MANUAL_VERSION, readLayout, sessionOf, writeLayout } from "./state/layout.ts";

export const MAX_STATE_SIZE: number = 16 * 2 ** 20;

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
  let value: unknown;
  try {
    value = decode(bytes, { useMaps: true });
  } catch (error) {
    throw damaged(error instanceof RangeError ? "it is nested too deeply" : messageOf(error));
  }
  return mapOf(value, "it");
}

/** Refuses a session that no run can have left. */
function checkSession(session: Session): Session {
  const { scopes, sizes, path, pending, cacheSize } = session;
  if (scopes.length === 0 || scopes.length > path.length + 1) throw damaged("its scopes do not match its path");
  if (path.length === 0 && pending.length > 0) throw damaged("it has code but no node");
  if (session.flagCount < 0 || session.flagCount > MAX_FLAG_COUNT) throw damaged("its BitSize is out of range");
  if (session.flags.some((flag) => flag >= FIRST_USER_FLAG + session.flagCount))
    throw damaged("a flag is beyond its count");
  const seen = new Set<string>();
  let used = 0;
  for (const scope of scopes) {
    for (const [symbol, value] of scope) {
      if (seen.has(symbol) || !sizes.has(symbol)) throw damaged("a symbol is in two scopes, or has no size");
      seen.add(symbol);
      if (cacheSize > 0) used += byteLength(value);
    }
  }
  if (used > cacheSize) throw damaged("its values are larger than its cache");
  return session;
}

function readAnyLayout(bytes: Uint8Array, dialect: DialectName): Session {
  const record = parse(bytes);
  const [state, memory] = [mapOf(record.get("State"), "State"), mapOf(record.get("Memory"), "Memory")];
  const written: DialectName = record.has("Manual") ? "manual" : "go-vise-0.3";
  if (written !== dialect) throw new InputError(`the saved state is of the dialect ${written}, not ${dialect}`);
  const manual = written === "manual" ? mapOf(record.get("Manual"), "Manual") : undefined;
  if (manual !== undefined && wholeOf(manual.get("Version"), "Version", 1) > MANUAL_VERSION) {
    throw new InputError(`the saved state has version ${manual.get("Version")}, so it needs a later vmspec`);
  }
  const bitSize = wholeOf(state.get("BitSize"), "BitSize");
  const bits = bytesOf(state.get("Flags"), "Flags");
  const language = state.get("Language") ?? undefined;
  return {
    pending: bytesOf(state.get("Code"), "Code"),
    path: listOf(state.get("ExecPath"), "ExecPath", textOf),
    page: wholeOf(state.get("SizeIdx"), "SizeIdx"),
    flags: flagsOf(bits, 0, bits.length, 0, bitSize),
    flagCount: bitSize - FIRST_USER_FLAG,
    moves: wholeOf(state.get("Moves"), "Moves"),
    language: language === undefined ? undefined : textOf(mapOf(language, "Language").get("Code"), "a language's Code"),
    cacheSize: wholeOf(memory.get("CacheSize"), "CacheSize", 0, MAX_NUMBER),
    scopes: listOf(memory.get("Cache"), "Cache", (scope, name) => tableOf(scope, name, textOf)),
    sizes: tableOf(memory.get("Sizes"), "Sizes", (size, name) => wholeOf(size, name, 0, MAX_NUMBER)),
    lastValue: textOf(memory.get("LastValue"), "LastValue"),
    mapped: manual === undefined ? [] : listOf(manual.get("Mapped"), "Mapped", textOf),
  };
}

export function readHeld(bytes: Uint8Array, dialect: DialectName): Held {
  if (bytes.length > MAX_STATE_SIZE) throw damaged("it is larger than the limit of 16 MiB");
  return readLayout(bytes, dialect === "manual") ?? heldOf(checkSession(readAnyLayout(bytes, dialect)));
}

export const readSession = (bytes: Uint8Array, dialect: DialectName): Session => sessionOf(readHeld(bytes, dialect));

export const writeSession = (session: Session, dialect: DialectName): Uint8Array =>
  writeLayout(heldOf(checkSession(session)), dialect === "manual");
