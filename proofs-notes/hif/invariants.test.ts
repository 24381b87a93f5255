import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { load } from "../../conformance/hif/convert.ts";
import { PROTOCOL_FUNCTIONS } from "../../conformance/hif/functions.ts";
import { cases } from "../../conformance/hif/generators.ts";
import { assemble, prepare } from "../../impl/hif/index.ts";
import { run, start, step } from "../../model/hif/index.ts";
import { firstViolation } from "../violation.ts";
import { appendOnly, callsKeepTheStack, controlFlowSafety, memorySafety } from "./invariants.ts";

const INVARIANTS = { memorySafety, appendOnly, callsKeepTheStack, controlFlowSafety };

test("every step of a generated case keeps every invariant", () => {
  const all = (before, taken) =>
    Object.values(INVARIANTS)
      .map((invariant) => invariant(before, taken))
      .find(Boolean);
  const keeps = (subject) => {
    const { text, data, options } = load(subject);
    expect(firstViolation(start(text, data, options), step, all, 100)).toBeUndefined();
  };
  fc.assert(fc.property(cases(), keeps));
});

describe("a broken step function is caught", () => {
  const text = assemble("Push 1\nPush 2\nLabel 0\nCall 1\nCall 0\nDup\nDrop\nBranchAlways 0");
  const initial = start(text, Uint8Array.of(1), { functions: PROTOCOL_FUNCTIONS, limits: { stack: 3, rstack: 20 } });
  const breaking = (rule, change) => (state) => {
    const taken = step(state);
    return taken.rule === rule ? { rule, state: { ...taken.state, ...change(taken.state) } } : taken;
  };

  test.for([
    ["memorySafety", "HIF-DUP", (s) => ({ stack: [...s.stack, 0] }), "stack is over"],
    ["memorySafety", "HIF-DROP", (s) => ({ stack: s.stack.with(0, 9) }), "below its operands"],
    ["memorySafety", "HIF-PUSH", (s) => ({ stack: s.stack.with(-1, -1) }), "not 32 bits"],
    ["memorySafety", "HIF-CALL-FULL", (s) => ({ returns: [...s.returns, 0, 4, 2, 0, 0, 0] }), "return stack is over"],
    ["memorySafety", "HIF-LABEL", () => ({ labels: { 4: 6 } }), "label is over"],
    ["memorySafety", "HIF-CALL", () => ({ data: Uint8Array.of(2) }), "was written"],
    ["memorySafety", "HIF-BRANCH-ALWAYS", () => ({ pc: 99 }), "outside the text"],
    ["appendOnly", "HIF-DUP", (s) => ({ returns: s.returns.with(2, 9) }), "earlier entry"],
    ["appendOnly", "HIF-CALL", (s) => ({ returns: s.returns.slice(0, -1) }), "just one"],
    ["appendOnly", "HIF-DROP", (s) => ({ returns: [...s.returns, 2] }), "just one"],
    ["callsKeepTheStack", "HIF-CALL", (s) => ({ stack: s.stack.slice(0, -1) }), "changed the stack"],
    ["controlFlowSafety", "HIF-BRANCH-ALWAYS", () => ({ pc: 5 }), "left the program's paths"],
    ["controlFlowSafety", "HIF-PUSH", () => ({ labels: { 0: 6 } }), "without running"],
  ])("%s, when %s is wrong (%#)", ([name, rule, change, complaint]) => {
    expect(firstViolation(initial, step, INVARIANTS[name], 50)).toBeUndefined();
    expect(firstViolation(initial, breaking(rule, change), INVARIANTS[name], 50)).toContain(complaint);
  });
});

test("a function that tries to change the stack does not", () => {
  const meddler = (stack) => {
    Reflect.set(stack, 0, 9);
    Reflect.set(stack, "length", 0);
    return 0;
  };
  const [text, options] = [assemble("Push 1\nCall 0\nDone"), { functions: [meddler] }];
  expect(run(start(text, undefined, options)).stack).toEqual([1]);
  expect(prepare(text, options).run().stack).toEqual([1]);
});
