/** Reads a stored record as a session of one app. */
import { resolveSwitches } from "../../../spec/dialect.ts";
import { InputError } from "../../../spec/errors.ts";
import type { App } from "../../../spec/vise/app.ts";
import { DIALECTS } from "../../../spec/vise/dialects.ts";
import { FLAG, type Session } from "../../../spec/vise/session.ts";
import { type Decoded, decode } from "../decode.ts";
import { readSession } from "../saved-state.ts";
import { NO_RECORD, readRecord, type SessionRecord } from "./record.ts";

export type Opened = {
  /** Without any part that is damaged. */
  readonly record: SessionRecord;
  readonly session?: Session | undefined;
  readonly damage?: string | undefined;
};

export const decodeFor = (app: App, code: Readonly<Uint8Array>): Decoded =>
  decode(code, resolveSwitches(DIALECTS, app.dialect, undefined));

/** A session like this would fail at every turn, and so never be saved in a better state. */
function misfitOf(app: App, { path, pending }: Session): string | undefined {
  if (!path.every((node) => app.nodes.has(node))) return "the saved state stands in a node that the app does not have";
  return decodeFor(app, pending).damage && "the saved state is damaged: its code cannot be decoded";
}

export function openRecord(app: App, bytes: Uint8Array | undefined): Opened {
  const record = readRecord(bytes);
  if (record === undefined) return { record: NO_RECORD, damage: "the saved key/value data is damaged" };
  if (record.state === undefined) return { record };
  let damage: string | undefined;
  try {
    const session = readSession(record.state, app.dialect);
    damage = misfitOf(app, session);
    if (damage === undefined) return { record, session };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The CBOR library's messages can quote the bytes.
    damage = error.message.replace(/CBOR decode error.*/su, "it is not valid CBOR");
  }
  return { record: { ...record, state: undefined }, damage };
}

/** A turn leaves code pending only after a `HALT`. This session has code, but has not shown its screen. */
export const isRebuilt = ({ pending, flags }: Session): boolean =>
  pending.length > 0 && !flags.includes(FLAG.WAIT) && !flags.includes(FLAG.TERMINATE);
