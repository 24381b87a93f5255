import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { scratchFile, scratchFolder, vmspec } from "../testing/vmspec.ts";

const APP = "examples/vise/growers";
const run = (input, ...args) =>
  vmspec(["run", "vise", APP, "--functions", `${APP}/functions.js`, "--output-size", "160", ...args], input);

test("a scripted session pages the list, changes language, and gets past the PIN", () => {
  const { status, stdout, stderr } = run("1\r\n11\r\n0\r\n3\r\n2\r\n0\r\n2\r\n#\r\n1111\r\n1\r\n1234\r\n9");
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^dialect: manual\nbad-input \(rule VISE-INPUT-FORM\)/u)]);
  expect(stdout).toContain("> 11\nKES a bag\nMaize, Kitale 3200\n");
  expect(stdout).toContain("> 1111\nPIN si sahihi. Majaribio: 2\n1:Jaribu tena\n");
  expect(stdout).toMatch(/> 1234\nSalio lako ni KES 12,450\n0:Mwanzo\n9:Ondoka\n> 9\nKwaheri\n$/u);
});

test("a break stops in its node, and steps show lines, rules and flags by name", () => {
  const { stdout } = run("2\n1234\ns\np\nc\n", "--break", "verify");
  expect(stdout).toMatch(/\(step\) s\nverify:2 +LOAD check_pin 40 +VISE-LOAD +check_pin = "", \+pin_is_right\n/u);
  expect(stdout).toMatch(/path root\/pin\/verify\n[^>]*\(step\) c\nYour balance/u);
});

test("a state file carries a session from one command to the next, past a failed turn", () => {
  const state = join(scratchFolder(), "state");
  expect(run("1\n22\n11\n", "--state", state, "--trace")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("VISE-RENDER-SINK"),
  });
  expect(JSON.parse(run("11\n", "--state", state, "--format", "json").stdout)).toMatchObject({
    path: ["root", "prices"],
    page: 2,
  });
});

test("a request runs, and an endless turn runs out of fuel", () => {
  const request = {
    id: "a",
    machine: "vise",
    dialect: "go-vise-0.3",
    case: { nodes: { root: "0006012e" }, inputs: [""] },
  };
  expect(vmspec(["run", "vise", scratchFile("a.json", JSON.stringify(request)), "--max-steps", "9"]).status).toBe(3);
});

test("a folder assembles, and disassembles to its source", () => {
  const folder = dirname(scratchFile("root.vis", "CROAK locked 1\nMOUT go 1\nHALT\n"));
  writeFileSync(join(folder, "pp.csv"), "flag,locked,8\n");
  expect(vmspec(["asm", "vise", folder]).stderr).toContain("dialect: go-vise-0.3");
  expect(readFileSync(join(folder, "root.bin"), "hex")).toBe("0002010801000a02676f01310007");
  expect(vmspec(["disasm", "vise", join(folder, "root.bin")]).stdout).toBe("CROAK locked 1\nMOUT go 1\nHALT\n");
});

test("an orphan is refused with its file and line", () => {
  const file = scratchFile("root.vis", "HALT\nLOAD aa 1\n");
  expect(vmspec(["asm", "vise", dirname(file)])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`${file}:2: orphaned LOAD`),
  });
});
