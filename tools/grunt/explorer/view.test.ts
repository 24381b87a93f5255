import { expect, test } from "vitest";
import { runLink } from "../../explorer/browser/routes.ts";
import { observedIn, played, sidesOf } from "../../explorer/testing/library.ts";

const compared = (program) => runLink("grunt", { program, compare: 1 });

test("jumps and FLUSH are assembled for each dialect, so the heater example never parts", () => {
  const player = played(runLink("grunt", { example: "heaters-bad", compare: 1 }));
  const [manual, shipped] = observedIn(player);
  expect([player.parting, shipped]).toEqual([undefined, manual]);
  expect(manual.events.length).toBeGreaterThan(2);
});

test.for([
  ["PUSHB true\nOUTPUT", 2, ["the message"]],
  [".dialect manual\nFLUSH 0x10003, 1", 3, ["the events"]],
  ["PUSHN 1\nROLL 1", 2, ["the rule", "the address", "the status"]],
])("%j parts at step %i", ([program, step, parts]) => {
  expect(played(compared(program)).parting).toEqual({ step, parts });
});

test("operands that each dialect reads in its own way get a note", () => {
  const [, shipped] = sidesOf(compared("PUSHN 1\nPUSHN 2\nFLUSH"));
  expect(shipped.session.notes).toEqual([expect.stringContaining("Line 3")]);
});

test("a link of version 1 opens", () => {
  const link = "#/grunt/run?v=1&dialect=v-spells&program=INPUT+2%0AOUTPUT%0AFLUSH+3%2C+4&table=01+02&order=big&step=2";
  expect(observedIn(played(link))[0].events).toEqual([{ type: 3, id: 4, message: "258" }]);
});
