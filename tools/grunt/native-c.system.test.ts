import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { shippedWorkloads } from "../../conformance/bench.ts";
import { load, observedOf } from "../../conformance/grunt/convert.ts";
import { anyOptions, arbitraryCases, tangledCases, wellTypedCases } from "../../conformance/grunt/generators.ts";
import { grunt } from "../../conformance/grunt/machine.ts";
import { dialectNamed, dialectsOf } from "../../conformance/machines.ts";
import { shippedSuite } from "../../conformance/suite.ts";
import { assemble, writeNativeC } from "../../impl/grunt/index.ts";
import { run, start } from "../../model/grunt/index.ts";
import { toHex } from "../../spec/bytes.ts";
import { scratchFile, vmspec } from "../testing/vmspec.ts";

const STRICT = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-Werror"];
const SANITIZED = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

// Each table is copied to a block of exactly its size, so that the sanitizer sees a read past either end.
const DRIVER = String.raw`
#include <stdio.h>
#include <stdlib.h>
typedef void Send(void *, uint32_t, uint32_t, const char *);
static void show(void *context, uint32_t type, uint32_t id, const char *message) {
  fprintf(context, "%u %u ", type, id);
  for (; *message; message++) fprintf(context, "%02x", (unsigned)*message);
  fputs(";", context);
}
static void try(int (*validate)(const uint8_t *, size_t, Send *, void *, uint32_t *)) {
  unsigned size;
  uint32_t pc = 7777777;
  if (scanf("%u", &size) != 1) exit(1);
  uint8_t *table = malloc(size);
  for (unsigned i = 0; i < size; i++) if (scanf("%2hhx", table + i) != 1) exit(1);
  int status = validate(table, size, show, stdout, &pc);
  printf("%d %u\n", status, pc);
  free(table);
}`;

function expectedLine({ program, input, options }) {
  const { status, pc = 7777777, events } = observedOf(run(start(program, input, options)));
  const shown = events.map(({ type, id, message }) => `${type} ${id} ${toHex(Buffer.from(message))};`);
  return `${shown.join("")}${status} ${pc}`;
}

/** Compiles all the programs as one unit, and runs each on its table. */
function expectModelsResults(subjects, flags = []) {
  const units = subjects.map(({ program, options }, i) => writeNativeC(program, `p${i}`, options));
  for (const unit of units) {
    const code = unit.replace(/"(?:[^"\\]|\\.)*"|\/\*.*?\*\//gsu, "");
    expect(code).not.toMatch(/\b(?:for|while|do|malloc|alloca)\b/u);
    for (const { 1: label, index } of code.matchAll(/goto (\w+);/gu)) {
      expect(code.slice(index, code.indexOf("\n}\n", index))).toContain(`\n${label}:`);
    }
  }
  const main = `int main(void) {\n${subjects.map((_, i) => `try(p${i}_run);`).join("\n")}\nreturn 0; }\n`;
  const file = scratchFile("all.c", [...units, DRIVER, main].join("\n"));
  execFileSync("gcc", [...STRICT, ...SANITIZED, ...flags, file, "-o", `${file}.out`]);
  const input = subjects.map((subject) => `${subject.input.length} ${toHex(subject.input)}\n`).join("");
  const env = { ...process.env, ASAN_OPTIONS: "detect_leaks=0" };
  const lines = execFileSync(`${file}.out`, { input, env, encoding: "utf8" }).trimEnd().split("\n");
  expect(lines).toEqual(subjects.map(expectedLine));
}

const loaded = (vector) => load(vector.case, dialectNamed(grunt, vector.dialect));

test("native C agrees with the model on every vector", () => {
  expectModelsResults(shippedSuite("grunt").map(loaded));
});

test("native C agrees with the model on the workloads when it is optimised", () => {
  expectModelsResults(shippedWorkloads("grunt").map(loaded), ["-O2"]);
});

test.for(dialectsOf(grunt))("native C agrees with the model on generated $name programs", (dialect) => {
  const cases = fc.oneof(wellTypedCases(dialect), tangledCases(dialect), arbitraryCases(dialect));
  const samples = fc.sample(fc.tuple(cases, anyOptions));
  expectModelsResults(samples.map(([subject, options]) => ({ ...load(subject, dialect), options })));
});

test("a program's strings and labels stay text", () => {
  const strings = ['*/ "quoted" \\', "??/ \x017 \x7f\n%s $_stop(7 @1"];
  const source = "PUSHS 0\nOUTPUT\nPUSHS 1\nCALL f\nFLUSH 1, 1\nPUSHB true\nHALT\nf: OUTPUT\nRETURN";
  const options = { labels: new Map([["*/ stop($)", 9]]) };
  expectModelsResults([{ program: { ...assemble(source), strings }, input: new Uint8Array(0), options }]);
});

test("the manual's driver validates a table with what the command writes", () => {
  const unit = scratchFile("heaters.c", "");
  expect(vmspec(["asm", "grunt", "examples/grunt/heaters.grunt", "--out", unit]).status).toBe(0);
  const [, driver] = /```c\n(.*?)```/su.exec(readFileSync("docs/grunt.md", "utf8"));
  const main = scratchFile("main.c", driver.replace("heaters.c", unit));
  execFileSync("gcc", [...STRICT, main, "-o", `${main}.out`]);
  expect(execFileSync(`${main}.out`, { encoding: "utf8" })).toBe("2 10 Heater table checked, errors: 0\n");
});
