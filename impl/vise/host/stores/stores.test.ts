import { spawnSync } from "node:child_process";
import { chownSync, existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../../../testing/host/scratch.ts";
import { testContract } from "../testing/contract.ts";
import { gate } from "../testing/helpers.ts";
import { openFileStore } from "./files.ts";
import { openMemoryStore } from "./memory.ts";
import { kindOfStore, openStore } from "./open.ts";
import { ownName } from "./owners.ts";

describe("the memory store", () => {
  testContract(async () => {
    let shared: ReturnType<typeof openMemoryStore> | undefined;
    return (options) => (shared ??= openMemoryStore(options));
  });
});

describe("the file store", () => {
  testContract(async () => {
    const folder = scratchFolder();
    return (options) => openFileStore(folder, options);
  });

  const claimsIn = (folder) =>
    readdirSync(join(folder, ".locks"), { recursive: true })
      .filter((name) => name.includes("~"))
      .map((name) => join(folder, ".locks", name));

  async function open(folder) {
    const store = await openFileStore(folder, { waitMs: 30 });
    onTestFinished(() => store.close());
    return store;
  }

  /** Leaves a half-written claim on the session `a`, as a process that was killed would. */
  async function abandonedBy(owner, ageSeconds) {
    const folder = scratchFolder();
    const store = await open(folder);
    let bucket = "";
    await store.update("a", async () => {
      bucket = dirname(claimsIn(folder)[0]);
      return Uint8Array.of(1);
    });
    const claim = join(bucket, `a~${owner}~0`);
    writeFileSync(claim, "half");
    utimesSync(claim, Date.now() / 1000 - ageSeconds, Date.now() / 1000 - ageSeconds);
    return { folder, store };
  }

  const [realm, pid, started] = ownName().split("-");
  const ended = spawnSync("true").pid;

  test.each([
    ["a process that has ended", `${realm}-${ended}-${started}`, 0],
    ["an earlier process with our id", `${realm}-${pid}-1`, 11],
    ["another container, once its lease is over", `elsewhere-${pid}-${started}`, 11],
    ["a process that has stood still for a minute", ownName(), 61],
  ])("takes over the lock of %s", async (_, owner, age) => {
    const { folder, store } = await abandonedBy(owner, age);
    await store.update("a", async ({ record }) => Uint8Array.of(record[0] + 1));
    expect([await store.read("a"), claimsIn(folder)]).toEqual([Uint8Array.of(2), []]);
  });

  test.each([
    ["a running process", ownName()],
    ["another container", `elsewhere-${ended}-${started}`],
  ])("respects the lock of %s", async (_, owner) => {
    const { folder, store } = await abandonedBy(owner, 0);
    await open(folder);
    await expect(store.update("a", async () => undefined)).rejects.toThrow(/too long/);
    expect(claimsIn(folder)).toHaveLength(1);
  });

  test("clears abandoned locks away when it opens", async () => {
    const { folder } = await abandonedBy(`${realm}-${ended}-${started}`, 0);
    await open(folder);
    expect(claimsIn(folder)).toEqual([]);
  });

  test("renews its lock, and cannot save once that is taken over", async () => {
    const folder = scratchFolder();
    const [sleeper, other] = [await open(folder), await open(folder)];
    const [entered, wake] = [gate(), gate()];
    const late = sleeper.update("a", async () => {
      entered.open();
      await wake.opened;
      return Uint8Array.of(1);
    });
    await entered.opened;
    const [claim] = claimsIn(folder);
    utimesSync(claim, 0, 0);
    await expect.poll(() => statSync(claim).mtimeMs, { timeout: 10_000 }).toBeGreaterThan(0);
    rmSync(claim);
    await other.update("a", async () => Uint8Array.of(2));
    wake.open();
    await expect(late).rejects.toThrow(/lock on the session was lost/);
    expect(await other.read("a")).toEqual(Uint8Array.of(2));
  });

  test("keeps its files private, and a damaged one as it was", async () => {
    const folder = join(scratchFolder(), "new");
    const store = await open(folder);
    writeFileSync(join(folder, "@a"), "garbage");
    let copy = "";
    await store.update("a", async ({ setAside }) => {
      copy = await setAside();
      return Uint8Array.of(1);
    });
    expect([basename(dirname(copy)), readFileSync(copy, "utf8")]).toEqual(["damaged", "garbage"]);
    expect([statSync(folder).mode & 0o77, statSync(join(folder, "@a")).mode & 0o77]).toEqual([0, 0]);
    expect(existsSync(join(folder, ".gitignore"))).toBe(true);
  });

  test("what it writes belongs to the folder's owner, even as root", async () => {
    const folder = scratchFolder();
    if (process.getuid() === 0) chownSync(folder, 65_534, 65_534);
    const store = await open(folder);
    await store.update("a", async () => Uint8Array.of(1));
    await store.update("a", async ({ setAside }) => void (await setAside()));
    const owners = readdirSync(folder, { recursive: true }).map((name) => statSync(join(folder, name)).uid);
    expect(owners).toEqual(Array(5).fill(statSync(folder).uid));
  });

  test("goes on when its folder is emptied", async () => {
    const folder = scratchFolder();
    const store = await open(folder);
    rmSync(folder, { recursive: true });
    await store.update("a", async () => Uint8Array.of(1));
    expect(await store.ids()).toEqual(["a"]);
  });

  test("names a folder that it cannot use", async () => {
    const file = join(scratchFolder(), "file");
    writeFileSync(file, "");
    await expect(openStore(file)).rejects.toThrow(`cannot keep sessions in ${file}`);
  });
});

test("a store is told by its spelling, and a mistyped URL is not a folder", () => {
  const places = ["memory", "./memory", "C:/state", "postgres://h/d", "postgresql://h/d"];
  expect(places.map(kindOfStore)).toEqual(["memory", "files", "files", "postgres", "postgres"]);
  for (const place of ["", "postgre://u:secret@h/d", "postgres:/h", "jdbc:postgresql://h", "host=h password=secret"]) {
    expect(() => kindOfStore(place)).toThrow(/^a store is a folder/);
  }
});
