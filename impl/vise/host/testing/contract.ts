/** What every store must do. */
import { expect, onTestFinished, test } from "vitest";
import { UsageError } from "../../../../spec/errors.ts";
import { MAX_RECORD_SIZE, type SessionStore, StoreError, type StoreOptions } from "../stores/store.ts";
import { gate, NUMBER, rig } from "./helpers.ts";

/** Makes an empty place for sessions. Each call of the result opens it as one more server would. */
export type NewPlace = () => Promise<(options: StoreOptions) => Promise<SessionStore>>;

const bytes = (...values: number[]): Uint8Array => Uint8Array.from(values);

export function testContract(newPlace: NewPlace): void {
  async function twoServers(options: StoreOptions = {}): Promise<[SessionStore, SessionStore]> {
    const open = await newPlace();
    const stores = await Promise.all([open(options), open(options)]);
    onTestFinished(async () => void (await Promise.all(stores.map((store) => store.close()))));
    return stores;
  }

  test("keeps, replaces, lists and deletes records", async () => {
    const [one, other] = await twoServers();
    const every = Uint8Array.from({ length: 70_000 }, (_, index) => index);
    expect(await one.read("b")).toBeUndefined();
    await one.update("b", async () => every);
    await one.update("a", async () => bytes());
    await one.update("untouched", async () => undefined);
    expect(Buffer.from(every).equals((await other.read("b")) ?? bytes())).toBe(true);
    expect([await other.read("a"), await other.ids()]).toEqual([bytes(), ["a", "b"]]);
    await other.update("b", async ({ record }) => record?.slice(1, 3));
    await other.update("b", async () => undefined);
    await other.update("a", async () => null);
    await other.update("never", async () => null);
    expect([await one.read("b"), await one.ids()]).toEqual([bytes(1, 2), ["b"]]);
  });

  test("a change that throws, or is too large, saves nothing and frees the session", async () => {
    const [one, other] = await twoServers();
    const mistake = new Error("mine");
    await one.update("a", async () => bytes(1));
    await expect(one.update("a", () => Promise.reject(mistake))).rejects.toBe(mistake);
    await expect(one.update("a", async () => new Uint8Array(MAX_RECORD_SIZE + 1))).rejects.toThrow(StoreError);
    await other.update("a", async ({ record }) => bytes(...(record ?? []), 2));
    expect(await one.read("a")).toEqual(bytes(1, 2));
  });

  test("changes of one session never overlap, and none is lost", async () => {
    const stores = await twoServers();
    let [inside, most] = [0, 0];
    const add = (index: number): Promise<void> | undefined =>
      stores[index % 2]?.update("a", async ({ record }) => {
        most = Math.max(most, ++inside);
        await new Promise((wake) => setTimeout(wake, 1));
        inside--;
        return bytes((record?.[0] ?? 0) + 1);
      });
    await Promise.all(Array.from({ length: 30 }, (_, index) => add(index)));
    expect([most, await stores[0].read("a")]).toEqual([1, bytes(30)]);
  });

  test("sessions do not wait for each other", async () => {
    const [store] = await twoServers();
    const all = gate();
    let inside = 0;
    const hold = async (): Promise<undefined> => {
      if (++inside === 100) all.open();
      await all.opened;
    };
    await Promise.all(Array.from({ length: 100 }, (_, index) => store.update(`s${index}`, hold)));
    expect(inside).toBe(100);
  });

  test("the wait for a held session is limited, and reading does not wait", async () => {
    const [one, other] = await twoServers({ waitMs: 50 });
    const [entered, leave] = [gate(), gate()];
    await one.update("a", async () => bytes(1));
    const slow = one.update("a", async () => {
      entered.open();
      await leave.opened;
      return bytes(2);
    });
    await entered.opened;
    for (const store of [one, one, other])
      await expect(store.update("a", async () => bytes(3))).rejects.toThrow(/too long/u);
    expect(await other.read("a")).toEqual(bytes(1));
    leave.open();
    await slow;
    expect(await other.read("a")).toEqual(bytes(2));
  });

  test("a record that is set aside is not a session", async () => {
    const [store] = await twoServers();
    await store.update("a", async () => bytes(1));
    await store.update("a", async ({ setAside }) => {
      expect(await setAside()).toBe(await setAside());
      return bytes(2);
    });
    expect([await store.read("a"), await store.ids()]).toEqual([bytes(2), ["a"]]);
  });

  test("an id is never a path or SQL", async () => {
    const [store] = await twoServers();
    for (const id of ["", "../a", "a/b", "a\\b", "a'; DROP TABLE vmspec_sessions; --", "a\0", "a~b", "a".repeat(129)]) {
      await expect(store.update(id, async () => bytes(1))).rejects.toThrow(UsageError);
      await expect(store.read(id)).rejects.toThrow(UsageError);
    }
    const odd = ["+254", ".", "..", "__proto__", "a".repeat(128)];
    for (const [index, id] of odd.entries()) await store.update(id, async () => bytes(index));
    expect(await store.ids()).toEqual(odd);
    expect(await store.read("..")).toEqual(bytes(2));
  });

  test("closing waits for the changes that have begun", async () => {
    const [store] = await twoServers();
    const events: string[] = [];
    const changes = [1, 2].map(() => store.update("a", async () => bytes(1)).then(() => events.push("saved")));
    await store.close().then(() => events.push("closed"));
    await Promise.all(changes);
    expect(events).toEqual(["saved", "saved", "closed"]);
    await expect(store.update("a", async () => bytes(2))).rejects.toThrow(/closed/u);
  });

  test("a request that reaches two servers at once is one turn", async () => {
    const stores = await twoServers();
    const [one, other] = [
      await rig({ store: stores[0] }),
      await rig({ store: stores[1], secret: "another key, as in another process" }),
    ];
    await one.send("");
    for (const [index, text] of ["1", "1*1", "1*1*1234"].entries()) {
      const replies = await Promise.all([one.send(text), other.send(text), other.send(text), one.send(text)]);
      expect(new Set(replies)).toEqual(new Set([`200 CON Count ${index + 1}`]));
    }
    expect([...one.runs, ...other.runs].sort()).toEqual(["1", "1", "1234"]);
  });

  test("a damaged session is reported once, and its caller starts afresh", async () => {
    const { send, store, reports } = await rig({ store: (await twoServers())[0] });
    await store.update(NUMBER, async () => bytes(0xff, 1));
    expect([await send("1"), await send("1*1")]).toEqual(["200 CON Menu", "200 CON Count 1"]);
    expect(reports).toMatchObject([{ kind: "damaged-state", phoneNumber: NUMBER }]);
  });
}
