import fc from "fast-check";
import { expect, test } from "vitest";
import { FIRST_HORIZON, Player } from "./player.ts";
import { MAX_CHECKPOINTS, MAX_RECENT } from "./timeline.ts";

/** Counts its steps. From step `strays` on, it shows another number. */
const counter = ({ ends = Infinity, strays = Infinity, throws = Infinity } = {}) => ({
  start: { n: 0 },
  next({ n }) {
    if (n === throws) throw new Error("no more");
    return { n: n + 1, rule: `R${(n + 1) % 50}`, ending: n + 1 === ends ? {} : undefined };
  },
  compared: (_, { n }) => ({ "the count": n < strays ? n : -n }),
});

function settled(player) {
  player.work(() => false);
  return player;
}

test("any sequence of visits shows the right states", () => {
  const visits = fc.array(fc.oneof(fc.nat(6000), fc.constantFrom(-1, -3, -200)), { maxLength: 20 });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 5000 }), visits, (ends, moves) => {
      const player = settled(new Player([counter({ ends })], 0));
      for (const move of moves) {
        const step = move < 0 ? Math.max(0, player.position.step + move) : Math.min(move, ends);
        if (move < 0) player.move(move);
        else player.goTo(move);
        const [{ frame, trace }] = settled(player).position.runs;
        expect([frame.step, frame.before.n, frame.after.n]).toEqual([step, Math.max(0, step - 1), step]);
        expect(trace.map(({ after }) => after.n)).toEqual(trace.map((_, index) => trace[0].step + index));
      }
    }),
    { numRuns: 30 },
  );
});

test("an endless run stops at a horizon, can go on, and keeps few states", () => {
  const player = settled(new Player([counter()], "end"));
  expect([player.position.step, player.ended]).toEqual([FIRST_HORIZON, false]);
  player.move(1);
  expect(settled(player).position.step).toBe(FIRST_HORIZON + 1);
  player.runFurther();
  expect(settled(player).position.runs[0].frame.after.n).toBe(10 * (FIRST_HORIZON + 1));
  expect(player.timelines[0].framesKept).toBeLessThanOrEqual(MAX_CHECKPOINTS + MAX_RECENT);
});

test("work gives way when its time is up, and a run can be stopped", () => {
  const player = new Player([counter()], "end");
  let ticks = 0;
  expect(player.work(() => ++ticks === 500)).toBe(true);
  player.stop();
  expect(settled(player).position.step).toBe(500);
});

test.for([
  [
    { ends: 900, strays: 700 },
    { step: 700, parts: ["the count"] },
  ],
  [{ ends: 20 }, { step: 20, parts: ["whether the run ends"] }],
  [{ ends: 900 }, undefined],
])("a run beside %j parts at %j", ([other, parting]) => {
  const player = settled(new Player([counter({ ends: 900 }), counter(other)], "parting"));
  expect([player.parting, player.position.step]).toEqual([parting, parting?.step ?? 900]);
});

test("a run that has ended stays at its last step while the other goes on", () => {
  const { position } = settled(new Player([counter({ ends: 5 }), counter({ ends: 30 })], 12));
  expect(position.runs.map(({ frame }) => frame.step)).toEqual([5, 12]);
});

test("a rule as the goal is its first use", () => {
  expect(settled(new Player([counter({ ends: 500 })], { rule: "R7" })).position.step).toBe(7);
});

test("a model that throws ends the run, and its steps can still be seen", () => {
  const player = settled(new Player([counter({ throws: 3 })], "end"));
  expect([player.position.step, player.timelines[0].problem]).toEqual([3, "no more"]);
});
