import { expect, test } from "vitest";
import { BIN, scratchFile, vmspec } from "../testing/vmspec.ts";

const request = { id: "t", machine: "grunt", dialect: "manual", case: { program: [["PUSHB", true], ["HALT"]] } };

test("conform passes our own adapter as a process", () => {
  const { status, stdout } = vmspec([
    "conform",
    "grunt",
    "--dialect",
    "manual",
    "--",
    process.execPath,
    BIN,
    "adapter",
  ]);
  expect(stdout).toMatch(/^\d{3} passed, 0 failed, 0 skipped$/mu);
  expect(status).toBe(0);
});

test("conform fails on a user's vector that does not hold", () => {
  const suite = scratchFile("mine.jsonl", `\ufeff${JSON.stringify({ ...request, expect: { status: 2 } })}\r\n\r\n`);
  expect(vmspec(["conform", "--suite", suite])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("FAIL t (grunt manual)"),
  });
});

test("the adapter answers every line, however bad", () => {
  const lines = [
    { ...request, repeat: 3, extra: 1 },
    { ...request, machine: "z80" },
    { ...request, case: { program: [["POP"]] } },
    5,
  ];
  const { status, stdout } = vmspec(["adapter"], `{oops\r\n\n${lines.map((line) => JSON.stringify(line)).join("\n")}`);
  expect(stdout.trimEnd().split("\n").map(JSON.parse)).toEqual([
    { id: null, error: expect.stringContaining("not JSON") },
    { id: "t", observed: { status: 1, events: [] }, seconds: expect.any(Number) },
    { id: "t", unsupported: expect.stringContaining("z80") },
    { id: "t", error: expect.stringContaining("program") },
    { id: null, error: expect.stringContaining("bad request") },
  ]);
  expect(status).toBe(0);
});

test("explain gives a rule's prose, source and vectors", () => {
  expect(vmspec(["explain", "grunt-add-overflow"]).stdout).toMatch(
    /above 4,294,967,295[\s\S]*From the manual[\s\S]*past-the-maximum/u,
  );
});

test.for([
  [["confrom"], "conform"],
  [["conform", "z80"], 'unknown machine "z80"'],
  [["conform", "grunt", "./adapter"], "goes after --"],
  [["conform", "--dialect", "x"], 'unknown dialect "x"'],
  [["conform", "--suite", "README.md"], "README.md:3: not JSON"],
  [["explain", "NOTHING-LIKE-IT"], "no rule matches"],
])("%j is wrong usage", ([args, message]) => {
  expect(vmspec(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
