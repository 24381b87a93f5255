import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { prepare, readSession, writeSession } from "../../impl/vise/index.ts";
import { assemble, isAtInstruction, run, start } from "../../model/vise/index.ts";
import { DIALECTS, SWITCHES, UsageError } from "../../spec/vise/index.ts";
import { dialectsOf } from "../machines.ts";
import { load, Script } from "./convert.ts";
import { assemblyCases, sessionCases } from "./generators.ts";
import { vise } from "./machine.ts";
import { modelTurns } from "./play.ts";
import { both, shows, WAIT } from "./stated/define.ts";

const changes = fc.dictionary(fc.constantFrom(...Object.keys(SWITCHES)), fc.boolean(), { maxKeys: 30, size: "max" });
const changed = ({ name, switches }, some) => ({ name, switches: { ...switches, ...some } });
/** Much quicker to compare than the session itself. */
const flat = ({ pending, scopes, sizes, ...rest }) =>
  JSON.stringify([
    pending.join(),
    scopes.map((scope) => [...scope].sort()),
    [...sizes].sort(),
    Object.entries(rest).sort(),
  ]);
const STEPS_COMPARED = 200;

describe.for(dialectsOf(vise))("$name", (named) => {
  test("engine and model agree before every instruction, with any switches and with late replies", async () => {
    const inStep = async (subject, some, isLate) => {
      const dialect = changed(named, some);
      const [expected, seen] = [[], []];
      const note = (list, session) => list.length < STEPS_COMPARED && list.push(flat(session));
      const turns = [
        ...modelTurns(subject, dialect, (_, before) => isAtInstruction(before) && note(expected, before.session)),
      ];

      const [{ app, options }, script] = [load(subject, dialect), new Script(subject)];
      const answer = isLate ? async (call) => script.answer(call) : script.answer;
      const functions = Object.fromEntries(script.symbols.map((symbol) => [symbol, answer]));
      const engine = prepare(app, { ...options, functions, onStep: (session) => note(seen, session) });
      const conversation = engine.start();
      let state: Uint8Array | undefined;
      for (const [index, turn] of turns.entries()) {
        const input = subject.inputs[index];
        const taken = subject.config?.persist
          ? await engine.turn(state, input)
          : { outcome: await conversation.send(input) };
        expect(taken.outcome).toMatchObject(turn.outcome);
        if (!subject.config?.persist) continue;
        expect(taken.saved === undefined).toBe(turn.saved === undefined);
        state = taken.saved ?? state;
      }
      expect(seen).toEqual(expected);
    };
    // The original's saved state has no place for the names that `RELOAD` would need.
    const saveable = changes.map(({ reloadMaps, ...some }) =>
      named.name === "manual" ? { ...some, reloadMaps: reloadMaps === true } : some,
    );
    await fc.assert(fc.asyncProperty(sessionCases(named), fc.oneof(fc.constant({}), saveable), fc.boolean(), inStep), {
      numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 4),
    });
  });

  test("the two assemblers agree with any switches", () => {
    const agree = (subject, some) => {
      const dialect = changed(named, some);
      expect(vise.onEngine(subject, dialect, 1)).toEqual(vise.onModel(subject, dialect).observed);
    };
    fc.assert(fc.property(assemblyCases(named), changes, agree));
  });

  test("both run out of fuel at the same instruction", async () => {
    const agree = async (subject, maxSteps) => {
      const { app, options } = load(subject, named);
      const [one, other] = [new Script(subject), new Script(subject)];
      const { outcome } = run(start(app, one.symbols, options), one.answer, maxSteps);
      expect(
        await prepare(app, { ...options, functions: other.functions, maxSteps })
          .start()
          .send(""),
      ).toMatchObject(outcome);
    };
    await fc.assert(fc.asyncProperty(sessionCases(named), fc.nat(12), agree), { numRuns: 30 });
  });
});

const appOf = (given) => {
  const [{ case: subject }] = both("", given, "", shows("", ""));
  return load(subject, { name: "manual", switches: DIALECTS.manual }).app;
};

describe("the engine", () => {
  const app = {
    ...appOf({ nodes: { root: `LOAD who 0|MAP who|RELOAD who|${WAIT}` }, templates: { root: "{{.who}}" } }),
    flags: new Map([["known", 9]]),
  };

  test("tells a function the input, the session and the host's context, and takes flags by name", async () => {
    const who = ({ symbol, input, sessionId, language, isSet, shop }) => ({
      content: [symbol, input, sessionId, language, isSet("known"), shop].join(),
      set: ["known"],
    });
    const { outcome } = await prepare(app, { functions: { who }, language: "sw" }).turn(undefined, "1", {
      sessionId: "s",
      context: { shop: "Voi" },
    });
    expect(outcome).toMatchObject({ output: "who,1,s,swa,true,Voi", flags: [9] });
  });

  test("keeps sessions apart while their functions wait", async () => {
    const who = ({ sessionId }) => new Promise((done) => setTimeout(done, 5 - Number(sessionId), sessionId));
    const engine = prepare(app, { functions: { who } });
    const screens = await Promise.all(["1", "2", "3"].map((sessionId) => engine.start({ sessionId }).send("")));
    expect(screens.map(({ output }) => output)).toEqual(["1", "2", "3"]);
  });

  test("refuses a second turn while the first waits", async () => {
    const conversation = prepare(app, { functions: { who: async () => "x" } }).start();
    const first = conversation.send("");
    await expect(conversation.send("1")).rejects.toThrow(UsageError);
    expect(await first).toMatchObject({ output: "x" });
  });

  test("passes on a function's exception, and then starts afresh", async () => {
    const who = ({ input }) => (input === "1" ? Promise.reject(new Error("down")) : "x");
    const conversation = prepare(app, { functions: { who } }).start();
    await conversation.send("");
    await expect(conversation.send("1")).rejects.toThrow("down");
    expect(conversation.snapshot().path).toEqual([]);
  });

  test("counts a lone surrogate as the character that shows in its place", async () => {
    const turn = (outputSize) =>
      prepare(app, { functions: { who: () => "\udc80" }, outputSize })
        .start()
        .send("");
    expect([await turn(3), await turn(2)]).toMatchObject([{ output: "\ufffd" }, { error: "output-size" }]);
  });

  test("treats __proto__ as any other name, also in saved state", async () => {
    const odd = appOf({
      nodes: { root: `LOAD __proto__ 4|MAP __proto__|${WAIT}` },
      templates: { root: "{{.__proto__}}" },
    });
    const engine = prepare(odd, { functions: Object.fromEntries([["__proto__", ({ input }) => `x${input}`]]) });
    const { saved } = await engine.turn(undefined, "");
    expect((await engine.turn(writeSession(readSession(saved, "manual"), "manual"), "1")).outcome.output).toBe("x");
    expect(
      await prepare(appOf({ nodes: { root: "LOAD toString 4" } }))
        .start()
        .send(""),
    ).toMatchObject({ error: "no-function" });
  });

  test.for([[7], [null], [{ content: 7 }], [{ set: ["unknown"] }], [{ set: 8 }], [{ fail: "no" }]])(
    "calls the result %j a misuse",
    async ([result]) => {
      await expect(
        prepare(app, { functions: { who: () => result } })
          .start()
          .send(""),
      ).rejects.toThrow(UsageError);
    },
  );
});

describe.for([
  ["engine", (app, options) => prepare(app, options)],
  ["model", (app, options) => start(app, [], options)],
])("the %s", ([, open]) => {
  const app = appOf({ nodes: { root: WAIT } });
  test.for([
    ["a negative size", app, { outputSize: -1 }],
    ["an unknown switch", app, { switches: { quick: true } }],
    ["an unknown dialect", { ...app, dialect: "toString" }],
    ["nodes in a plain object", { ...app, nodes: {} }],
    ["a template that is not text", { ...app, templates: new Map([["root", 1]]) }],
    ["a root of 255 bytes", app, { root: "a".repeat(255) }],
  ])("calls %s a misuse", ([, ...args]) => {
    expect(() => open(...args)).toThrow(UsageError);
  });
});

test("the model's assembler does not take a misuse for a refusal", () => {
  expect(() => assemble("HALT\n", undefined)).toThrow(TypeError);
});

test("without longSymbolDropped, a batch line's long word is refused", () => {
  const dialect = changed({ name: "go-vise-0.3", switches: DIALECTS["go-vise-0.3"] }, { longSymbolDropped: false });
  const subject = { source: `UP 0 ${"a".repeat(256)}\n` };
  for (const observed of [vise.onModel(subject, dialect).observed, vise.onEngine(subject, dialect, 1)]) {
    expect(observed).toEqual({ error: "bad-source" });
  }
});
