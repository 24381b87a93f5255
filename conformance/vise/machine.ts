import { disassemble } from "../../impl/vise/disassembler.ts";
import { fromHex } from "../../spec/bytes.ts";
import { DIALECTS, type DialectName, SWITCHES } from "../../spec/vise/dialects.ts";
import { RULES } from "../../spec/vise/rules.ts";
import type { Dialect, Machine, ModelRun } from "../machine.ts";
import { Case, Observed } from "./case.ts";
import { cases } from "./generators.ts";
import { assemblyOnEngine, assemblyOnModel, sessionOnEngine, sessionOnModel } from "./play.ts";
import { simplify } from "./simplify.ts";

const remarks = (fields: object): string[] =>
  Object.entries(fields).map(([name, value]) => `# ${name}: ${JSON.stringify(value)}\n`);

export const vise: Machine<Case, Observed> = {
  name: "vise",
  title: "vise",
  dialects: DIALECTS,
  switches: SWITCHES,
  rules: RULES,
  Case,
  Observed,
  smoke: { nodes: { root: "0007" }, templates: { root: "Hello" }, inputs: [""] },

  onModel: (subject: Case, dialect: Dialect): ModelRun<Observed> =>
    "source" in subject ? assemblyOnModel(subject, dialect) : sessionOnModel(subject, dialect),

  onEngine(subject: Case, dialect: Dialect, runs: number): Observed | Promise<Observed> {
    if (!("source" in subject)) return sessionOnEngine(subject, dialect, runs);
    for (let run = 1; run < runs; run++) assemblyOnEngine(subject, dialect);
    return assemblyOnEngine(subject, dialect);
  },

  show(subject: Case, { name, switches }: Dialect): string {
    if ("source" in subject) return remarks(subject).join("");
    const { nodes, ...rest } = subject;
    const listings = Object.entries(nodes).map(([node, hex]) => {
      const code = disassemble(fromHex(hex), { dialect: name as DialectName, switches });
      return `${node}:\n${code.replace(/^(?=.)/gmu, "  ")}`;
    });
    return [...listings, ...remarks(rest)].join("");
  },

  cases,
  simplify,
};
