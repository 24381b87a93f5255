import { expect, test } from "vitest";
import { processAdapter } from "./process-adapter.ts";
import { reportOf } from "./report.ts";
import { passed, runSuite } from "./runner.ts";
import { textReport } from "./text-report.ts";

const vectors = (...ids) =>
  ids.map((id) => ({
    id,
    machine: "grunt",
    dialect: "manual",
    case: { program: [["PUSHB", true], ["HALT"]] },
    expect: { status: 1 },
  }));

/** Misbehaves as each request's id tells it to. */
const OBEDIENT = `require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const request = JSON.parse(line), { id } = request;
  const say = (reply) => console.log(JSON.stringify({ id, ...reply }));
  if (id === "crash") { console.error("oh no"); process.exit(7); }
  else if (id === "garbage") console.log("hello");
  else if (id === "skip") say({ unsupported: "not today" });
  else if (id === "refuse") say({ error: "what?" });
  else if (id !== "hang") say({ observed: { status: id === "wrong" || "expect" in request ? 2 : 1 } });
})`;

async function runOn(command, suite, timeoutSeconds = 10) {
  const adapter = processAdapter(command, { timeoutSeconds, startSeconds: timeoutSeconds });
  return runSuite(suite, adapter).finally(() => adapter.close());
}
const obedient = [process.execPath, "-e", OBEDIENT];

test("a crash, a hang or a bad reply costs one vector", async () => {
  const run = await runOn(obedient, vectors("crash", "a", "hang", "b", "garbage", "wrong", "refuse", "skip", "c"), 3);
  const kinds = run.results.map(({ verdict }) => verdict.kind);
  expect(kinds).toEqual(["crash", "pass", "hang", "pass", "bad-reply", "mismatch", "refused", "unsupported", "pass"]);
  const report = textReport(reportOf(run)).join("\n");
  expect(report).toMatch(/status 7, after logging:\s+oh no/u);
  expect(report).toMatch(/FAIL wrong .*GRUNT-HALT-TRUE\n.*\n\s+PUSHB true[\s\S]*expected +observed\n\s+status +1 +2/u);
  expect(report).toContain("3 passed, 5 failed, 1 skipped");
});

test("a run passes only if something was compared", async () => {
  const expectsNothing = vectors("a").map((vector) => ({ ...vector, expect: {} }));
  const runs = await Promise.all(
    [vectors("a", "skip"), vectors("skip"), expectsNothing, []].map((suite) => runOn(obedient, suite)),
  );
  expect(runs.map(passed)).toEqual([true, false, false, false]);
});

test.for([
  ["is missing", ["./no-such-adapter"], "cannot be started"],
  ["exits at once", ["true"], "exited with status 0"],
  ["echoes", ["cat"], "echoed"],
  ["floods with lines", ["yes"], "not a reply"],
  ["floods with replies", ["yes", '{"id":"a","observed":{"status":1}}'], "replied for the id"],
  ["floods with one line", ["cat", "/dev/zero"], "endless line"],
  ["never answers", ["sleep", "60"], "no reply within", 0.2],
])("an adapter that %s is broken", async ([, command, reason, timeoutSeconds]) => {
  const run = await runOn(command, vectors("a", "b", "c"), timeoutSeconds);
  expect(run).toEqual({ results: [], broken: expect.stringContaining(reason) });
});

test("answers to a batch stop at the request that crashed", async () => {
  const adapter = processAdapter(obedient);
  const answers = await adapter.askAll(vectors("a", "b", "c", "crash", "d")).finally(() => adapter.close());
  expect(answers.map(({ kind, reply }) => reply?.id ?? kind)).toEqual(["a", "b", "c", "crash"]);
});

test("a slow start does not count against the time-out", async () => {
  const slow = [process.execPath, "-e", `setTimeout(() => { ${OBEDIENT} }, 300)`];
  const adapter = processAdapter(slow, { timeoutSeconds: 0.1, startSeconds: 60 });
  expect(passed(await runSuite(vectors("a"), adapter).finally(() => adapter.close()))).toBe(true);
});
