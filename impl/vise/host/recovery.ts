/** Looks at and repairs saved sessions. It takes the store's lock, so servers may be running. */
import type { App } from "../../../spec/vise/app.ts";
import type { Session } from "../../../spec/vise/session.ts";
import { writeSession } from "../saved-state.ts";
import { type Rebuilding, type Rebuilt, rebuiltSession } from "./rebuild.ts";
import { writeRecord } from "./record.ts";
import { openRecord } from "./sessions.ts";
import type { SessionStore } from "./stores/store.ts";

export type SavedSession = {
  /** None after a reset, or if it is damaged. */
  readonly session: Session | undefined;
  /** What the functions have stored. */
  readonly values: ReadonlyMap<string, string>;
  readonly damage?: string | undefined;
};

/** Gives `undefined` if nothing is saved under this id. */
export async function inspectSession(store: SessionStore, app: App, id: string): Promise<SavedSession | undefined> {
  const bytes = await store.read(id);
  if (bytes === undefined) return undefined;
  const { record, session, damage } = openRecord(app, bytes);
  return { session, values: record.values, damage };
}

/** The caller starts afresh. What functions have stored stays, unless `forget` is set. Says whether there was a session. */
export async function resetSession(
  store: SessionStore,
  app: App,
  id: string,
  { forget = false }: { readonly forget?: boolean | undefined } = {},
): Promise<boolean> {
  let existed = false;
  await store.update(id, async (held) => {
    existed = held.record !== undefined;
    if (forget) return null;
    const { record, damage } = openRecord(app, held.record);
    if (damage !== undefined) await held.setAside();
    return record.values.size > 0 ? writeRecord({ state: undefined, values: record.values, answers: [] }) : null;
  });
  return existed;
}

/** The caller's next request, whatever its input, shows the chosen node. The session need not exist. */
export async function rebuildSession(
  store: SessionStore,
  app: App,
  id: string,
  how: Rebuilding,
): Promise<SavedSession & Rebuilt> {
  let rebuilt: (SavedSession & Rebuilt) | undefined;
  await store.update(id, async (held) => {
    const { record, session, damage } = openRecord(app, held.record);
    rebuilt = { ...rebuiltSession(app, how, session), values: record.values };
    if (damage !== undefined) await held.setAside();
    return writeRecord({ state: writeSession(rebuilt.session, app.dialect), values: record.values, answers: [] });
  });
  return rebuilt as SavedSession & Rebuilt;
}
