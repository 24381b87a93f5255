import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIN, scratchFile, scratchFolder, vmspec } from "../testing/vmspec.ts";

const SIEVE = "examples/bci/sieve.bci";
const KEY = ["--key", "impl/bci/fixtures/test.key"];

test("the sieve counts primes, and runs out of fuel", () => {
  expect(vmspec(["run", "bci", SIEVE, "--push", "1000"])).toEqual({
    status: 0,
    stdout: "execute 0x19 with 1000: ok [168]\n",
    stderr: "dialect: manual\n",
  });
  const short = vmspec(["run", "bci", SIEVE, "--push", "1000", "--max-steps", "99", "--format", "json"]);
  expect([short.status, JSON.parse(short.stdout)]).toMatchObject([
    3,
    { kind: "out-of-fuel", steps: 99, exchanges: [] },
  ]);
});

test("a trace names each rule, and a throw its meaning", () => {
  const source = scratchFile("escape.bci", "27 emit\n1 0 0 mu/mod");
  const { status, stdout } = vmspec(["run", "bci", source, "--command", "07", "--call", "0", "--trace"]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^ 0005 {2}mu\/mod +BCI-API-DIVIDE-ZERO +\[1 0 0\] error=-10$/mu);
  expect(stdout).toContain("unknown Fn 7: nack\n\\u001b\nexecute 0x0: throw -10, division by zero\n");
});

test("a blob is written, disassembled, and run as a request", () => {
  const blob = join(scratchFolder(), "print.blob");
  vmspec(["asm", "bci", "examples/bci/print.bci", "--out", blob]);
  expect(readFileSync(blob).readUInt32BE(4)).toBe(readFileSync(blob).length);
  const request = vmspec(["asm", "bci", "-", "--call", "0"], vmspec(["disasm", "bci", blob]).stdout).stdout;
  expect(vmspec(["run", "bci", "-"], request)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^6\*7=42$/mu),
    stderr: "dialect: ok\n",
  });
});

test("a flash image runs through the cache, on engine and model, but only with its key", () => {
  const flash = join(scratchFolder(), "far.flash");
  vmspec(["asm", "bci", "-", ...KEY, "--out", flash], "jump far\n.org 0x4000\nfar: 7 ret");
  for (const more of [[], ["--trace"]]) {
    const { stdout, stderr } = vmspec(["run", "bci", flash, ...KEY, "--debug", "4", ...more]);
    expect([stdout.split("\n").at(-2), stderr]).toEqual([
      "execute 0x0: ok [7]",
      "dialect: manual\ncache miss: page 32\n",
    ]);
  }
  const wrong = vmspec(["disasm", "bci", flash, "--key", scratchFile("other.key", "ab".repeat(32))]);
  expect([wrong.status, wrong.stderr]).toEqual([
    2,
    expect.stringContaining("far.flash: block 0 is refused: the key is wrong"),
  ]);
});

test("where code generation is forbidden, the interpreter takes over", () => {
  const args = ["--disallow-code-generation-from-strings", BIN, "run", "bci", SIEVE, "--push", "5000"];
  expect(execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe" })).toContain("ok [669]");
});
