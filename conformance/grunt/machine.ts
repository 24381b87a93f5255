import { disassemble } from "../../impl/grunt/disassembler.ts";
import { prepare } from "../../impl/grunt/engine.ts";
import { drain } from "../../model/drain.ts";
import { start, trace } from "../../model/grunt/index.ts";
import { DIALECTS, SWITCHES } from "../../spec/grunt/dialects.ts";
import { RULES } from "../../spec/grunt/rules.ts";
import type { Tier } from "../../spec/tier.ts";
import { type Dialect, type Machine, type ModelRun, RuleLog } from "../machine.ts";
import { Case, Observed } from "./case.ts";
import { load, observedOf } from "./convert.ts";
import { cases } from "./generators.ts";
import { simplify } from "./simplify.ts";

/** A case has no step limit of its own. Past this many steps on the engine it is `unsupported`. */
const ENGINE_MAX_STEPS = 100_000_000;

export const grunt: Machine<Case, Observed> = {
  name: "grunt",
  title: "Grunt",
  dialects: DIALECTS,
  switches: SWITCHES,
  rules: RULES,
  Case,
  Observed,
  smoke: { program: [["PUSHB", true], ["HALT"]] },

  onModel(subject: Case, dialect: Dialect): ModelRun<Observed> {
    const { program, input, options } = load(subject, dialect);
    const log = new RuleLog();
    const outcome = drain(trace(start(program, input, options)), ({ rule }) => log.add(rule));
    return { observed: observedOf(outcome), rules: log.rules };
  },

  onEngine(subject: Case, dialect: Dialect, runs: number, tier?: Tier): Observed {
    const { program, input, options } = load(subject, dialect);
    const engine = prepare(program, { ...options, tier });
    for (let run = 1; run < runs; run++) engine.run(input, ENGINE_MAX_STEPS);
    return observedOf(engine.run(input, ENGINE_MAX_STEPS));
  },

  show(subject: Case, dialect: Dialect): string {
    const input = subject.input ? `; input: ${subject.input}\n` : "";
    return disassemble(load(subject, dialect).program) + input;
  },

  cases,
  simplify,
};
