import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expected } from "../grunt/index.ts";
import { assertAgrees, assertConforms, inProcessAdapter, ownAdapter, Unsupported } from "../index.ts";
import { dialectsOf, MACHINES } from "../machines.ts";
import { crash, swapping, wrongGrunt } from "../testing/wrong-grunt.ts";
import { fuzz, fuzzPassed } from "./fuzz.ts";
import { fuzzReport } from "./report.ts";

const GRUNT = { machine: "grunt", dialect: "manual", runs: 600 };
const causes = ({ findings }) => findings.map(({ verdict, vector }) => `${verdict.kind} ${vector.rule}`).sort();

describe.for(MACHINES)("$name", (machine) => {
  test("its generator and its model are exported", async () => {
    const { cases, expected } = await import(`../${machine.name}/index.ts`);
    const [dialect] = dialectsOf(machine);
    expect(fc.sample(cases(), 3)).toEqual(fc.sample(machine.cases(dialect), 3));
    expect(expected(machine.smoke, dialect.name)).toEqual(machine.onModel(machine.smoke, dialect).observed);
  });
});

test("each bug is one finding, named by its rule, and saved as a small vector that a right implementation passes", async () => {
  const adapter = wrongGrunt({ misread: swapping("LT", "GT"), on: { "GRUNT-REWIND-BEFORE-START": crash } });
  const run = await fuzz(adapter, GRUNT);
  expect(causes(run)).toEqual(["crash GRUNT-REWIND-BEFORE-START", "mismatch GRUNT-LT"]);
  const vectors = run.findings.map(({ vector }) => vector);
  expect(vectors.map((vector) => vector.case.program.length).sort()).toEqual([1, 4]);
  await assertConforms(ownAdapter(), vectors);
  await expect(assertConforms(adapter, vectors)).rejects.toThrow("0 passed, 2 failed");
});

test("a frequent dialect difference is named, and hides no bug", async () => {
  const run = await fuzz(wrongGrunt({ flipped: ["eventTypeOnTop"], misread: swapping("ADD", "SUB") }), GRUNT);
  expect(run.findings[0].switches).toEqual(["eventTypeOnTop"]);
  expect(causes(run)).toContain("mismatch GRUNT-ADD");
  expect(fuzzReport([run]).join("\n")).toContain("behaves as `v-spells` on FLUSH (eventTypeOnTop)");
});

test("a hang is shrunk, and not waited for again", async () => {
  const run = await fuzz(wrongGrunt({ on: { "GRUNT-NOT": () => new Promise(() => {}) } }, 0.1), GRUNT);
  expect(causes(run)).toEqual(["hang GRUNT-NOT"]);
  expect(run.findings[0].vector.case.program).toHaveLength(2);
  expect(run.counts.disagreed).toBeLessThan(4);
  expect(run.counts.avoided).toBeGreaterThan(50);
  expect(run.cases).toBe(GRUNT.runs);
});

test("a failure that needs earlier requests is marked", async () => {
  let asked = 0;
  const leaky = inProcessAdapter((subject) => (++asked > 5 ? { status: 0 } : expected(subject)));
  const close = async () => {
    asked = 0;
  };
  const run = await fuzz({ ...leaky, close }, { ...GRUNT, runs: 6 });
  expect(fuzzReport([run]).join("\n")).toContain("keep state between requests");
});

async function casesAsked(options) {
  const asked = [];
  const recording = inProcessAdapter((subject, { id }) => {
    asked.push(JSON.stringify([id, subject]));
    throw new Unsupported("no");
  });
  return { run: await fuzz(recording, { ...GRUNT, runs: 20, ...options }), asked };
}

test("shards share out the cases of one seed", async () => {
  const shards = await Promise.all([1, 2, 3].map((index) => casesAsked({ seed: 5, shard: { index, count: 3 } })));
  const [whole, other] = [await casesAsked({ seed: 5 }), await casesAsked({ seed: 6 })];
  expect(shards.flatMap(({ asked }) => asked).sort()).toEqual(whole.asked.sort());
  expect(new Set([...whole.asked, ...other.asked].map((line) => line.replace(/^.*?,/u, ""))).size).toBeGreaterThan(36);
});

test("unsupported cases are no findings, but alone they are no pass", async () => {
  const { run } = await casesAsked({});
  expect([run.counts.unsupported, run.findings, fuzzPassed([run])]).toEqual([20, [], false]);
});

test("a duration or an interrupt ends a run that has no count", async () => {
  const endless = { ...GRUNT, runs: undefined, seconds: 0.3 };
  expect(await fuzz(ownAdapter(), endless)).toMatchObject({ findings: [], counts: { disagreed: 0 } });
  const signal = AbortSignal.timeout(50);
  await expect(assertAgrees(ownAdapter(), { ...endless, seconds: 1000, signal })).rejects.toThrow("Interrupted");
});
