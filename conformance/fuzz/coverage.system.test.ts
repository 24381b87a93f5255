/** Thousands of cases on the slower models take too long for `npm test`. */
import { describe, expect, test } from "vitest";
import { dialectsOf, MACHINES } from "../machines.ts";
import { tryModel } from "../switches.ts";
import { DEFAULT_RUNS, DEFAULT_SEED, generatedCases, rulesOfDialect } from "./cases.ts";

describe.for(MACHINES)("$name", (machine) => {
  test.for(dialectsOf(machine))("a default run reaches every rule of $name", (dialect) => {
    const missing = new Set(rulesOfDialect(machine, dialect));
    expect(missing.size).toBeGreaterThan(machine.rules.length / 2);
    const plan = { seed: DEFAULT_SEED, runs: DEFAULT_RUNS, shard: { index: 1, count: 1 } };
    for (const { subject } of generatedCases(machine, dialect, plan)) {
      for (const rule of tryModel({ machine, dialect, subject })?.rules ?? []) missing.delete(rule);
      if (missing.size === 0) break;
    }
    expect([...missing]).toEqual([]);
  });
});
