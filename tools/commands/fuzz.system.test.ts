import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { MACHINES } from "../../conformance/machines.ts";
import { scratchFolder, vmspec } from "../testing/vmspec.ts";

describe.for(MACHINES)("$name", ({ name }) => {
  test.for(["interpreter", "compiled"])("a short fuzzing run finds nothing in the %s tier", (tier) => {
    const out = join(scratchFolder(), "found.jsonl");
    const { status, stdout } = vmspec(["fuzz", name, "--engine", tier, "--seed", "1", "--runs", "2000", "--out", out]);
    expect(stdout).not.toContain("FINDING");
    expect(status).toBe(0);
  });
});
