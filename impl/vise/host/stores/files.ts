/** One file for each session, named as go-vise names it: `@` and the id. */
import { copyFile, link, mkdir, open, readdir, rename, unlink, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { Claims } from "./claims.ts";
import { codeOf, makerIn, unlessMissing } from "./making.ts";
import {
  attempt,
  type Backend,
  type Change,
  isSessionId,
  labelOf,
  MAX_RECORD_SIZE,
  type SessionStore,
  StoreError,
  type StoreOptions,
  storeOver,
} from "./store.ts";

/** Of a file that is too large, only enough to show that. */
async function readRecord(path: string): Promise<Uint8Array | undefined> {
  const file = await open(path, "r").catch(unlessMissing);
  if (file === undefined) return undefined;
  try {
    const record = new Uint8Array(Math.min((await file.stat()).size, MAX_RECORD_SIZE + 1));
    let length = 0;
    while (length < record.length) {
      const { bytesRead } = await file.read(record, length, record.length - length, length);
      if (bytesRead === 0) break;
      length += bytesRead;
    }
    return record.subarray(0, length);
  } finally {
    await file.close();
  }
}

async function writeDurably(path: string, record: Uint8Array): Promise<void> {
  const file = await open(path, "r+");
  try {
    await file.writeFile(record);
    await file.datasync();
  } finally {
    await file.close();
  }
}

async function syncFolder(path: string): Promise<void> {
  // Windows cannot open a folder.
  if (process.platform === "win32") return;
  const folder = await open(path, "r");
  await folder.sync().finally(() => folder.close());
}

/** All who ask while one run is under way share the next. */
function batched(run: () => Promise<void>): () => Promise<void> {
  let running: Promise<unknown> = Promise.resolve();
  let next: Promise<void> | undefined;
  return () => {
    if (next !== undefined) return next;
    next = running.then(() => {
      next = undefined;
      return run();
    });
    running = next.catch(() => {});
    return next;
  };
}

function claimWasLost(error: unknown): never {
  unlessMissing(error);
  throw new StoreError("the lock on the session was lost, so the change was not saved");
}

async function openFolder(folder: string): Promise<Backend> {
  const isNew = (await mkdir(folder, { recursive: true, mode: 0o700 })) !== undefined;
  // Callers' data must not be committed or published with the app.
  if (isNew) await writeFile(join(folder, ".gitignore"), "*\n");
  const make = await makerIn(folder);
  const claims = new Claims(join(folder, ".locks"), make);
  await claims.open();
  const syncNames = batched(() => syncFolder(folder));
  const fileOf = (id: string): string => join(folder, `@${id}`);
  const read = (id: string): Promise<Uint8Array | undefined> =>
    attempt("read the session", () => readRecord(fileOf(id)));

  async function setAside(id: string, record: Uint8Array): Promise<string> {
    const copy = join(folder, "damaged", `@${id}.${labelOf(record)}`);
    await make.folder(join(folder, "damaged"));
    await link(fileOf(id), copy).catch((error) =>
      codeOf(error) === "EEXIST" ? undefined : copyFile(fileOf(id), copy),
    );
    await syncFolder(join(folder, "damaged"));
    return copy;
  }

  async function save(id: string, claim: string, record: Uint8Array | null): Promise<void> {
    if (record === null) {
      await open(claim, "r").then((file) => file.close(), claimWasLost);
      await unlink(fileOf(id)).catch(unlessMissing);
    } else {
      await writeDurably(claim, record).catch(claimWasLost);
      await rename(claim, fileOf(id)).catch(claimWasLost);
    }
    await syncNames();
  }

  return {
    async update(id: string, change: Change, deadline: number): Promise<void> {
      const claim = await attempt("lock the session", () => claims.take(id, deadline));
      let isRenamed = false;
      try {
        const record = await read(id);
        const changed = await change({
          record,
          setAside: () => attempt("set the session aside", () => setAside(id, record ?? new Uint8Array(0))),
        });
        if (changed === undefined) return;
        await attempt("save the session", () => save(id, claim, changed));
        isRenamed = changed !== null;
      } finally {
        if (isRenamed) claims.forget(claim);
        else await claims.release(claim);
      }
    },
    read,
    async ids(): Promise<string[]> {
      const names = await attempt("list the sessions", () => readdir(folder));
      return names.flatMap((name) => (name.startsWith("@") && isSessionId(name.slice(1)) ? [name.slice(1)] : []));
    },
    close: async () => claims.close(),
  };
}

/** Sessions in a folder, which is made if need be. Processes on one machine may share it. */
export const openFileStore = (folder: string, options: StoreOptions = {}): Promise<SessionStore> =>
  storeOver(() => attempt(`keep sessions in ${folder}`, () => openFolder(resolve(folder))), options);
