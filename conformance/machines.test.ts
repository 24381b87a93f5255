/** What every machine must satisfy. */
import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readRules } from "../spec/prose.ts";
import { TIERS } from "../spec/tier.ts";
import { dialectsOf, MACHINES } from "./machines.ts";
import { ownAdapter, SIDES } from "./own-adapter.ts";
import { packagePath } from "./package-files.ts";
import { isFailure, runSuite } from "./runner.ts";
import { validate } from "./schema.ts";
import { dependsOn } from "./stated.ts";
import { shippedSuite } from "./suite.ts";

const textOf = (folder, wanted) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => wanted.test(name))
    .map((name) => readFileSync(`${folder}/${name}`, "utf8"))
    .join("\n");

describe.for(MACHINES)("$name", (machine) => {
  const suite = shippedSuite(machine.name);
  const stated = suite.filter(({ origin }) => origin === "specification");
  const rules = machine.rules.toSorted();
  const allRules = [...rules, ...(machine.libraryRules ?? [])].sort();

  test.for(SIDES)("every vector passes on the %s", async (side) => {
    const { results } = await runSuite(suite, ownAdapter(side));
    const short = results.filter((result) => isFailure(result) || result.verdict.kind === "unsupported");
    expect(short.map(({ vector, verdict }) => ({ id: vector.id, ...verdict }))).toEqual([]);
    expect(results).toHaveLength(suite.length);
  });

  test("no two vectors share an id", () => {
    const ids = suite.map(({ id }) => id).sort();
    expect(ids.filter((id, index) => id === ids[index + 1])).toEqual([]);
  });

  test("each rule has prose, once", () => {
    const prose = readRules(textOf(packagePath("spec", machine.name), /\.md$/u));
    expect(prose.map(({ id }) => id).sort()).toEqual(allRules);
  });

  test("each rule is in the model", () => {
    const source = textOf(packagePath("model", machine.name), /(?<!\.test)\.ts$/u);
    expect(allRules.filter((rule) => !source.includes(`"${rule}"`))).toEqual([]);
  });

  test("each rule has a stated vector aimed at it, which reaches it", () => {
    expect(stated.filter((vector) => !vector.rules.includes(vector.rule)).map(({ id }) => id)).toEqual([]);
    expect([...new Set(stated.map(({ rule }) => rule))].sort()).toEqual(rules);
  });

  const errata = readFileSync(packagePath("spec", machine.name, "errata.md"), "utf8");

  test.for(Object.keys(machine.switches))("the erratum for %s names a vector that tells its sides apart", (name) => {
    const section = errata.split(/^#+ /mu).find((text) => text.startsWith(`${name}\n`)) ?? "";
    expect(suite.some((vector) => section.includes(`\`${vector.id}\``) && dependsOn(vector, name))).toBe(true);
  });

  test("every vector that the errata name exists", () => {
    const [ids, groups] = [new Set(suite.map(({ id }) => id)), new Set(suite.map(({ id }) => id.split("/")[0]))];
    const named = [...errata.matchAll(/`(([\w.-]+)\/[^`\s*]+)`/gu)].filter(([, , group]) => groups.has(group));
    expect(named.map(([, id]) => id).filter((id) => !ids.has(id))).toEqual([]);
  });

  describe.for(dialectsOf(machine))("$name", (dialect) => {
    test("engine and model agree on generated cases, and all fit the schemas", async () => {
      const agree = async (subject) => {
        const { observed } = machine.onModel(validate(machine.Case, subject, "case"), dialect);
        const expected = validate(machine.Observed, observed, "observed");
        for (const tier of TIERS) expect(await machine.onEngine(subject, dialect, 2, tier), tier).toEqual(expected);
      };
      await fc.assert(fc.asyncProperty(machine.cases(dialect), agree), { examples: [[machine.smoke]] });
    });

    test("each switch has a vector in this dialect that fails once it is flipped", () => {
      const own = suite.filter((vector) => vector.dialect === dialect.name);
      const namedFirst = own.toSorted((a, b) => errata.includes(`\`${b.id}\``) - errata.includes(`\`${a.id}\``));
      const unseen = (name) => !namedFirst.some((vector) => dependsOn(vector, name));
      const present = Object.entries(machine.switches).filter(([, { within }]) => !within || dialect.switches[within]);
      expect(present.map(([name]) => name).filter(unseen)).toEqual([]);
    });

    test("simplifying gives valid cases, and comes to an end", () => {
      for (let subject of fc.sample(machine.cases(dialect), 10)) {
        for (let round = 0; subject !== undefined; round++) {
          expect(round).toBeLessThan(5000);
          expect(machine.show(validate(machine.Case, subject, "case"), dialect)).toBeTypeOf("string");
          [subject] = machine.simplify(subject, dialect);
        }
      }
    });
  });
});
