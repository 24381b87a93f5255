/** The files and lines that the kit reads: those of earlier releases, and damaged ones. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { mishandledTexts } from "../impl/testing/damage.ts";
import { assertConforms } from "./in-process.ts";
import { entriesOf, readKnownFailures } from "./known-failures.ts";
import { dialectsOf, MACHINES } from "./machines.ts";
import { answerLine, ownAdapter } from "./own-adapter.ts";
import { Reply, requestOf } from "./protocol.ts";
import { validate } from "./schema.ts";
import { readSuite, shippedSuite } from "./suite.ts";

// These two files are never edited: every release must go on reading them.
const VECTORS = readFileSync("conformance/fixtures/vectors-v1.jsonl", "utf8");
const KNOWN = readFileSync("conformance/fixtures/known-failures-v1.txt", "utf8");

test("a suite and a known-failures file of version 1 still mean the same", async () => {
  const vectors = readSuite(VECTORS);
  expect(vectors).toHaveLength(5);
  expect([...entriesOf(readKnownFailures(KNOWN))]).toEqual(["grunt manual wrong", 'grunt v-spells "also wrong"']);
  await assertConforms(ownAdapter(), vectors, { knownFailures: KNOWN });
  await expect(assertConforms(ownAdapter(), vectors)).rejects.toThrow("2 passed, 2 failed, 1 skipped");
});

test("files and requests of a later version are declined", async () => {
  const later = JSON.stringify({ ...readSuite(VECTORS)[0], version: 2 });
  expect(() => readSuite(later, "a")).toThrow("a:1: this vector is for a later vmspec");
  expect(() => readKnownFailures("# vmspec known failures, version 2", "b")).toThrow("b:1: this file is for a later");
  expect(await answerLine(later, "impl")).toMatchObject({ unsupported: expect.stringContaining("version 1") });
});

test.for([
  ["suites", readSuite, VECTORS],
  ["known failures", readKnownFailures, KNOWN],
])("damaged %s are refused clearly", async ([, read, sample]) => {
  expect(await mishandledTexts(read, [sample])).toEqual([]);
});

test.for(MACHINES)("every damaged request for $name gets a proper reply", async (machine) => {
  const suite = shippedSuite(machine.name);
  const lines = dialectsOf(machine)
    .flatMap(({ name }) => suite.filter(({ dialect }) => dialect === name).slice(0, 10))
    .map((vector) => JSON.stringify(requestOf(vector)));
  const read = async (line) => {
    const { error = "" } = validate(Reply, await answerLine(line, "impl"), "reply");
    if (error.startsWith("internal error") || error.length > 600) throw new Error(error);
  };
  expect(await mishandledTexts(read, lines, { runs: 300, isRefusal: () => false })).toEqual([]);
});
