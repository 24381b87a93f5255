import { createHash } from "node:crypto";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { UsageError } from "../../../spec/errors.ts";
import { normalisePhoneNumber } from "./phone.ts";
import { readRecord } from "./record.ts";
import { ANSWER_LIFE_MS, MAX_ANSWERS } from "./retries.ts";
import { createService } from "./service.ts";
import { openMemoryStore } from "./stores/memory.ts";
import { appOf, gate, NUMBER, rig, WORK_APP } from "./testing/helpers.ts";
import { keyValueStore, MAX_VALUES_SIZE } from "./values.ts";

const SORRY = "500 END Sorry, something went wrong. Please dial again.";
const OTHER_KEY = "as if in another process";

async function atWork(options) {
  const made = await rig(options);
  await made.send("");
  return made;
}

describe("a call", () => {
  test("uses the last input, trimmed, and ends with END", async () => {
    const { send, runs } = await rig();
    const replies = [await send(""), await send("1"), await send("1* ab "), await send("1* ab *9")];
    expect(replies).toEqual(["200 CON Menu", "200 CON Count 1", "200 CON Count 2", "200 END Bye"]);
    expect(runs).toEqual(["1", "ab"]);
  });

  test("dialling goes to the root, unless the state is to outlive the call", async () => {
    for (const [resetOnEmptyInput, screen] of [
      [undefined, "Menu"],
      [false, "Count 2"],
    ]) {
      const { send } = await atWork({ resetOnEmptyInput });
      await send("1");
      expect(await send("", "second call")).toBe(`200 CON ${screen}`);
    }
  });

  test("each caller has their own state and values, however their number is spelled", async () => {
    const { send, store } = await atWork({ countryCode: "254" });
    await send("1");
    expect(await send("", "call", "+254700000002")).toBe("200 CON Menu");
    expect(await send("1", "call", "+254700000002")).toBe("200 CON Count 1");
    expect(await send("1*1", "call", "0700 000 001")).toBe("200 CON Count 2");
    expect(await store.ids()).toEqual([NUMBER, "+254700000002"]);
  });

  test("a session gains the flags that its app has gained", async () => {
    const { store } = await atWork();
    const { send } = await rig({ store, flagCount: 9, functions: { work: () => ({ content: "Set", set: [16] }) } });
    expect(await send("1")).toBe("200 CON Set");
  });

  test("a hook that stops the turn keeps the old state, but its writes and its answer are saved", async () => {
    let calls = 0;
    const _first = ({ store }) => {
      store.set("seen", String(++calls));
      return { content: "Closed", set: ["TERMINATE"] };
    };
    const { send, store } = await rig({ functions: { _first } });
    expect([await send(""), await send("")]).toEqual(["200 END Closed", "200 END Closed"]);
    expect(readRecord(await store.read(NUMBER))).toMatchObject({ state: undefined, values: new Map([["seen", "1"]]) });
  });
});

describe("retries", () => {
  test("get their answer again, also late and after the end, and run nothing", async () => {
    const { send, runs, store } = await atWork();
    const texts = ["1", "1*1", "1*1*4321", "1*1*4321*9"];
    const replies = [];
    for (const text of texts) replies.push(await send(text));
    const restarted = await rig({ store, secret: OTHER_KEY });
    for (const server of [send, restarted.send])
      expect(await Promise.all(texts.map((text) => server(text)))).toEqual(replies);
    expect([runs, restarted.runs]).toEqual([["1", "1", "4321"], []]);
  });

  test("a late retry of the dialling does not send the caller back to the root", async () => {
    const { send } = await atWork();
    expect([await send("1"), await send(""), await send("1*1")]).toEqual([
      "200 CON Count 1",
      "200 CON Menu",
      "200 CON Count 2",
    ]);
  });

  test.each([
    [
      "in a new call",
      [
        ["", "next"],
        ["1", "next"],
      ],
    ],
    ["under the id of a call that has ended", [["1*9"], [""], ["1"]]],
    ["with no call id", [["1", ""]]],
  ])("the same text %s is a new turn", async (_, requests) => {
    const { send, runs } = await atWork();
    await send("1");
    for (const request of requests) await send(...request);
    expect(runs).toEqual(["1", "1"]);
  });

  test("a client that sends only its latest input is understood", async () => {
    const { send, runs, store } = await atWork();
    for (const text of ["1", "2", "1", "1111", "2222", "2222"]) await send(text);
    expect(runs).toEqual(["1", "2", "1", "1111", "2222"]);
    expect(await (await rig({ store, secret: OTHER_KEY })).send("3")).toBe("200 CON Count 6");
    expect(await (await rig({ store, secret: OTHER_KEY })).send("3333")).toBe("200 CON Count 7");
    expect(await (await rig({ store, secret: OTHER_KEY })).send("4444")).toBe("200 CON Count 8");
  });

  test("answers are limited in number and in age", async () => {
    const { send, store } = await atWork();
    for (let step = 0; step < 20; step++) await send(`1${"*1".repeat(step)}`);
    expect(readRecord(await store.read(NUMBER)).answers).toHaveLength(MAX_ANSWERS);
    const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now() + ANSWER_LIFE_MS);
    onTestFinished(() => clock.mockRestore());
    expect(await send(`1${"*1".repeat(19)}`)).toBe("200 CON Count 21");
    expect(readRecord(await store.read(NUMBER)).answers).toHaveLength(1);
  });

  test("a turn that failed runs again, under the same request id", async () => {
    const ids = [];
    const work = ({ requestId }) => (ids.push(requestId) === 1 ? Promise.reject(new Error("down")) : "Done");
    const { send, store } = await atWork({ functions: { work } });
    const other = await rig({ store, secret: OTHER_KEY, functions: { work } });
    expect([await send("1"), await other.send("1"), await send("1*1")]).toEqual([
      SORRY,
      "200 CON Done",
      "200 CON Done",
    ]);
    expect([ids[1] === ids[0], ids[2] === ids[0]]).toEqual([true, false]);
  });
});

describe("a PIN", () => {
  test("leaves no trace in the record but a hash under a key that is not there", async () => {
    const recordAfter = async (pin, secret) => {
      const { send, store } = await atWork({ secret });
      const reply = `200 CON invalid input: '${pin}'\nOops`;
      expect([await send(pin), await send(pin)]).toEqual([reply, reply]);
      const { answers, ...rest } = readRecord(await store.read(NUMBER));
      const { seal, key, at, ...answer } = answers.at(-1);
      return { seal, open: { rest, answer } };
    };
    const [one, other, rekeyed] = [
      await recordAfter("7391"),
      await recordAfter("264805"),
      await recordAfter("7391", OTHER_KEY),
    ];
    expect(one.open).toEqual(other.open);
    expect(new Set([one.seal, other.seal, rekeyed.seal]).size).toBe(3);
  });

  test("that a last screen repeats is not kept with it", async () => {
    const app = appOf({
      root: ["HALT; INCMP sure *", "PIN?"],
      sure: ["LOAD pin 8; HALT; INCMP bye 1", "Sure?"],
      bye: ["MAP pin; LOAD nothing 0; HALT", "It is {{.pin}}."],
    });
    const { send, store } = await rig({ functions: { pin: ({ input }) => input } }, app);
    for (const text of ["", "secret", "secret*1", "secret*1"]) await send(text);
    expect(await send("secret*1")).toBe("200 END It is secret.");
    expect(Buffer.from(await store.read(NUMBER)).includes("secret")).toBe(false);
  });

  test.each([
    [(input) => JSON.parse(`x${input}`), /^work threw SyntaxError at .*service\.test\.ts:\d+$/],
    [(input) => createHash(input), /^work threw Error at .*service\.test\.ts:\d+$/],
    [(input) => Promise.reject(input), /^work threw a value of type string$/],
    [
      (input) => Promise.reject(Object.assign(new Error(`\n    at /${input}.js:1:1`), { code: input })),
      /^work threw Error at .*test/,
    ],
    [(input) => ({ set: [input] }), /^UsageError: "…" is not a flag of this app$/],
  ])("in an error reaches neither report nor screen (%#)", async (fail, message) => {
    const { send, reports } = await atWork({ functions: { work: ({ input }) => (input === "1" ? "" : fail(input)) } });
    await send("1");
    expect(await send("1*pin7391")).toBe(SORRY);
    expect(reports).toMatchObject([{ message: expect.stringMatching(message) }]);
    expect(JSON.stringify(reports)).not.toContain("7391");
  });
});

describe("what the caller sees", () => {
  test("an input is never a template, whatever the switches say", async () => {
    const { send } = await atWork({ switches: { inputIsTemplate: true } });
    expect(await send("a{{.work}}{{")).toBe("200 CON invalid input: 'a{{.work}}{{'\nOops");
  });

  test("an internal error is not shown in _catch after a function has failed", async () => {
    const app = appOf({ root: ["LOAD work 0; HALT; INCMP . *", ""], _catch: ["HALT; INCMP missing *", "Oops"] });
    const { send, reports } = await rig({ functions: { work: () => ({ fail: 3 }) } }, app);
    expect([await send(""), await send("1")]).toEqual(["200 CON error work:3\nOops", SORRY]);
    expect(reports).toMatchObject([{ kind: "app-failed", message: "the app has no node missing (VISE-MOVE-MISSING)" }]);
  });

  test.each([["#"], ["a\nb"], ["é".repeat(128)], ["1".repeat(256)]])(
    "a refused input changes nothing (%#)",
    async (input) => {
      const { send, store, reports } = await atWork({ errorText: "Pole" });
      const before = await store.read(NUMBER);
      expect(await send(input)).toBe("500 END Pole");
      expect([await store.read(NUMBER), reports]).toMatchObject([before, [{ kind: "refused-input" }]]);
    },
  );

  test("a turn that fails after its function has written saves neither", async () => {
    const { send, store, runs } = await atWork({ outputSize: 5 });
    const before = await store.read(NUMBER);
    expect([await send("1"), runs, await store.read(NUMBER)]).toEqual([SORRY, ["1"], before]);
  });

  test("running out of fuel is a failure", async () => {
    const { send, reports } = await rig({ maxSteps: 1 });
    expect([await send(""), reports]).toMatchObject([SORRY, [{ message: "the turn ran out of fuel" }]]);
  });
});

describe("a function's time", () => {
  test("when it is up, the turn is dropped, and so is all that the function does later", async () => {
    const [wake, finished] = [gate(), gate()];
    let wasAborted = false;
    async function work({ store, signal }) {
      store.set("count", "50");
      await wake.opened;
      store.set("count", "99");
      wasAborted = signal.aborted;
      finished.open();
      throw new Error("nobody waits for this");
    }
    const { send, store } = await atWork();
    const hasty = await rig({ store, functionTimeoutMs: 100, functions: { work } });
    expect([await hasty.send("1"), await send("1")]).toEqual([SORRY, "200 CON Count 1"]);
    wake.open();
    await finished.opened;
    expect([await send("1*1"), wasAborted]).toEqual(["200 CON Count 2", true]);
    expect(hasty.reports).toMatchObject([
      { kind: "function-failed", message: "work ran out of time" },
      { kind: "late-write" },
    ]);
  });

  test("a loop that never yields is stopped", async () => {
    const work = () => {
      for (;;);
    };
    const { send, reports } = await atWork({ functionTimeoutMs: 30, functions: { work } });
    expect([await send("1"), reports]).toMatchObject([SORRY, [{ message: "work ran out of time" }]]);
  });

  test("is not used up by a crowd of other turns that begin while it waits", async () => {
    let begun = 0;
    async function work() {
      const before = ++begun;
      await new Promise(setImmediate);
      return String(begun - before);
    }
    const { send } = await rig(
      { functions: { work } },
      appOf({ root: ["LOAD work 0; MAP work; HALT; INCMP . *", "{{.work}}"] }),
    );
    const replies = await Promise.all(Array.from({ length: 50 }, (_, index) => send("", "call", `2547000000${index}`)));
    expect(replies.filter((reply) => !/^200 CON \d$/.test(reply))).toEqual([]);
  });

  test("the functions of a turn share it", async () => {
    const app = appOf({ root: ["LOAD work 0; RELOAD work; MOVE .", ""] });
    const work = () => new Promise((done) => setTimeout(done, 10, "x"));
    const { send, reports } = await rig({ functionTimeoutMs: 50, functions: { work } }, app);
    expect([await send(""), reports]).toMatchObject([SORRY, [{ message: "work ran out of time" }]]);
  });
});

describe("the key/value store", () => {
  test("keeps any text as it is", async () => {
    const odd = ["__proto__", "", "\ufeffa\0\ud800'\"", "😀"];
    const work = ({ store, input }) => {
      if (input === "1") for (const text of [...odd, "gone"]) store.set(text, text);
      else store.delete("gone");
    };
    const { send, store } = await atWork({ functions: { work } });
    await send("1");
    await send("1*2");
    expect([...readRecord(await store.read(NUMBER)).values]).toEqual(odd.map((text) => [text, text]));
  });

  test("has limits, and a refused write changes nothing", () => {
    const store = keyValueStore();
    store.set("a", "x".repeat(MAX_VALUES_SIZE - 1));
    store.set("a", "y".repeat(MAX_VALUES_SIZE - 1));
    expect(() => store.set("b", "")).toThrow(/1 MiB/);
    store.delete("a");
    store.set("k".repeat(255), "");
    expect(() => store.set("k".repeat(256), "")).toThrow(/255 bytes/);
    expect(() => store.set("n", 1)).toThrow(/strings/);
    expect(store.keys()).toEqual(["k".repeat(255)]);
  });
});

test("a phone number has one spelling", () => {
  for (const text of [NUMBER, " 254700000001", "00254700000001", "+254 (700) 000-001\n", "0700.000.001"]) {
    expect(normalisePhoneNumber(text, "+254")).toBe(NUMBER);
  }
  expect(normalisePhoneNumber("0700000001")).toBe("0700000001");
  for (const text of [
    "",
    "+",
    "1234",
    "+1234567890123456",
    "../254700000001",
    "+0254700000",
    "254+700000",
    "٢٥٤٧٠٠٠",
    "1e100000",
  ]) {
    expect(normalisePhoneNumber(text, "254")).toBeUndefined();
  }
});

test("wrong options are refused at the start", async () => {
  const store = await openMemoryStore();
  const wrong = [
    { store: openMemoryStore() },
    { secret: "short" },
    { countryCode: "KE" },
    { functionTimeoutMs: 0 },
    { functions: { a: 1 } },
  ];
  for (const options of wrong) expect(() => createService(WORK_APP, { store, ...options })).toThrow(UsageError);
});
