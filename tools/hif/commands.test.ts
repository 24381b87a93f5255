import { expect, test } from "vitest";
import { scratchFile, scratchFolder, vmspec } from "../testing/vmspec.ts";
import { formatOf } from "./load.ts";

const BUS = ["--functions", "examples/hif/i2c.js"];
const SCAN = `0-71: Failure 2
72: Success [19]
73-79: Failure 2
80: Success [ca]
81-103: Failure 2
104: Success [30]
105-127: Failure 2
128: Done
stack: []
Ok, after 1158 operations
`;

test("the scan finds the three devices, as source and through binary and disassembly", () => {
  const binary = `${scratchFolder()}/scan`;
  vmspec(["asm", "hif", "examples/hif/scan.hif", ...BUS, "--out", binary]);
  const disassembly = vmspec(["disasm", "hif", binary]).stdout;
  const expected = { status: 0, stdout: SCAN, stderr: "dialect: hif-0.3\n" };
  expect(vmspec(["run", "hif", "examples/hif/scan.hif", ...BUS])).toEqual(expected);
  expect(vmspec(["run", "hif", "-", ...BUS], disassembly)).toEqual(expected);
});

test("a failure names its rule and line", () => {
  const { status, stdout } = vmspec(["run", "hif", "examples/hif/scan.hif", ...BUS, "--preset", "micro"]);
  expect(status).toBe(1);
  expect(stdout).toContain("Fault.ReturnStackOverflow at offset 11, after 116 operations");
  expect(stdout).toContain("rule HIF-CALL-FULL, on Call 0 at examples/hif/scan.hif:15");
});

test("a request keeps its setting, and a trace names each rule", () => {
  const request = vmspec(
    ["asm", "hif", "-", "--to", "request", "--data-hex", "aa bb", "--stack", "2"],
    "0401 0401 0103 09",
  );
  const { stdout } = vmspec(["run", "hif", "-", "--trace"], request.stdout);
  expect(stdout).toMatch(/4 +Call 3 +HIF-CALL +\[1, 1\] +\+ Success \[bb\]\n +6 +Dup +HIF-DUP-FULL/u);
});

test("an endless loop runs out of fuel", () => {
  const { status, stdout } = vmspec(["run", "hif", "-"], "again: BranchAlways again");
  expect([status, stdout]).toEqual([3, "stack: []\nout of fuel at offset 2, after 10000000 operations\n"]);
});

test("a function that throws is named, without a stack trace", () => {
  const module = scratchFile("f.mjs", 'export default { erase() { throw new Error("locked"); } };');
  const { status, stderr } = vmspec(["run", "hif", "-", "--functions", module], "Call erase");
  expect([status, stderr]).toEqual([
    2,
    "dialect: hif-0.3\nvmspec: function 0 (erase), called at offset 0, threw: locked\n",
  ]);
});

test("a damaged return stack is decoded as far as it goes", () => {
  expect(vmspec(["disasm", "hif", "-", "--returns"], Uint8Array.of(0, 1, 0xaa, 1, 2, 0, 0, 0, 0, 9))).toEqual({
    status: 2,
    stdout: "0: Success [aa]\n1: Failure 2\n",
    stderr: "vmspec: -: the bytes at offset 8 are not a whole return stack entry\n",
  });
});

test.for([
  ["assembly", Buffer.from("Add\nAdd\n")],
  ["assembly", Buffer.from("\ufeffDone\r\n", "utf16le")],
  ["assembly", Buffer.from("; caf\xe9\nDone\n", "latin1")],
  ["assembly", Buffer.from("\x1b[1mPush 1\0\nDone\n")],
  ["binary", Buffer.from([0x94, 0])],
  ["binary", Buffer.from([0, 32, 0, 65, ...Array(30).fill(0x41), 2, 0])],
  ["hex", Buffer.from("# a dump\n04 07 14\n")],
  ["hex", Buffer.from("04071")],
  ["binary", Buffer.from([4, 0, 4, 0, 20, 0])],
  ["binary", Buffer.from([4, 0xff, 20])],
  ["request", Buffer.from('{"id": "a"}')],
])("a file without a telling name is seen to be %s (%#)", ([format, bytes]) => {
  expect(formatOf("program", bytes)).toBe(format);
});

test("check clears the scan, and says what it needs", () => {
  const { status, stdout } = vmspec(["check", "hif", "examples/hif/scan.hif", ...BUS, "--result", "i2cRead=1"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/bytes of return stack +641 of 2048\noperations +1158\nholds: /u);
});

test("check finds the erase's overflow, and run shows its witness", () => {
  const { status, stdout } = vmspec(["check", "hif", "examples/hif/erase.hif", "--result", "0", "--format", "json"]);
  const { findings } = JSON.parse(stdout);
  expect([status, findings]).toMatchObject([
    1,
    [{ kind: "return-stack-overflow", file: "examples/hif/erase.hif", line: 14 }],
  ]);
  expect(vmspec(["run", "hif", "-"], JSON.stringify(findings[0].witness)).stdout).toContain("rule HIF-CALL-FULL");
});
