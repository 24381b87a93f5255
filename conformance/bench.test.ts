import { expect, test } from "vitest";
import { benchPassed, measure, shippedWorkloads, summarise } from "./bench.ts";
import { MACHINES } from "./machines.ts";
import { ownAdapter } from "./own-adapter.ts";
import { runSuite } from "./runner.ts";

const workload = { id: "w", machine: "toy", dialect: "manual", case: {}, repeat: 7, expect: { status: 1 } };
const right = (seconds) => ({ observed: { status: 1 }, seconds });

const scripted = (name, replies, log = []) => ({
  ask: async ({ id, repeat, expect }) => {
    log.push([name, repeat, expect]);
    return { kind: "reply", reply: { id, ...replies.shift() } };
  },
});

test("the sides take turns, and their medians make the ratio", async () => {
  const log = [];
  const [us, them] = [scripted("us", [9, 1, 2].map(right), log), scripted("them", [8, 10, 1].map(right), log)];
  expect(await measure(workload, 3, us, them)).toMatchObject({ ours: { median: 2 }, rival: { median: 8 }, ratio: 4 });
  expect(log).toEqual(["us", "them", "us", "them", "us", "them"].map((name) => [name, 7, undefined]));
});

test.for([
  [{ observed: { status: 2 }, seconds: 1 }, "failed", "wrong result, first at status"],
  [right(undefined), "failed", "no `seconds`"],
  [{ unsupported: "not mine" }, "unsupported", "not mine"],
])("the reply %j in any round gives no ratio, and no pass", async ([reply, kind, detail]) => {
  const row = await measure(workload, 2, scripted("us", [1, 1].map(right)), scripted("them", [right(1), reply]));
  expect(row).toMatchObject({ rival: { kind, detail: expect.stringContaining(detail) }, ratio: undefined });
  expect(benchPassed([row])).toBe(false);
});

test("each machine has its geometric mean and its worst ratio", () => {
  const rows = [{ machine: "a", ratio: 2 }, { machine: "b" }, { machine: "a", ratio: 8 }];
  expect(summarise(rows)).toEqual([{ machine: "a", geometricMean: expect.closeTo(4), worst: 2 }]);
});

test.for(MACHINES.flatMap(({ name }) => shippedWorkloads(name)))(
  "the $machine workload $id gives its expected result",
  async (vector) => {
    const { results } = await runSuite([vector], ownAdapter("compiled"));
    expect(results[0].verdict).toEqual({ kind: "pass" });
  },
);
