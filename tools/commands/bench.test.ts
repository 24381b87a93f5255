import { expect, test } from "vitest";
import { BIN, scratchFile, vmspec } from "../testing/vmspec.ts";

const workload = (status) =>
  JSON.stringify({
    id: "accept",
    machine: "grunt",
    dialect: "manual",
    case: { program: [["PUSHB", true], ["HALT"]] },
    repeat: 50,
    expect: { status },
  });

test("bench prints both medians, the ratio and the summary", () => {
  const rival = [process.execPath, BIN, "adapter", "--engine", "model"];
  const { status, stdout } = vmspec(["bench", "--suite", scratchFile("w.jsonl", workload(1)), "--", ...rival]);
  expect(stdout).toMatch(
    /grunt +accept +50 +[\d.]+ ms +[\d.]+ ms +[\d.]+x\ngrunt: geometric mean [\d.]+x, worst [\d.]+x/u,
  );
  expect(status).toBe(0);
});

test("a wrong result fails the benchmark, and has no time", () => {
  const { status, stdout } = vmspec([
    "bench",
    "grunt",
    "--suite",
    scratchFile("w.jsonl", workload(2)),
    "--format",
    "json",
  ]);
  expect([status, JSON.parse(stdout).workloads[0].ours]).toEqual([
    1,
    { kind: "failed", detail: "wrong result, first at status" },
  ]);
});
