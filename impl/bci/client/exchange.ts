/** What the host's side of both dialects has in common. */
import { MAX_CELL } from "../../../spec/bci/sizes.ts";
import { toHex } from "../../../spec/bytes.ts";
import { InputError, requireBytes, requireInteger } from "../../../spec/errors.ts";
import type { ByteWriter } from "../bytes.ts";
import { type Artifact, artifactAt } from "./artifacts.ts";
import { throwMeaning } from "./throw-codes.ts";

export type Result<Value> =
  | { readonly kind: "ack"; readonly value: Value }
  /** In `ok` a response is complete even so, and `value` holds it. */
  | { readonly kind: "throw"; readonly code: number; readonly meaning: string; readonly value?: Value }
  /** `underflow` is a command that is too short, and `denied` one that needs admin rights. */
  | { readonly kind: "nack" | "underflow" | "denied" };

export type Response<Value> = Result<Value> & {
  /** What the machine emitted. */
  readonly text: Uint8Array;
  readonly artifacts: readonly Artifact[];
};

/** A command, and the way to read its response. */
export type Exchange<Value> = {
  readonly command: Uint8Array;
  /** Throws `InputError` for bytes that are no response to this command. */
  parse(response: Uint8Array): Response<Value>;
};

/** What Execute takes beside the xt, and gives back. Cells are unsigned, and listed deepest first. */
export type Frame = { readonly stack: readonly number[]; readonly base: number; readonly state: number };

export type Reading<Value> = Result<Value> & { readonly text?: Uint8Array; readonly artifacts?: readonly Artifact[] };

export const MAX_COUNT = 255;
const QUOTED_BYTES = 24;

export const thrown = (code: number): { kind: "throw"; code: number; meaning: string } => ({
  kind: "throw",
  code,
  meaning: throwMeaning(code),
});

/** A signed number stands for the cell with its bits. */
export const requireCell = (what: string, value: number): number => requireInteger(what, value, -(2 ** 31), MAX_CELL);

export function requireCells(cells: readonly number[]): readonly number[] {
  requireInteger("the number of cells", cells.length, 0, MAX_COUNT);
  return cells.map((value) => requireCell("a cell", value));
}

export const cellsOf = (bytes: Uint8Array, cellAt: (bytes: Uint8Array, at: number) => number): number[] =>
  Array.from({ length: bytes.length >> 2 }, (_, i) => cellAt(bytes, 4 * i) >>> 0);

/** A response's own first byte may look like an artifact, so one is split off only while the rest cannot be read. */
export function exchange<Value>(
  command: ByteWriter,
  read: (bytes: Uint8Array) => Reading<Value> | undefined,
): Exchange<Value> {
  return {
    command: command.take().slice(),
    parse(response: Uint8Array): Response<Value> {
      const leading: Artifact[] = [];
      for (let rest = requireBytes("a response", response); ; ) {
        const reading = read(rest);
        if (reading)
          return { text: new Uint8Array(0), ...reading, artifacts: [...leading, ...(reading.artifacts ?? [])] };
        const found = leading.length < MAX_COUNT ? artifactAt(rest, 0) : undefined;
        if (!found) {
          const quoted = toHex(response.subarray(0, QUOTED_BYTES)) + (response.length > QUOTED_BYTES ? "…" : "");
          throw new InputError(`the response is malformed: ${quoted || "it is empty"}`);
        }
        leading.push(found.artifact);
        rest = rest.subarray(found.end);
      }
    },
  };
}
