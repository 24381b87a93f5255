import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../conformance/package-files.ts";
import { scratchFile, scratchFolder, vmspec } from "../testing/vmspec.ts";

const NEEDLE = "INPUT 4\nPUSHN 305419896\nEQ 2\nNOT\nJMPIF on\nPOP 1\non: PUSHB true\nHALT";

test("the example holds at its own size", () => {
  expect(vmspec(["check", "grunt", "examples/grunt/heaters.grunt", "--size", "32"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^maxSteps +414\nmaxStack +7\nmaxCalls +3\nholds: no table of 32 bytes/u),
  });
});

test("a finding names its line, and its witness fails when it is run", () => {
  const file = scratchFile("p.grunt", NEEDLE);
  const { status, stdout } = vmspec(["check", "grunt", file, "--size", "4", "--byte-order", "big", "--format", "json"]);
  const { findings } = JSON.parse(stdout);
  expect([status, findings]).toMatchObject([1, [{ file, line: 6, rule: "GRUNT-POP-UNDERFLOW", table: "12345678" }]]);
  const replayed = vmspec(["run", "grunt", scratchFile("witness.json", JSON.stringify(findings[0].witness))]);
  expect(replayed).toMatchObject({ status: 1, stdout: expect.stringContaining("rule GRUNT-POP-UNDERFLOW") });
});

test("without z3, what needs it is undecided, and the message says what to install", () => {
  const folder = scratchFolder();
  for (const part of ["package.json", "dist/bin"]) cpSync(packagePath(part), join(folder, part), { recursive: true });
  const args = [join(folder, "dist/bin/vmspec.js"), "check", "grunt", "-", "--size", "4"];
  expect(() => execFileSync(process.execPath, args, { input: NEEDLE, encoding: "utf8", stdio: "pipe" })).toThrow(
    expect.objectContaining({ status: 3, stdout: expect.stringContaining("npm install z3-solver") }),
  );
});

test("assembly needs a size", () => {
  expect(vmspec(["check", "grunt", "-"], NEEDLE)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--size N"),
  });
});
