import { recognise } from "../../impl/bci/client/recognise.ts";
import { disassemble } from "../../impl/bci/disassembler.ts";
import { prepare } from "../../impl/bci/engine.ts";
import { start, trace } from "../../model/bci/index.ts";
import { drain } from "../../model/drain.ts";
import { DIALECTS, SWITCHES } from "../../spec/bci/dialects.ts";
import { LIBRARY_RULES, RULES, type RuleId } from "../../spec/bci/rules.ts";
import { toHex } from "../../spec/bytes.ts";
import type { Tier } from "../../spec/tier.ts";
import { type Dialect, type Machine, type ModelRun, RuleLog } from "../machine.ts";
import { Case, Observed } from "./case.ts";
import { load, observedOf } from "./convert.ts";
import { cases } from "./generators.ts";
import { simplify } from "./simplify.ts";

/** Where the original crashes, or reads or writes beyond a buffer. */
export const UNDEFINED_IN_OK: readonly RuleId[] = [
  "BCI-FETCH-OUTSIDE",
  "BCI-API-DIVIDE-ZERO",
  "BCI-API-CRC-OUTSIDE",
  "BCI-API-NVM-READ-OUTSIDE",
  "BCI-API-NVM-WRITE-WIDE",
  "BCI-API-NVM-WRITE-OUTSIDE",
  "BCI-OK-CRC-OUTSIDE",
  "BCI-OK-FLASH-OUTSIDE",
  "BCI-OK-EXECUTE-LONG",
];

export const bci: Machine<Case, Observed> = {
  name: "bci",
  title: "BCI",
  dialects: DIALECTS,
  switches: SWITCHES,
  rules: RULES,
  libraryRules: LIBRARY_RULES,
  Case,
  Observed,
  smoke: { commands: ["02"] },

  onModel(subject: Case, dialect: Dialect): ModelRun<Observed> {
    const { program, commands, options, maxSteps } = load(subject, dialect);
    const log = new RuleLog();
    const steps = trace(start(program, commands, options), maxSteps, { leaping: true });
    return { observed: observedOf(drain(steps, ({ rule }) => log.add(rule))), rules: log.rules };
  },

  onEngine(subject: Case, dialect: Dialect, runs: number, tier?: Tier): Observed {
    const { program, commands, options, maxSteps } = load(subject, dialect);
    const engine = prepare(program, { ...options, tier });
    for (let run = 1; run < runs; run++) engine.run(commands, maxSteps);
    return observedOf(engine.run(commands, maxSteps));
  },

  show(subject: Case, dialect: Dialect): string {
    const { program, commands } = load(subject, dialect);
    const settings = (["admin", "debug", "boilerplate", "steps"] as const).flatMap((name) =>
      subject[name] === undefined ? [] : [`; ${name}: ${JSON.stringify(subject[name])}\n`],
    );
    const sent = commands.map(
      (bytes) => `; command ${toHex(bytes)}: ${recognise(program.dialect, bytes).description}\n`,
    );
    return [disassemble(program), ...settings, ...sent].join("");
  },

  cases,
  simplify,
  isUndefined: ({ rules }: ModelRun<Observed>, { name }: Dialect): boolean =>
    name === "ok" && UNDEFINED_IN_OK.some((rule) => rules.includes(rule)),
};
