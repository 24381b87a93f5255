/** What the three stores have in common. They hold one record of bytes for each session, and never look into it. */
import { createHash } from "node:crypto";
import { messageOf, requireInteger, UsageError } from "../../../../spec/errors.ts";

export const MAX_RECORD_SIZE: number = 16 * 2 ** 20;
const DEFAULT_WAIT_MS = 15_000;
/** The longest delay that a timer can have. */
export const MAX_DELAY_MS: number = 2 ** 31 - 1;

/** A session that nobody else can change for now. */
export type Held = {
  readonly record: Uint8Array | undefined;
  /** Keeps a copy of the record out of the way, and says where. */
  setAside(): Promise<string>;
};

/** Gives the new record, `null` to delete the session, or `undefined` to leave it as it is. */
export type Change = (held: Held) => Promise<Uint8Array | null | undefined>;

export type SessionStore = {
  /**
   * Runs `change` while no other for this session runs, in any process. When this resolves, the change is durable.
   * When it rejects, the session has either its old record or the new one, whole.
   */
  update(id: string, change: Change): Promise<void>;
  /** The latest record, without waiting for a change that is under way. */
  read(id: string): Promise<Uint8Array | undefined>;
  /** Sorted. */
  ids(): Promise<string[]>;
  /** Waits for the changes that have begun, and refuses later ones. */
  close(): Promise<void>;
};

export type StoreOptions = {
  /** How long a change waits for those before it. */
  readonly waitMs?: number | undefined;
};

/** The store cannot do its work for now. The message holds nothing of a record. */
export class StoreError extends Error {
  override readonly name: string = "StoreError";
}

export const busy = (): StoreError => new StoreError("another request has held the session for too long");

export const isSessionId = (id: string): boolean => typeof id === "string" && /^[\w+.@-]{1,128}$/u.test(id);

function requireSessionId(id: string): string {
  if (isSessionId(id)) return id;
  throw new UsageError("a session id has 1 to 128 ASCII letters, digits and characters of _+.@-");
}

/** Names a copy by its content, so that setting one record aside twice leaves one copy. */
export const labelOf = (record: Uint8Array): string => createHash("sha256").update(record).digest("hex").slice(0, 16);

export async function attempt<T>(what: string, act: () => Promise<T>): Promise<T> {
  try {
    return await act();
  } catch (cause) {
    if (cause instanceof StoreError || cause instanceof UsageError) throw cause;
    const reason = cause instanceof AggregateError ? cause.errors[0] : cause;
    throw new StoreError(`cannot ${what}: ${messageOf(reason)}`, { cause });
  }
}

/** Asks until the answer is yes. The pauses are random, so that two rivals fall out of step. */
export async function keepTrying(deadline: number, succeeds: () => Promise<boolean>): Promise<void> {
  for (let pause = 2; !(await succeeds()); pause = Math.min(2 * pause, 40)) {
    if (performance.now() > deadline) throw busy();
    await new Promise((wake) => setTimeout(wake, 1 + Math.random() * pause));
  }
}

/** A store's own part. Within one process, it never gets two changes of one session at once. */
export type Backend = Omit<SessionStore, "update"> & {
  /** `deadline`, on the clock of `performance.now()`, limits the wait for other processes. */
  update(id: string, change: Change, deadline: number): Promise<void>;
};

async function waitFor(earlier: Promise<unknown>, waitMs: number): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const expired = new Promise((_, reject) => {
    timer = setTimeout(() => reject(busy()), waitMs);
  });
  await Promise.race([earlier, expired]).finally(() => clearTimeout(timer));
}

const limited =
  (change: Change): Change =>
  async (held: Held) => {
    const record = await change(held);
    if (record && record.length > MAX_RECORD_SIZE) throw new StoreError("the session is over the limit of 16 MiB");
    return record;
  };

/** Adds the checks, and a queue for each session. */
export async function storeOver(open: () => Promise<Backend>, options: StoreOptions): Promise<SessionStore> {
  const waitMs = requireInteger("the wait for a session", options.waitMs ?? DEFAULT_WAIT_MS, 1, MAX_DELAY_MS);
  const backend = await open();
  const queues = new Map<string, Promise<unknown>>();
  let closing: Promise<void> | undefined;

  function requireOpen(): void {
    if (closing !== undefined) throw new StoreError("the store is closed");
  }

  return {
    async update(id: string, change: Change): Promise<void> {
      requireOpen();
      const earlier = queues.get(requireSessionId(id));
      const deadline = performance.now() + waitMs;
      const run = (): Promise<void> => backend.update(id, limited(change), deadline);
      const done = earlier === undefined ? run() : waitFor(earlier, waitMs).then(run);
      // A change that gives up waiting must not let the next one overtake the one that is running.
      const queue: Promise<unknown> = Promise.allSettled([earlier, done]).then(
        () => queues.get(id) === queue && queues.delete(id),
      );
      queues.set(id, queue);
      return done;
    },
    async read(id: string): Promise<Uint8Array | undefined> {
      requireOpen();
      return backend.read(requireSessionId(id));
    },
    async ids(): Promise<string[]> {
      requireOpen();
      return (await backend.ids()).sort();
    },
    close(): Promise<void> {
      closing ??= Promise.all(queues.values()).then(() => backend.close());
      return closing;
    },
  };
}
