import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MACHINES } from "../../conformance/machines.ts";
import { packagePath } from "../../conformance/package-files.ts";
import { machineFiles, protocolFiles } from "./generated-files.ts";

const stale = (files) => Object.keys(files).filter((path) => readFileSync(packagePath(path), "utf8") !== files[path]);

test("the protocol's JSON Schemas are up to date (npm run generate)", () => {
  expect(stale(protocolFiles())).toEqual([]);
});

test.for(MACHINES)("$name: vectors and JSON Schemas are up to date (npm run generate)", async (machine) => {
  expect(stale(await machineFiles(machine))).toEqual([]);
});
