/**
 * Sessions in PostgreSQL. A change holds an advisory lock and no transaction, so a slow function does not tie up a
 * connection: a few connections carry all sessions. A record is written on the connection that holds its lock, so a
 * server that has lost the one cannot write the other.
 */
import { createHash } from "node:crypto";
import type { Client, ClientConfig, QueryConfig, QueryResult } from "pg";
import { loadOptional } from "../../../optional.ts";
import {
  attempt,
  type Backend,
  type Change,
  keepTrying,
  labelOf,
  type SessionStore,
  StoreError,
  type StoreOptions,
  storeOver,
} from "./store.ts";

const CONNECTIONS = 8;
const TIMEOUT_MS = 10_000;

/** Lets the database notice within about 20 s that a machine with locks has vanished. */
const SETTINGS = `SET tcp_keepalives_idle = 5; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3;
  SET tcp_user_timeout = 20000`;

/** One transaction. Without the lock, two servers that start at once would collide. */
const SCHEMA = `SELECT pg_advisory_xact_lock(hashtextextended('vmspec_sessions', 0));
  CREATE TABLE IF NOT EXISTS vmspec_sessions (
    id text PRIMARY KEY, record bytea NOT NULL, saved_at timestamptz NOT NULL DEFAULT now());
  CREATE TABLE IF NOT EXISTS vmspec_damaged (
    id text, label text, record bytea NOT NULL, found_at timestamptz NOT NULL DEFAULT now(), PRIMARY KEY (id, label))`;

const LOCK_KEY = "hashtextextended($1, 'vmspec_sessions'::regclass::oid::bigint)";

/** A write names the record that it replaces, in case a pooler has made the lock worthless. */
const SQL = {
  hasSchema: "SELECT to_regclass('vmspec_sessions') IS NOT NULL AND to_regclass('vmspec_damaged') IS NOT NULL AS yes",
  lock: `SELECT pg_try_advisory_lock(${LOCK_KEY}) AS yes`,
  unlock: `SELECT pg_advisory_unlock(${LOCK_KEY})`,
  ids: "SELECT id FROM vmspec_sessions",
  read: "SELECT record FROM vmspec_sessions WHERE id = $1",
  insert: "INSERT INTO vmspec_sessions (id, record) VALUES ($1, $2) ON CONFLICT DO NOTHING",
  replace: "UPDATE vmspec_sessions SET record = $2, saved_at = now() WHERE id = $1 AND sha256(record) = $3",
  remove: "DELETE FROM vmspec_sessions WHERE id = $1 AND sha256(record) = $2",
  setAside: "INSERT INTO vmspec_damaged (id, label, record) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING",
} as const;

/** Runs one statement at a time. Once it is broken, it stays so. */
class Connection {
  isBroken = false;
  readonly #client: Client;
  readonly #ready: Promise<unknown>;
  #latest: Promise<unknown>;

  constructor(client: Client) {
    this.#client = client.on("error", () => void this.end());
    this.#ready = client.connect().then(() => client.query(SETTINGS));
    this.#latest = this.#ready.catch(() => void this.end());
  }

  query(query: QueryConfig): Promise<QueryResult> {
    const result = this.#latest.then(async () => {
      await this.#ready;
      if (this.isBroken) throw new Error("the connection to the database was lost");
      return this.#client.query(query);
    });
    // After an error that the database did not send, such as a timeout, we cannot know which locks we hold.
    this.#latest = result.catch((error) => error.severity === undefined && void this.end());
    return result;
  }

  run(statement: keyof typeof SQL, ...values: unknown[]): Promise<QueryResult> {
    return this.query({ name: `vmspec_${statement}`, text: SQL[statement], values });
  }

  /** Frees all its locks. */
  async end(): Promise<void> {
    if (this.isBroken) return;
    this.isBroken = true;
    await this.#client.end().catch(() => {});
  }
}

const read = (connection: Connection, id: string): Promise<Uint8Array | undefined> =>
  attempt("read the session", async () => {
    const [row] = (await connection.run("read", id)).rows;
    return row && new Uint8Array(row.record);
  });

async function save(db: Connection, id: string, old: Uint8Array | undefined, record: Uint8Array | null): Promise<void> {
  const digest = old && createHash("sha256").update(old).digest();
  let result: QueryResult;
  if (record !== null) result = await (digest ? db.run("replace", id, record, digest) : db.run("insert", id, record));
  else if (digest) result = await db.run("remove", id, digest);
  else return;
  if (result.rowCount !== 1) throw new StoreError("the session was changed without its lock, so this was not saved");
}

async function update(db: Connection, id: string, change: Change, deadline: number): Promise<void> {
  await attempt("lock the session", () => keepTrying(deadline, async () => (await db.run("lock", id)).rows[0].yes));
  try {
    const record = await read(db, id);
    const setAside = async (): Promise<string> => {
      const copy = record ?? new Uint8Array(0);
      await attempt("set the session aside", () => db.run("setAside", id, labelOf(copy), copy));
      return `the table vmspec_damaged, with the label ${labelOf(copy)}`;
    };
    const changed = await change({ record, setAside });
    if (changed !== undefined) await attempt("save the session", () => save(db, id, record, changed));
  } finally {
    await db.run("unlock", id).catch(() => db.end());
  }
}

async function connect(url: string): Promise<Backend> {
  const { default: pg } = await loadOptional("pg", "a PostgreSQL store", () => import("pg"));
  const config: ClientConfig = {
    connectionString: url,
    fallback_application_name: "vmspec",
    connectionTimeoutMillis: TIMEOUT_MS,
    query_timeout: TIMEOUT_MS,
    keepAlive: true,
  };
  const connections: Connection[] = [];
  let turn = 0;

  function next(): Connection {
    turn = (turn + 1) % CONNECTIONS;
    const known = connections[turn];
    const connection = known === undefined || known.isBroken ? new Connection(new pg.Client(config)) : known;
    connections[turn] = connection;
    return connection;
  }

  const close = async (): Promise<void> => void (await Promise.all(connections.map((each) => each.end())));
  try {
    const first = next();
    if (!(await first.run("hasSchema")).rows[0].yes) await first.query({ text: SCHEMA });
  } catch (error) {
    await close();
    throw error;
  }
  return {
    update: (id: string, change: Change, deadline: number) => update(next(), id, change, deadline),
    read: (id: string) => read(next(), id),
    ids: () => attempt("list the sessions", async () => (await next().run("ids")).rows.map(({ id }) => id)),
    close,
  };
}

/** Sessions in a database, for any number of servers. It makes its two tables if they are not there. */
export const openPostgresStore = (url: string, options: StoreOptions = {}): Promise<SessionStore> =>
  storeOver(() => attempt("use the PostgreSQL database", () => connect(url)), options);
