/** Gives functions under `run` what the server gives them, so that one module serves both. */
import { randomUUID } from "node:crypto";
import type { Context, Functions } from "../../impl/vise/functions.ts";
import { readRecord, writeRecord } from "../../impl/vise/host/record.ts";
import type { HostContext } from "../../impl/vise/host/service.ts";
import { keyValueStore } from "../../impl/vise/host/values.ts";
import { InputError } from "../../spec/errors.ts";
import type { Driver, Setting } from "./drivers.ts";

/** Stored values last for the run, or go into the saved state. A turn that fails leaves them as they were. */
export function withHostContext(setting: Setting, driverFor: (setting: Setting) => Driver): Driver {
  const { signal } = new AbortController();
  let kept: ReadonlyMap<string, string> | undefined;
  let extra: HostContext;
  const functions: Functions = Object.fromEntries(
    Object.entries(setting.functions).map(([symbol, external]) => [
      symbol,
      (context: Context) => external({ ...extra, ...context }),
    ]),
  );
  const driver = driverFor({ ...setting, functions });
  return async (input, saved) => {
    const record = readRecord(saved);
    if (record === undefined) throw new InputError("the saved key/value data is damaged");
    const values = new Map(kept ?? record.values);
    extra = { store: keyValueStore(values), requestId: randomUUID(), signal };
    const taken = await driver(input, record.state);
    if (taken?.outcome.kind !== "screen") return taken;
    kept = values;
    const state = taken.saved ?? record.state;
    return state && values.size > 0 ? { ...taken, saved: writeRecord({ state, values, answers: [] }) } : taken;
  };
}
