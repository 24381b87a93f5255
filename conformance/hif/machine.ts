import { disassemble } from "../../impl/hif/disassembler.ts";
import { prepare } from "../../impl/hif/engine.ts";
import { drain } from "../../model/drain.ts";
import { start, trace } from "../../model/hif/index.ts";
import { fromHex } from "../../spec/bytes.ts";
import { DIALECTS, SWITCHES } from "../../spec/hif/dialects.ts";
import { DEFAULT_MAX_STEPS } from "../../spec/hif/options.ts";
import type { Outcome } from "../../spec/hif/outcome.ts";
import { RULES } from "../../spec/hif/rules.ts";
import type { Tier } from "../../spec/tier.ts";
import { type Dialect, type Machine, type ModelRun, RuleLog, Unsupported } from "../machine.ts";
import { Case, Observed } from "./case.ts";
import { load, observedOf } from "./convert.ts";
import { PROTOCOL_FUNCTION_NAMES } from "./functions.ts";
import { cases } from "./generators.ts";
import { simplify } from "./simplify.ts";

/** A case may allow more operations than anyone would wait for. Past this many on the engine it is `unsupported`. */
const ENGINE_MAX_STEPS = 2 ** 32;

function observe({ limits }: Case, outcome: Outcome): Observed {
  if (outcome.kind === "out-of-fuel" && outcome.steps < limits.ops) {
    throw new Unsupported(`the run takes more than ${outcome.steps} operations`);
  }
  return observedOf(outcome);
}

export const hif: Machine<Case, Observed> = {
  name: "hif",
  title: "HIF",
  dialects: DIALECTS,
  switches: SWITCHES,
  rules: RULES,
  Case,
  Observed,
  smoke: { text: "14", limits: { stack: 8, rstack: 256, scratch: 64, labels: 4, ops: 1000 } },

  onModel(subject: Case, dialect: Dialect): ModelRun<Observed> {
    const { text, data, options, maxSteps } = load(subject, dialect);
    const log = new RuleLog();
    const steps = trace(start(text, data, options), Math.min(maxSteps, DEFAULT_MAX_STEPS));
    const outcome = drain(steps, ({ rule }) => log.add(rule));
    return { observed: observe(subject, outcome), rules: log.rules };
  },

  onEngine(subject: Case, dialect: Dialect, runs: number, tier?: Tier): Observed {
    const { text, data, options, maxSteps } = load(subject, dialect);
    const engine = prepare(text, { ...options, tier, borrowReturns: true });
    const fuel = Math.min(maxSteps, ENGINE_MAX_STEPS);
    let outcome = engine.run(data, fuel);
    for (let run = 1; run < runs; run++) outcome = engine.run(data, fuel);
    return observe(subject, outcome);
  },

  show({ text, data, limits, overflow, answers }: Case): string {
    const remarks = [
      `limits: ${Object.entries(limits)
        .map(([name, value]) => `${name} ${value}`)
        .join(", ")}`,
      data && `data: ${data}`,
      overflow && `overflow: ${overflow}`,
      answers && `functions answer: ${answers.join(", ")}`,
    ];
    const program = disassemble(fromHex(text), answers ? [] : PROTOCOL_FUNCTION_NAMES);
    return program + remarks.flatMap((remark) => (remark ? `; ${remark}\n` : [])).join("");
  },

  cases,
  simplify,
};
