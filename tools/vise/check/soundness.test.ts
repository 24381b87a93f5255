import fc from "fast-check";
import { expect, test } from "vitest";
import { rolled } from "../../../conformance/dice.ts";
import { dialectsOf } from "../../../conformance/machines.ts";
import { vise } from "../../../conformance/vise/machine.ts";
import { readApp } from "../../../impl/vise/app/read-app.ts";
import { run, start, withInput } from "../../../model/vise/index.ts";
import { check } from "./index.ts";

const SIZES = { aa: 3, bb: 12, cc: 1 };
const SYMBOLS = Object.keys(SIZES);
/** What the checker leaves to the caller and to the depth of the path. */
const OUTSIDE_THE_CLAIM = ["VISE-RENDER-NO-PAGE", "VISE-MOVE-FIRST-PAGE", "VISE-MOVE-DEPTH", "VISE-INPUT-FORM"];

/** A small app that is mostly well made, with a few slips, and callers who wander through it. */
function scenario(dice, { name: dialect, switches }) {
  const names = ["root", "one", "two", "_catch"].slice(0, 2 + dice.below(3));
  const pair = (op, selector, other) =>
    switches.swappedOperands ? `${op} ${other} ${selector}` : `${op} ${selector} ${other}`;
  const files = new Map();
  for (const [index, node] of names.entries()) {
    const target = () =>
      dice.pick([
        names[index + 1] ?? "^",
        names[index + 1] ?? ".",
        ".",
        "^",
        dice.oneIn(4) ? dice.pick([...names, "_", ">", "<"]) : index ? "_" : ".",
      ]);
    const symbol = dice.oneIn(8) ? dice.pick(SYMBOLS) : SYMBOLS[index];
    const slip = () =>
      dice.pick([
        `CATCH ${target()} ${8 + dice.below(2)} ${dice.below(2)}`,
        `RELOAD ${symbol ?? "aa"}`,
        `CROAK 9 ${dice.below(2)}`,
        `MOVE ${target()}`,
        "HALT",
      ]);
    const slips = () => (dice.oneIn(4) ? [slip()] : []);
    const load = symbol ? [...(dice.oneIn(12) ? [] : [`LOAD ${symbol} ${SIZES[symbol]}`]), `MAP ${symbol}`] : [];
    const routes = [pair("INCMP", 1, target()), ...slips(), ...(dice.oneIn(6) ? [] : [pair("INCMP", "*", target())])];
    const source = [
      ...load,
      ...slips(),
      pair("MOUT", 1, switches.swappedOperands ? "go" : '"go"'),
      "HALT",
      ...slips(),
      ...routes,
    ];
    files.set(`${node}.vis`, `${source.join("\n")}\n`);
    files.set(node, symbol ? `Hi {{.${symbol}}}` : "Oops");
    if (dice.oneIn(4)) files.set(`${node}_swa`, symbol ? `Habari {{.${symbol}}}` : "Lo");
  }
  const options = { dialect, outputSize: dice.pick([22, 40, 60]), flagCount: 2, resetOnEmptyInput: dice.oneIn(3) };
  const callers = dice.list(12, () => ({
    language: dice.pick([undefined, "swa"]),
    inputs: dice.list(10, () => dice.pick(["1", "1", "z", ""])),
    answers: dice.list(23, () => ({ isFull: dice.oneIn(2), flags: [8, 9].filter(() => dice.oneIn(2)) })),
  }));
  return { files, options, callers };
}

/** The rules by which these callers' turns fail on the model. */
function failures(app, options, callers) {
  return callers.flatMap(({ language, inputs, answers }) => {
    let calls = 0;
    const host = ({ symbol }) => {
      const { isFull, flags } = answers[calls++ % answers.length];
      return { content: "v".repeat(isFull ? SIZES[symbol] : 1), reset: [8, 9], set: flags };
    };
    let session = start(app, SYMBOLS, { ...options, language }).session;
    for (const input of inputs) {
      const { outcome, saved } = run(withInput(start(app, SYMBOLS, { ...options, language }, session), input), host);
      if (outcome.kind !== "screen") return OUTSIDE_THE_CLAIM.includes(outcome.rule) ? [] : [outcome.rule];
      if (outcome.output.length > options.outputSize) return ["VISE-RENDER-SIZE"];
      session = saved;
    }
    return [];
  });
}

test.for(dialectsOf(vise))(
  "$name: every failure of a run was reported, and every witness fails as claimed",
  (dialect) => {
    const verdicts = new Set();
    const isSound = ({ files, options, callers }) => {
      const bytes = new Map([...files].map(([name, text]) => [name, Buffer.from(text)]));
      const { verdict, findings, undecided } = check(bytes, { ...options, budget: 150 });
      verdicts.add(verdict);
      for (const { kind, rule, witness } of findings.filter((finding) => finding.witness)) {
        const { rules, observed } = vise.onModel(witness.case, dialect);
        if (rule) expect(rules).toContain(rule);
        else expect(observed.turns.at(-1).output.length, kind).toBeGreaterThan(options.outputSize);
      }
      if (undecided.some(({ kind }) => kind === "budget")) return;
      const reported = [...findings, ...undecided].map(({ kind, rule }) =>
        kind === "screen-size" ? "VISE-RENDER-SIZE" : kind === "endless-loop" ? "VISE-MOVE-LIMIT" : rule,
      );
      const { app } = readApp(bytes, { ...options, switches: { duplicatesAssemble: true } });
      expect(failures(app, options, callers).filter((rule) => !reported.includes(rule))).toEqual([]);
    };
    const scenarios = rolled(
      (dice) => scenario(dice, dialect),
      () => [],
    );
    fc.assert(fc.property(scenarios, isSound), { numRuns: fc.readConfigureGlobal().numRuns / 10 });
    expect([...verdicts]).toEqual(expect.arrayContaining(["holds", "fails"]));
  },
);
