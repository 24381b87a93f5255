import { expect, test } from "vitest";
import { scratchFile, vmspec } from "../testing/vmspec.ts";

const EXAMPLE = "examples/grunt/heaters.grunt";
const BAD_TABLE = ["--table", "examples/grunt/bad.hex"];
const BAD_EVENTS = `event type 3, id 12: "Zone 2: no such sensor"
event type 3, id 14: "Zone 2: off is not at least 2 K above on"
event type 3, id 11: "Zone 3: unknown mode"
event type 3, id 13: "Zone 3: set point outside the qualified range"
event type 3, id 15: "Heaters exceed the power budget by 50 dW"
event type 2, id 10: "Heater table checked, errors: 5"
rejected`;

test("the example accepts the good table", () => {
  expect(vmspec(["run", "grunt", EXAMPLE, "--table", "examples/grunt/good.tbl"])).toEqual({
    status: 0,
    stdout: expect.stringContaining('errors: 0"\naccepted'),
    stderr: "dialect: manual\n",
  });
});

test("the example rejects the bad table alike as source, request, C header and disassembly", () => {
  const header = scratchFile("vf.h", vmspec(["asm", "grunt", EXAMPLE, "--to", "c-header"]).stdout);
  const request = scratchFile("vf.json", vmspec(["asm", "grunt", EXAMPLE, ...BAD_TABLE]).stdout);
  const disassembly = scratchFile("vf.grunt", vmspec(["disasm", "grunt", header]).stdout);
  for (const args of [[EXAMPLE, ...BAD_TABLE], [request], [header, ...BAD_TABLE], [disassembly, ...BAD_TABLE]]) {
    expect(vmspec(["run", "grunt", ...args])).toMatchObject({ status: 1, stdout: expect.stringContaining(BAD_EVENTS) });
  }
});

test("a trace shows each rule and the stacks, and a fault its line", () => {
  const file = scratchFile("p.grunt", "INPUT 2\nCALL f\nf: PUSHN N\nSUB");
  const { status, stdout } = vmspec([
    "run",
    "grunt",
    file,
    "--hex",
    "0102",
    "--byte-order",
    "big",
    "-DN=259",
    "--trace",
  ]);
  expect(stdout).toMatch(/2 +PUSHN 259 +GRUNT-PUSHN +stack \[258 259\] +calls \[2\]/u);
  expect(stdout).toContain(`0x17 OUT_OF_BOUNDS\n  rule GRUNT-SUB-NEGATIVE, on SUB at ${file}:4`);
  expect(status).toBe(1);
});

test("running out of fuel is neither acceptance nor rejection", () => {
  const { status, stdout } = vmspec(["run", "grunt", EXAMPLE, "--max-steps", "3", "--format", "json"]);
  expect([status, JSON.parse(stdout)]).toEqual([
    3,
    { dialect: "manual", kind: "out-of-fuel", pc: 3, steps: 3, events: [] },
  ]);
});

test("a program's text cannot drive the terminal", () => {
  const { stdout } = vmspec(["run", "grunt", "-", "--trace"], 'PUSHS "\\033[2J\\177"\nOUTPUT\nFLUSH 1, 1');
  expect(stdout).toContain("\\u001b[2J\\u007f");
});

test.for([
  [["asm", "grunt", "-", "--to", "c-header"], "ADD\nFLUSH", "-:2: this line means something else in v-spells"],
  [["run", "grunt", "-", "--dialect", "manual"], ".dialect v-spells", "this source is v-spells, not manual"],
  [["run", "grunt", "missing.grunt"], "", "missing.grunt: no such file"],
  [["run", "grunt", "/dev/zero"], "", "larger than the limit"],
])("%j is refused", ([args, input, message]) => {
  expect(vmspec(args, input)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
