/** `conform` and `fuzz`, on adapters that are processes. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { BIN, scratchFile, scratchFolder, vmspec } from "../testing/vmspec.ts";

/** Takes every case for an empty program, and runs `act` first. */
const adapter = (act) => [
  ...["--", process.execPath, "-e"],
  `require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
    const { id, case: { program } } = JSON.parse(line);
    ${act};
    console.log(JSON.stringify({ id, observed: { status: 22, pc: 0, events: [] } }));
  })`,
];
const FETCH = ["conform", "grunt", "--id", "manual/fetch/*"];

test("written known failures make a failing run pass", () => {
  const file = join(scratchFolder(), "known.txt");
  const conform = (...flags) => vmspec([...FETCH, "--known-failures", file, ...flags]);
  expect(conform("--write-known-failures", ...adapter(""))).toMatchObject({ status: 0 });
  expect(readFileSync(file, "utf8")).toContain("grunt manual manual/fetch/off-the-end\n");
  expect(conform("--format", "junit")).toMatchObject({ status: 1, stdout: expect.stringContaining('type="fixed"') });
});

test("Ctrl-C keeps the results so far, and leaves no process", async () => {
  const pidFile = join(scratchFolder(), "pid");
  const hang = `if (program.length > 0) { require("fs").writeFileSync(${JSON.stringify(pidFile)}, String(process.pid)); for (;;); }`;
  const runner = spawn(process.execPath, [BIN, ...FETCH, "--format", "json", "--timeout", "100", ...adapter(hang)]);
  const output = runner.stdout.toArray();
  await vi.waitUntil(() => existsSync(pidFile) && readFileSync(pidFile).length > 0, { timeout: 60_000 });
  runner.kill("SIGINT");
  expect(await once(runner, "exit")).toEqual([130, null]);
  expect(JSON.parse((await output).join(""))).toMatchObject({ passed: false, results: [{ status: "passed" }] });
  expect(() => process.kill(Number(readFileSync(pidFile, "utf8")), 0)).toThrow("ESRCH");
});

test("fuzz adds its findings to a suite, which conform replays", () => {
  const mine = '{"id":"mine","machine":"grunt","dialect":"manual","case":{"program":[]},"expect":{"status":22}}';
  const out = scratchFile("found.jsonl", mine);
  const found = vmspec(["fuzz", "grunt", "--dialect", "manual", "--runs", "1", "--out", out, ...adapter("")]);
  expect(found).toMatchObject({ status: 1, stdout: expect.stringMatching(/^FINDING GRUNT-.*1 case, 1 finding/su) });
  expect(vmspec(["conform", "--suite", out]).stdout).toContain("2 passed, 0 failed");
});

test.for([
  [["fuzz"], "name the machine"],
  [["fuzz", "grunt", "--shard", "3/2"], "from 1 to 2"],
  [["fuzz", "grunt", "--out", "README.md"], "not JSON"],
  [["conform", "grunt", "--out", "no/such/folder"], "no such file"],
])("%j is wrong usage", ([args, message]) => {
  expect(vmspec(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
