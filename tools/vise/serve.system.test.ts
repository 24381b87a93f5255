import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { type Postgres, startPostgres } from "../../impl/vise/host/testing/postgres.ts";
import { scratchFolder, vmspec } from "../testing/vmspec.ts";
import { killRepeatedly, load, startTally } from "./testing/crowd.ts";

let postgres: Postgres;
beforeAll(async () => {
  postgres = await startPostgres();
});
afterAll(() => postgres?.stop());

describe.each([
  ["a folder", scratchFolder],
  ["PostgreSQL", () => postgres.createDatabase()],
])("on %s", (_, newStore) => {
  async function twoServers() {
    const store = await newStore();
    const servers = await Promise.all([startTally(store), startTally(store)]);
    onTestFinished(() => Promise.all(servers.map((server) => server.stop())));
    return { store, servers };
  }

  test("two servers take 200 callers with no mixed or lost turn", async () => {
    const { store, servers } = await twoServers();
    const { latencies, wrong } = await load(servers, 200, 12);
    expect([latencies.length, wrong]).toEqual([2400, []]);
    const { stdout } = vmspec(["session", "vise", "list", "tools/vise/testing/tally", "--store", store]);
    expect(stdout.trim().split("\n")).toHaveLength(200);
  });

  test("one caller's requests to two servers, each sent to both, run once and one at a time", async () => {
    const { servers } = await twoServers();
    const counts = [];
    for (let round = 0; round < 10; round++) {
      const toBoth = (call) =>
        Promise.all(servers.map((server) => server.post("+254700000001", `${round}-${call}`, "")));
      for (const [reply, again] of await Promise.all([1, 2, 3, 4, 5, 6, 7, 8].map(toBoth))) {
        expect(again).toBe(reply);
        counts.push(Number(reply.split(" ")[3]));
      }
    }
    expect(counts.sort((a, b) => a - b)).toEqual(Array.from({ length: 80 }, (_, index) => index + 1));
  });

  test("no turn is lost or doubled across 10 kills", async () => {
    const { turns, retried, wrong } = await killRepeatedly(await newStore(), 20, 10);
    expect([wrong, turns >= 220, retried]).toEqual([[], true, 200]);
  });
});
