/**
 * All that is saved for a caller, as one CBOR map: the engine's state with one more entry in front, `vmspec`, whose
 * value is JSON text. go-vise writes no such entry and passes over ours, so each can open the other's records.
 */
import { decodeFirst, encode } from "cborg";
import type { Answer } from "./retries.ts";
import { StoreError } from "./stores/store.ts";

const VERSION = 1;
const KEY: Uint8Array = encode("vmspec");
/** The first byte of a map with no entries. Up to 23 are counted in that byte. */
const EMPTY_MAP = 0xa0;

export type SessionRecord = {
  /** What the engine saved. It is not checked here. */
  readonly state: Uint8Array | undefined;
  readonly values: ReadonlyMap<string, string>;
  readonly answers: readonly Answer[];
};

export const NO_RECORD: SessionRecord = { state: undefined, values: new Map(), answers: [] };

export function writeRecord({ state, values, answers }: SessionRecord): Uint8Array {
  const own = encode(JSON.stringify({ version: VERSION, values: [...values], answers }));
  const map = state ?? Uint8Array.of(EMPTY_MAP);
  return Buffer.concat([Uint8Array.of((map[0] as number) + 1), KEY, own, map.subarray(1)]);
}

const isText = (value: unknown): boolean => typeof value === "string";
const isPair = (value: unknown): boolean => Array.isArray(value) && value.length === 2 && value.every(isText);

function isAnswer(value: unknown): boolean {
  const { call, step, outline, key, seal, at, continues, screen } = (value ?? {}) as Record<keyof Answer, unknown>;
  const isScreen = Array.isArray(screen) && screen.every((part) => isText(part) || Number.isInteger(part));
  const hasMark = [call, outline, key, seal].every(isText) && Number.isInteger(step);
  return hasMark && Number.isInteger(at) && typeof continues === "boolean" && isScreen;
}

/** The fields of our entry, of which there are none if it cannot be read, and the bytes after it. */
function ownEntry(bytes: Uint8Array): [Record<string, unknown>, Uint8Array] {
  try {
    const [json, rest] = decodeFirst(bytes);
    return [{ ...JSON.parse(json) }, rest];
  } catch {
    return [{}, bytes];
  }
}

/** Gives `undefined` if our own entry is damaged. A record of a later release is not damaged, and throws. */
export function readRecord(bytes: Uint8Array | undefined): SessionRecord | undefined {
  if (bytes === undefined || !KEY.every((byte, index) => bytes[index + 1] === byte)) {
    return { ...NO_RECORD, state: bytes };
  }
  const [{ version, values, answers }, rest] = ownEntry(bytes.subarray(1 + KEY.length));
  if (typeof version === "number" && version > VERSION) {
    throw new StoreError(`the session has version ${version}, so it needs a later vmspec`);
  }
  if (version !== VERSION || !Array.isArray(values) || !Array.isArray(answers)) return undefined;
  if (!values.every(isPair) || !answers.every(isAnswer)) return undefined;
  const head = (bytes[0] as number) - 1;
  const state = head === EMPTY_MAP && rest.length === 0 ? undefined : Buffer.concat([Uint8Array.of(head), rest]);
  return { state: state && new Uint8Array(state), values: new Map(values), answers };
}
