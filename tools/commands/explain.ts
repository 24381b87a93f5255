import { readdirSync, readFileSync } from "node:fs";
import { Argument } from "effect/cli";
import type { Machine } from "../../conformance/machine.ts";
import { MACHINES } from "../../conformance/machines.ts";
import { packagePath } from "../../conformance/package-files.ts";
import { resolve } from "../../conformance/protocol.ts";
import { shippedSuite } from "../../conformance/suite.ts";
import { indent } from "../../conformance/text-layout.ts";
import { UsageError } from "../../spec/errors.ts";
import { readRules, SOURCES } from "../../spec/prose.ts";
import { type AnyCommand, command, EXIT } from "../cli/command.ts";
import { printLines } from "../cli/output.ts";

const VECTORS_LISTED = 6;

const rulesOf = ({ rules, libraryRules = [] }: Machine): string[] => [...rules, ...libraryRules];

function* explanation(machine: Machine, id: string): Generator<string> {
  const folder = packagePath("spec", machine.name);
  for (const page of readdirSync(folder).filter((name) => name.endsWith(".md"))) {
    const prose = readRules(readFileSync(`${folder}/${page}`, "utf8")).find((rule) => rule.id === id);
    if (prose === undefined) continue;
    yield* [`${id} (${machine.title}: ${prose.section})`, "", ...indent(prose.text.split("\n")), ""];
    yield `From ${SOURCES[prose.source]}. See spec/${machine.name}/${page}.`;
  }
  const reaching = shippedSuite(machine.name).filter(({ rules }) => rules?.includes(id));
  const aimed = reaching.filter(({ rule }) => rule === id);
  const listed = [...new Set([...aimed, ...reaching])].slice(0, VECTORS_LISTED);
  const [example] = listed;
  if (example === undefined) return;
  const { dialect, subject } = resolve(example);
  yield* ["", `Vectors that reach it: ${reaching.length}, such as`, ...indent(listed.map((vector) => vector.id))];
  yield* ["", `${example.id}:`, ...indent(machine.show(subject, dialect).trimEnd().split("\n"))];
  yield `gives ${JSON.stringify(example.expect)}`;
}

export const explain: AnyCommand = command({
  name: "explain",
  summary: "Show a rule's text, its source and its vectors",
  examples: ["vmspec explain GRUNT-ADD-OVERFLOW", "vmspec explain jmpif"],
  config: {
    query: Argument.String("rule").pipe(Argument.withDescription("A rule's id, or a part of one to list the matches")),
  },
  async run({ query }) {
    const id = query.trim().toUpperCase();
    const machine = MACHINES.find((known) => rulesOf(known).includes(id));
    const similar = MACHINES.flatMap(rulesOf).filter((rule) => rule.includes(id));
    if (similar.length === 0) throw new UsageError(`no rule matches "${query}"; a machine's name lists all its rules`);
    await printLines(machine ? explanation(machine, id) : similar);
    return EXIT.ok;
  },
});
