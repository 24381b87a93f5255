/** What every machine's view must satisfy. */
import { describe, expect, test } from "vitest";
import { MACHINES, machineNamed } from "../../conformance/machines.ts";
import { excerptsOf } from "./browser/reader/excerpts.ts";
import { readRoute, runLink } from "./browser/routes.ts";
import { fullLink, readDraft, readGoal } from "./browser/stepper/draft.ts";
import { library, played, shortfallsOf, sidesOf } from "./testing/library.ts";

test("every machine has a view", () => {
  expect(library.volumes.map(({ name }) => name)).toEqual(MACHINES.map(({ name }) => name));
});

describe.for(library.volumes)("$name", (volume) => {
  const { name, view, model, rules, vectors } = volume;

  test("every rule has its prose, and an excerpt of the model that marks it", () => {
    const { rules: stated, libraryRules = [] } = machineNamed(name);
    expect([...rules.keys()].sort()).toEqual([...stated, ...libraryRules].sort());
    for (const id of rules.keys()) {
      const marked = excerptsOf(model, id).flatMap(({ file, lines, marked }) =>
        marked.filter((line) => lines.includes(line)).map((line) => model.get(file).split("\n")[line - 1]),
      );
      expect(marked[0]).toContain(`"${id}"`);
    }
  });

  test("a vector of each rule, turned into text and stepped through, gives what it expects", () => {
    const byRule = new Map([...vectors.values()].reverse().map((vector) => [vector.rule, vector]));
    expect([...byRule.values()].flatMap(shortfallsOf)).toEqual([]);
  });

  test.for(view.examples)("the example $id runs to an end in each dialect", ({ id }) => {
    const player = played(runLink(name, { example: id, compare: 1 }));
    expect(player.timelines.map(({ ended, problem }) => problem ?? ended)).toEqual(volume.dialects.map(() => true));
  });

  test("an empty program can be opened", () => {
    expect(sidesOf(runLink(name, { v: 1 }))).toEqual([{ dialect: volume.dialects[0], session: expect.anything() }]);
  });

  test("a link carries any text, and the step", () => {
    const texts = Object.fromEntries(view.fields.map((field) => [field.name, `${field.name} &#?%2F+/=\n"<é😀`]));
    const draft = { texts, dialect: volume.dialects.at(-1), compare: volume.dialects.length > 1 };
    const { query } = readRoute(new URL(fullLink(name, draft, 17), "file:///index.html").hash);
    expect([readDraft(volume, query), readGoal(query)]).toEqual([draft, 17]);
  });

  test.for(["vector=__proto__", "example=constructor", "v=1&dialect=toString", "v=2"])("%s is refused", (query) => {
    expect(() => readDraft(volume, new URLSearchParams(query))).toThrow(/there is no|later release/u);
  });
});
