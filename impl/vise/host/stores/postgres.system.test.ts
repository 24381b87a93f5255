import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { testContract } from "../testing/contract.ts";
import { gate, NUMBER, rig } from "../testing/helpers.ts";
import { type Postgres, query, startPostgres } from "../testing/postgres.ts";
import { openPostgresStore } from "./postgres.ts";

let postgres: Postgres;
beforeAll(async () => {
  postgres = await startPostgres();
});
afterAll(() => postgres?.stop());

async function open(url) {
  const store = await openPostgresStore(url);
  onTestFinished(() => store.close());
  return store;
}

describe("the PostgreSQL store", () => {
  testContract(async () => {
    const url = await postgres.createDatabase();
    return (options) => openPostgresStore(url, options);
  });

  /** Lets `meanwhile` happen while a change of the session `a` to the byte 1 is under way. */
  async function changeAround(store, meanwhile) {
    const [entered, wake] = [gate(), gate()];
    const change = store.update("a", async () => {
      entered.open();
      await wake.opened;
      return Uint8Array.of(1);
    });
    await entered.opened;
    await meanwhile().finally(wake.open);
    return change;
  }

  test("a server that has lost its connection has lost its lock, and cannot save", async () => {
    const url = await postgres.createDatabase();
    const [sleeper, other] = [await open(url), await open(url)];
    const late = changeAround(sleeper, async () => {
      await query(url, "SELECT pg_terminate_backend(pid) FROM pg_locks WHERE locktype = 'advisory'");
      await other.update("a", async () => Uint8Array.of(2));
    });
    await expect(late).rejects.toThrow(/cannot save the session/);
    expect(await sleeper.read("a")).toEqual(Uint8Array.of(2));
  });

  test("a record that was changed without the lock is not overwritten", async () => {
    const url = await postgres.createDatabase();
    const store = await open(url);
    for (const sql of [
      "INSERT INTO vmspec_sessions VALUES ('a', '\\x02')",
      "UPDATE vmspec_sessions SET record = '\\x03'",
    ]) {
      await expect(changeAround(store, () => query(url, sql))).rejects.toThrow(/changed without its lock/);
    }
    expect(await store.read("a")).toEqual(Uint8Array.of(3));
  });

  test("answered turns outlive a crash of the database, and the server goes on afterwards", async () => {
    const { send, runs, reports } = await rig({ store: await open(await postgres.createDatabase()) });
    await send("");
    await send("1");
    await postgres.crash();
    expect(await send("1*1")).toMatch(/^503 END Sorry/);
    await postgres.restart();
    expect([await send("1"), await send("1*1")]).toEqual(["200 CON Count 1", "200 CON Count 2"]);
    expect([runs.length, reports]).toMatchObject([2, [{ kind: "store-failed" }]]);
  });

  test("a write that is refused as on a full disk loses nothing, and frees the lock", async () => {
    const url = await postgres.createDatabase();
    const { send, store } = await rig({ store: await open(url) });
    await send("");
    const before = await store.read(NUMBER);
    await query(
      url,
      `CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
       CREATE TRIGGER refuse AFTER UPDATE ON vmspec_sessions EXECUTE FUNCTION refuse()`,
    );
    expect(await send("1")).toMatch(/^503 /);
    expect(await store.read(NUMBER)).toEqual(before);
    expect(await query(url, "SELECT pid FROM pg_locks WHERE locktype = 'advisory'")).toEqual([]);
    await query(url, "DROP TRIGGER refuse ON vmspec_sessions");
    expect(await send("1")).toBe("200 CON Count 1");
  });

  test("keeps a damaged record as it was", async () => {
    const url = await postgres.createDatabase();
    const { send } = await rig({ store: await open(url) });
    await query(url, `INSERT INTO vmspec_sessions VALUES ('${NUMBER}', 'garbage')`);
    await send("");
    expect(await query(url, "SELECT id, record FROM vmspec_damaged")).toEqual([
      { id: NUMBER, record: Buffer.from("garbage") },
    ]);
  });

  test("says why it cannot connect, without the password", async () => {
    const url = new URL(await postgres.createDatabase());
    url.password = "hunter2";
    const { message } = await openPostgresStore(url.href).catch((error) => error);
    expect(message).toBe('cannot use the PostgreSQL database: password authentication failed for user "vmspec"');
  });
});
