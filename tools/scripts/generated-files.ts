/** The checked-in files that are derived from source. */
import { readdirSync, readFileSync } from "node:fs";
import { Schema } from "effect";
import type { Machine } from "../../conformance/machine.ts";
import { packagePath } from "../../conformance/package-files.ts";
import { Reply, Request, Vector } from "../../conformance/protocol.ts";
import { annotate, type Stated, vectorOf } from "../../conformance/stated.ts";
import { readSuite } from "../../conformance/suite.ts";

/** Contents, by path from the package's root. */
export type Files = Readonly<Record<string, string>>;

const jsonLines = (vectors: readonly Vector[]): string =>
  vectors.map((vector) => `${JSON.stringify(annotate(vector))}\n`).join("");

function schemaFile(name: string, source: Schema.Top): Files {
  const { schema, definitions } = Schema.toJsonSchemaDocument(source, { onExcessProperty: "ignore" });
  const $defs = Object.keys(definitions).length > 0 ? { $defs: definitions } : {};
  const document = { $schema: "https://json-schema.org/draft/2020-12/schema", title: name, ...schema, ...$defs };
  return { [`conformance/schemas/${name}.json`]: `${JSON.stringify(document, null, 2)}\n` };
}

export const protocolFiles = (): Files => ({
  ...schemaFile("request", Request),
  ...schemaFile("reply", Reply),
  ...schemaFile("vector", Vector),
});

/** `stated.jsonl` is written whole. Any other suite keeps its cases and expectations, and has its rules renewed. */
export async function machineFiles(machine: Machine): Promise<Files> {
  const folder = `conformance/${machine.name}/vectors`;
  const { STATED }: { STATED: readonly Stated[] } = await import(
    packagePath("conformance", machine.name, "stated/index.ts")
  );
  const others = readdirSync(packagePath(folder))
    .filter((name) => name !== "stated.jsonl")
    .map((name) => [`${folder}/${name}`, jsonLines(readSuite(readFileSync(packagePath(folder, name)), name))]);
  return {
    [`${folder}/stated.jsonl`]: jsonLines(STATED.map((stated) => vectorOf(machine, stated))),
    ...Object.fromEntries(others),
    ...schemaFile(`${machine.name}-case`, machine.Case),
    ...schemaFile(`${machine.name}-observed`, machine.Observed),
  };
}
