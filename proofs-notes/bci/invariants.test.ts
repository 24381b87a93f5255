import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { load } from "../../conformance/bci/convert.ts";
import { commandCases, programCases } from "../../conformance/bci/generators.ts";
import { bci } from "../../conformance/bci/machine.ts";
import { dialectNamed } from "../../conformance/machines.ts";
import { assemble, manualCommands, okCommands } from "../../impl/bci/index.ts";
import { read, run, start, step, trace, write } from "../../model/bci/index.ts";
import { firstViolation } from "../violation.ts";
import { oneResponse, progress, refusalChangesNothing, sandbox, userWindow } from "./invariants.ts";

const after = (change) => (s) => {
  const taken = step(s);
  return { ...taken, state: { ...taken.state, ...change(taken, s) } };
};
const on = (pattern, change) => after((taken, s) => (pattern.test(taken.rule) ? change(taken.state, s) : {}));
const withConfig =
  (changes, when = () => true) =>
  (s) => {
    const taken = step(when(s) ? { ...s, config: { ...s.config, ...changes } } : s);
    return { ...taken, state: { ...taken.state, config: s.config } };
  };
const cutLast = ({ responses }) => ({ responses: responses.with(-1, responses.at(-1).slice(0, -1)) });
const scribble = ({ memories }) => ({
  memories: { ...memories, data: write(memories.data, 1, read(memories.data, 1) + 1) },
});

// biome-ignore format: a table
const CLAIMS = [
  ["every command gets one well-formed response", "manual", {}, oneResponse, {
    "a short response": on(/EXECUTE-DONE/u, cutLast),
    "no response": on(/BCI-GET$/u, (_, before) => ({ responses: before.responses })),
  }],
  ["every command gets one well-formed response", "ok", {}, oneResponse, {
    "two responses": on(/OK-READ/u, ({ responses }) => ({ responses: [...responses, responses.at(-1)] })),
  }],
  ["only fuel keeps a command from its response", "manual", {}, progress, { "a free loop": on(/BCI-NOP/u, (_, before) => before) }],
  ["only fuel keeps a command from its response", "ok", {}, progress, { "a free fetch": on(/BCI-LIT/u, (_, { steps }) => ({ steps })) }],
  ["a refused command changes nothing", "manual", {}, refusalChangesNothing, {
    "a partial write": on(/WRITE-NACK/u, scribble),
    "a short command that starts the machine": on(/SHORT/u, () => ({ running: true })),
  }],
  ["with DEBUGMODE 0 nothing reads code or reaches a peripheral", "manual", { debug: 0 }, sandbox, {
    "open peripherals": withConfig({ debug: 1 }),
    "code that is open to commands": withConfig({ debug: 2 }, ({ phase }) => phase.name === "idle"),
  }],
  ["without admin rights only the user window is touched", "ok", { admin: false }, userWindow, {
    "open reads": withConfig({ admin: true }, ({ commands, responses }) => commands[responses.length][0] === 1),
    "a stray write": on(/OK-WRITE/u, scribble),
    "open strobes": withConfig({ admin: true }, ({ commands, responses }) => commands[responses.length][0] === 9),
  }],
];

describe.for(CLAIMS)("%s, in %s", ([, name, settings, invariant, faults]) => {
  const dialect = dialectNamed(bci, name);
  const cases = fc.oneof(commandCases(dialect), programCases(dialect));
  const violation = (subject, stepper) => {
    const { program, commands, options } = load({ ...subject, ...settings }, dialect);
    const check = (before, taken) => invariant(before, taken, stepper);
    return firstViolation(
      start(program, commands, { ...options, waitLimit: 20 }),
      stepper,
      check,
      commands.length > 0 ? 120 : 0,
    );
  };

  test("holds at every step of generated cases", () => {
    const numRuns = Math.ceil(fc.readConfigureGlobal().numRuns / 5);
    fc.assert(
      fc.property(cases, (subject) => {
        expect(violation(subject, step)).toBeUndefined();
      }),
      { numRuns },
    );
  });

  test.for(Object.entries(faults))("catches %s", ([, broken]) => {
    const holds = fc.property(commandCases(dialect), (subject) => violation(subject, broken) === undefined);
    const { failed, errorInstance } = fc.check(holds, { numRuns: 2000, endOnFailure: true });
    expect([failed, errorInstance?.message]).toEqual([true, "Property failed by returning false"]);
  });
});

test("a leap lands on a state that single steps reach too, and the outcome is the same", () => {
  const agree = (dialect, branch, count, waiting, waitLimit, fuel) => {
    const program = assemble(`nop \n lit ${count} \n >r \n w: ${branch} w \n bcisync ret`, { dialect });
    const [client, go] =
      dialect === "ok" ? [okCommands, okCommands.reset()] : [manualCommands, manualCommands.resume()];
    const commands = [...(waiting ? [go] : []), client.execute(1), client.execute(1)].map(({ command }) => command);
    const initial = start(program, commands, { waitLimit });
    const keyOf = ({ rule, state: { cpu, steps, phase, running } }) =>
      JSON.stringify([rule, cpu, steps, phase, running]);
    const plain = trace(initial, fuel);
    const reached = new Set();
    let next = plain.next();
    for (; !next.done; next = plain.next()) reached.add(keyOf(next.value));
    expect([...trace(initial, fuel, { leaping: true })].map(keyOf).filter((key) => !reached.has(key))).toEqual([]);
    expect(run(initial, fuel)).toEqual(next.value);
  };
  const choices = [fc.constantFrom("manual", "ok"), fc.constantFrom("bran", "next", "next"), fc.nat(12), fc.boolean()];
  fc.assert(fc.property(...choices, fc.integer({ min: 1, max: 18 }), fc.noBias(fc.nat(50)), agree), { numRuns: 80 });
});
