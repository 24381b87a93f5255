import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../spec/errors.ts";
import { Forth } from "./index.ts";

function consoleOf(dialect, sources = {}, options = {}) {
  const seen = { text: "", messages: [] };
  const read = (path) => {
    if (!Object.hasOwn(sources, path)) throw new InputError("no such file", { file: path });
    return { path, content: sources[path] };
  };
  const forth = new Forth({
    dialect,
    files: { read },
    onText: (text) => {
      seen.text += text;
    },
    onMessage: (message) => seen.messages.push(message),
    ...options,
  });
  /** What these lines print and report, on an empty stack. */
  const say = async (...lines) => {
    Object.assign(seen, { text: "", messages: [] });
    for (const line of lines) await forth.evaluate(line);
    return [seen.text, ...seen.messages].filter(Boolean).join("|");
  };
  return { forth, say };
}

describe.for(["manual", "ok"])("%s", (dialect) => {
  const shared = consoleOf(dialect);

  test.for([
    ["3 4 + . -1 u.", "7 4294967295 "],
    ["$ff . 0x10 . %101 . #-9 . 'é' . hex 0a . #10 . decimal", "255 16 5 -9 233 A A "],
    [": SQ dup * ; 12 sq .", "144 "],
    [": f $40000001 $80000000 -5 ; f . u. .", "-5 2147483648 1073741825 "],
    [": f if 1 else 2 then ; 5 f . 0 f .", "1 2 "],
    [": f -if 1 else 2 then nip ; -5 f . 5 f .", "1 2 "],
    [": f begin dup . 1- dup 0= until drop ; 3 f", "3 2 1 "],
    [": f begin dup while dup . 1- repeat drop ; 2 f 0 f", "2 1 "],
    [": f begin 1+ dup 5 = if exit then again ; 0 f .", "5 "],
    [": f for r@ . next ; 3 f 0 f", "3 2 1 "],
    [": f 3 for 3 for r@ 2 = if 7 exit then next next ; : g f 1+ ; g .", "8 "],
    [": fact dup 1 > if dup 1- recurse * then ; 10 fact .", "3628800 "],
    ["variable v 5 v ! : bump 2 v +! ; bump v @ . 9 constant n : f n ; f n + .", "7 18 "],
    ["create t 'h' , 'i' , t 2 type here t - .", "hi2 "],
    [": f 1 ; : g f ; : f f 1+ ; f . g .", "2 1 "],
    [': f ." né → ; ok" cr ; f .( !)', "né → ; ok\n!"],
    [": f [ 2 3 * ] literal ['] negate execute ; f . 4 ' dup execute + .", "-6 8 "],
    ["$4007 instruction seven : f seven ; seven f + .", "14 "],
    [": f hex ; f 10 decimal . 2 base ! 101 decimal .", "16 5 "],
    ["100 nvm![ drop $abcd 2 nvm! ]nvm 100 nvm@[ drop 2 nvm@ .", "43981 "],
    ["7 x! 8 y! x@ y@ 100 a! !a @a . .", "8 7 "],
    [": __proto__ 1 ; : self 2 ; __proto__ self + . ( 4 . ) \\ 5 .", "3 "],
    ["9 t{ 1 2 swap -> 2 1 }t t{ 1 -> 1 2 }t .", "9 |test failed: expected ( 1 2 ), got ( 1 )"],
    ["constructor", 'undefined word (-13): "constructor"'],
    ["1 2 nope 3 .", 'undefined word (-13): "nope"'],
    ["1 +", "stack underflow (-4): +"],
    ["1 0 /", "division by zero (-10): /"],
    [": f 65 emit -24 throw 66 emit ; f", "A|invalid numeric argument (-24): f"],
    ["$a000 @", "invalid memory address (-9): $a000"],
    ["4294967296", 'result out of range (-11): "4294967296" needs over 32 bits'],
    ["1 if", 'interpreting a compile-only word (-14): "if"'],
    [": f if ;", "control structure mismatch (-22): if is still open"],
    [": f begin then ;", "control structure mismatch (-22): then needs if before it, but begin is still open"],
    [": f .s ;", 'unsupported operation (-21): ".s" runs on the host, so it cannot be compiled'],
    ["1 base !", "invalid numeric argument (-24): base must be from 2 to 36, not 1"],
    ["-1 allot", "dictionary overflow (-8): data memory holds 40960 cells"],
    ["remote", "this console has no target"],
  ])("%s", async ([source, expected]) => {
    expect(await shared.say(source)).toBe(expected);
    expect([shared.forth.stack, shared.forth.compiling]).toEqual([[], false]);
  });

  test("the built-in words compute what JavaScript does", async () => {
    const flag = (truth) => (truth ? -1 : 0);
    const meanings = {
      "-": (a, b) => a - b,
      "*": Math.imul,
      "1 or /": (a, b) => a / (b | 1),
      "1 or mod": (a, b) => a % (b | 1),
      or: (a, b) => a | b,
      "<": (a, b) => flag(a < b),
      ">": (a, b) => flag(a > b),
      "u<": (a, b) => flag(a >>> 0 < b >>> 0),
      "<>": (a, b) => flag(a !== b),
      min: Math.min,
      max: Math.max,
      "31 and lshift": (a, b) => a << b,
      "31 and rshift": (a, b) => a >>> b,
      "drop abs": Math.abs,
      "drop 0<": (a) => flag(a < 0),
    };
    const cell = fc.oneof(fc.integer(), fc.constantFrom(0, 1, -1, 2 ** 31 - 1, -(2 ** 31)));
    await shared.say(": show base ! dup . u. decimal ;");
    const agree = async (a, b, base) => {
      for (const [words, meaning] of Object.entries(meanings)) {
        expect(await shared.say(`${a} ${b} ${words} .`), words).toBe(`${meaning(a, b) | 0} `);
      }
      expect(await shared.say(`${a} ${base} show`)).toBe(
        `${a.toString(base)} ${(a >>> 0).toString(base)} `.toUpperCase(),
      );
    };
    await fc.assert(fc.asyncProperty(cell, cell, fc.constantFrom(2, 10, 16, 36), agree), { numRuns: 60 });
  });

  test("long words branch across pages, work anywhere in code memory, and stop at its end", async () => {
    const { say } = consoleOf(dialect);
    const long = `: f 0 swap for r@ 1 and if ${"1 + ".repeat(1500)} then next ;`;
    for (let copy = 0; copy < 4; copy++) expect(await say(long, "3 f .")).toBe("3000 ");
    expect(await say("' f $2000 > .")).toBe("-1 ");
    expect(await say(long.replace("then", `${"1 + ".repeat(1500)} then`))).toContain("dictionary overflow");
    expect(await say("1 f . empty f")).toBe('1500 |undefined word (-13): "f"');
  });

  test("a hung word times out, and the next one runs", async () => {
    const { say } = consoleOf(dialect, {}, { timeoutSeconds: 0.05 });
    expect(await say(": f begin again ; f", "2 3 * .")).toBe("6 |the clone timed out after 0.05 s");
  });
});

test("a definition or a comment may go over several lines", async () => {
  expect(await consoleOf("ok").say(": f ( a", "b ) 1", "2 + ;", "f .")).toBe("3 ");
});

test.for([
  [{ a: "1 .\ninclude b\n3 .", b: "\ufeff2\r\n.\r\n" }, "1 2 3 "],
  [{ a: "include b\n3 .", b: "( x\ny )\n nope" }, 'b:3: undefined word (-13): "nope"'],
  [{ a: '\ninclude "no such"' }, "a:2: no such: no such file"],
  [{ a: "\n: f 1\n2" }, 'a:2: unexpected end of file (-39): the definition of "f" has no ;'],
  [{ a: "\n( 1\n2" }, "a:2: unexpected end of file (-39): this comment has no )"],
  [{ a: "t{ 1 ->" }, "a: unexpected end of file (-39): a test has no }t"],
  [{ a: "\nt{ 1 -> 2 }t 3 ." }, "3 |a:2: test failed: expected ( 2 ), got ( 1 )"],
  [{ a: "include a" }, 'a:1: file I/O exception (-37): includes nest over 16 deep; does "a" include itself?'],
  [{ a: "1 . bye 2 ." }, "1 "],
])("include %j", async ([sources, expected]) =>
  expect(await consoleOf("manual", sources).say("include a")).toBe(expected),
);
