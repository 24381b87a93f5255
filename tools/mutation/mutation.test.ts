import { expect, test } from "vitest";
import { Judge } from "./judge.ts";
import { discrepancies, relisted } from "./survivors.ts";

/** A machine that adds 1, as the instrumenter would leave it. */
const CODE = `
  const on = (id) => (mutantCovered(id), mutantIsActive(id));
  const shared = { amount: on("at-load") ? 2 : 1 };
  module.exports.toy = { name: "toy", dialects: {}, onModel({ x }) {
    if (x > 100 && on("unreached")) x = 0;
    if (on("poison")) shared.amount = 5;
    if (on("throw")) throw new Error();
    while (on("loop"));
    if (on("only-on-2") && x === 2) x = 0;
    return { observed: { y: x + shared.amount, extra: on("unexpected-field") }, rules: [on("rule") ? "B" : "A"] };
  } };`;

test("a mutant is killed only if a vector's expectation is no longer met", () => {
  const vectors = [1, 2].map((x) => ({ id: `${x}`, dialect: "d", case: { x }, expect: { y: x + 1 } }));
  const judge = new Judge("toy", CODE, vectors);
  const fates = {
    "at-load": "changed",
    "only-on-2": "changed",
    throw: "threw",
    loop: "looped",
    poison: "changed",
    rule: "survived",
    "unexpected-field": "survived",
    unreached: "unreached",
  };
  expect(Object.fromEntries(Object.keys(fates).map((id) => [id, judge.fateOf(id)]))).toEqual(fates);
});

test("the list of survivors must be the truth, with a reason for each", () => {
  const [kept, killed, added] = ["a", "b", "c"].map((from) => ({ file: "f.ts", in: "line", from, to: "x" }));
  const listed = [kept, killed].map((mutation) => ({ ...mutation, reason: "why" }));
  const alive = [kept, added].map((mutation) => ({ mutation, line: 7 }));
  expect(discrepancies(listed, alive)).toEqual([
    "f.ts:7: survives without a reason: c  →  x",
    "f.ts: listed, but killed or gone: b  →  x",
  ]);
  expect(relisted(listed, alive).map(({ reason }) => reason)).toEqual(["why", ""]);
  expect(discrepancies(relisted(listed, alive), alive)).toHaveLength(1);
});
