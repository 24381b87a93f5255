import { readFileSync } from "node:fs";
import { decode, encode } from "cborg";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mishandledBytes } from "../../impl/testing/damage.ts";
import { prepare, readSession, writeSession } from "../../impl/vise/index.ts";
import { fromHex, toHex } from "../../spec/bytes.ts";
import { InputError } from "../../spec/errors.ts";
import { dialectNamed, dialectsOf } from "../machines.ts";
import { load, Script } from "./convert.ts";
import { sessionCases } from "./generators.ts";
import { vise } from "./machine.ts";
import { modelTurns } from "./play.ts";

const SHIPPED = "go-vise-0.3";
// Neither fixture is ever edited. The first holds what the original saved after each turn of some sessions.
const RECORDED = JSON.parse(readFileSync("conformance/vise/fixtures/go-vise-states.json", "utf8"));
const MANUAL_V1 = fromHex(readFileSync("conformance/vise/fixtures/manual-state-v1.hex", "utf8").trim());
const THEIRS = fromHex(RECORDED.at(-1).expect.turns.at(-1).state);

test.for(RECORDED.filter(({ id }) => !id.includes("unreadable")))(
  "the original's state moves both ways in $id",
  async ({ case: subject, expect: { turns } }) => {
    const [{ app, options }, script] = [load(subject, dialectNamed(vise, SHIPPED)), new Script(subject)];
    const engine = prepare(app, { ...options, functions: script.functions });
    let theirs = subject.initialState;
    for (const [index, { state, ...turn }] of turns.entries()) {
      const { outcome, saved } = await engine.turn(theirs && fromHex(theirs), subject.inputs[index]);
      expect(script.observe(outcome)).toEqual(turn);
      if (saved && state) expect(toHex(saved)).toBe(state);
      theirs = state ?? (saved && toHex(saved));
    }
  },
);

test("a state of version 1 of our own format still opens", () => {
  expect(readSession(MANUAL_V1, "manual")).toEqual({
    pending: fromHex("0008012a012e"),
    path: ["root", "silo"],
    page: 1,
    flags: [2, 9],
    flagCount: 8,
    moves: 3,
    language: "swa",
    cacheSize: 100,
    scopes: [new Map(), new Map([["who", "José"]]), new Map()],
    sizes: new Map([["who", 8]]),
    lastValue: "José",
    mapped: ["who"],
  });
});

test.for(dialectsOf(vise))("$name: bytes give back the session, however the CBOR is laid out", (dialect) => {
  const survives = (subject) => {
    for (const { saved } of modelTurns(subject, dialect)) {
      if (saved === undefined) continue;
      const bytes = writeSession(saved, dialect.name);
      // The library checks that the bytes are strict CBOR, and writes the keys in another order.
      const sorted = encode(decode(bytes, { strict: true, useMaps: true }));
      for (const form of [bytes, sorted]) expect(readSession(form, dialect.name)).toEqual(saved);
    }
  };
  fc.assert(fc.property(sessionCases(dialect), survives), { numRuns: 25 });
});

test("state of the other dialect, of a later version, or cut short is refused", () => {
  const later = decode(MANUAL_V1);
  later.Manual.Version = 2;
  expect(() => readSession(THEIRS, "manual")).toThrow("of the dialect go-vise-0.3, not manual");
  expect(() => readSession(MANUAL_V1, SHIPPED)).toThrow("of the dialect manual");
  expect(() => readSession(encode(later), "manual")).toThrow("needs a later vmspec");
  for (let length = 0; length < THEIRS.length; length++) {
    expect(() => readSession(THEIRS.subarray(0, length), SHIPPED)).toThrow(InputError);
  }
  expect(() => readSession(new Uint8Array(100_000).fill(0x81), SHIPPED)).toThrow("nested too deeply");
});

test.for([
  ["manual", MANUAL_V1],
  [SHIPPED, THEIRS],
])("damaged state of %s is refused clearly, or runs", async ([name, sample]) => {
  const engine = prepare(
    { ...load(RECORDED.at(-1).case, dialectNamed(vise, name)).app },
    { functions: { who: () => "x" } },
  );
  expect(await mishandledBytes((bytes) => engine.turn(bytes, "1"), [sample])).toEqual([]);
});
