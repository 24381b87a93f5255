import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { shippedSuite } from "../../conformance/suite.ts";
import { damagedTexts } from "../../impl/testing/damage.ts";
import { scratchFolder, vmspec } from "../testing/vmspec.ts";

function compile() {
  const adapter = join(scratchFolder(), "adapter");
  const sources = ["adapter", "grunt", "json"].map((name) => `examples/grunt/c/${name}.c`);
  const strict = ["-std=c11", "-O1", "-Wall", "-Wextra", "-Wpedantic", "-Werror"];
  execFileSync("gcc", [...strict, "-fsanitize=undefined", "-fno-sanitize-recover", ...sources, "-o", adapter]);
  return adapter;
}

test("the C example passes every vector of Grunt, and declines the other machines", () => {
  const { status, stdout } = vmspec(["conform", "--", compile()]);
  expect(stdout).toContain(`\n${shippedSuite("grunt").length} passed, 0 failed`);
  expect(status).toBe(0);
});

test("the C example agrees with the model on a default fuzzing run", () => {
  const { status, stdout } = vmspec(["fuzz", "grunt", "--out", join(scratchFolder(), "found"), "--", compile()]);
  expect(stdout.match(/10000 agreed, 0 disagreed/gu)).toHaveLength(2);
  expect(status).toBe(0);
});

test("the C example gives one reply to each damaged line", () => {
  const samples = shippedSuite("grunt").map((vector) => JSON.stringify(vector));
  const lines = [...damagedTexts(samples, { runs: 5000 })].map((text) => `${text.replaceAll("\n", " ")}\n`);
  const { status, stdout } = spawnSync(compile(), { input: lines.join(""), encoding: "utf8", maxBuffer: 2 ** 28 });
  expect(stdout.trimEnd().split("\n").map(JSON.parse)).toHaveLength(lines.length);
  expect(status).toBe(0);
});
