import fc from "fast-check";
import { expect, test } from "vitest";
import { runLink } from "../../explorer/browser/routes.ts";
import { observedIn, played, sidesOf } from "../../explorer/testing/library.ts";
import { readInputs, readSections, writeInputs, writeSection } from "./sections.ts";
import { viseView } from "./view.ts";

const awkward = fc.string({ unit: fc.constantFrom(...'a[]"\\# \n\r\t\0\u2028\ufeffé'), maxLength: 8 });

test("any names, texts and inputs come back from the editor as they were", () => {
  const pairs = fc.uniqueArray(fc.tuple(awkward, awkward), { selector: ([name]) => name });
  fc.assert(
    fc.property(pairs, fc.array(awkward, { minLength: 1 }), (sections, inputs) => {
      const read = readSections(sections.map(([name, text]) => writeSection(name, text)).join("\n"));
      expect([...read].map(([name, { text }]) => [name, text])).toEqual(sections);
      expect(readInputs(writeInputs(inputs))).toEqual(inputs);
    }),
  );
});

const APP = {
  program: '[root]\nCATCH shut 8\nMOUT 1 "Go"\nHALT\nINCMP 1 next\n[next]\nMOUT 0 "Back"\nHALT\nINCMP 0 _',
  templates: "[root]\nHello\n[next]\nThere",
  inputs: "\n1",
  host: '{"config": {"flagCount": 1}}',
};

test("operand order and the mode of CATCH are carried over, so they part no dialects", () => {
  const player = played(runLink("vise", { ...APP, compare: 1 }));
  const [manual, shipped] = observedIn(player);
  expect([player.parting, shipped]).toEqual([undefined, manual]);
  expect(manual.turns.map(({ output }) => output)).toEqual(["Hello\n1:Go", "There\n0:Back"]);
  expect(viseView.translate(APP, "manual", "go-vise-0.3").program).toContain(
    "CATCH shut 8 1\nMOUT Go 1\nHALT\nINCMP next 1",
  );
});

test("a later match moves again only as shipped, and the dialects part there", () => {
  const program = APP.program.replace("INCMP 1 next", "INCMP * next\nINCMP 1 .");
  expect(played(runLink("vise", { ...APP, program, compare: 1 })).parting.parts).toContain("the rule");
});

test("what has no counterpart gets a note", () => {
  const [, shipped] = sidesOf(runLink("vise", { program: "MSEP\nHALT", compare: 1 }));
  expect(shipped.session.notes).toEqual(["go-vise-0.3 has no MSEP, so it is left out."]);
});

test.for([
  [{ program: "[root]\nHALT\n\n[next]\nHALT\nFROB" }, "Nodes:6: "],
  [{ program: "[a]\n[a]" }, 'Nodes:2: "a" is already defined'],
  [{ host: '{"config": {"outputSize": -1}}' }, "Settings: bad settings"],
  [{ inputs: '\n"open' }, "Inputs:2: "],
])("%j is refused with its place", ([texts, message]) => {
  expect(sidesOf(runLink("vise", texts))[0].problem).toContain(message);
});
