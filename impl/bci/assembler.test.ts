import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../spec/errors.ts";
import {
  assemble,
  decode,
  disassemble,
  encode,
  manualCommands,
  prepare,
  readAssembly,
  readBlob,
  writeBlob,
} from "./index.ts";

const lines = (source) => source.replaceAll("|", "\n");
const words = (source, options) =>
  Array.from(assemble(lines(source), options).code, (word) => word.toString(16).padStart(4, "0")).join(" ");

function stackAfter(program, stack = []) {
  const call = manualCommands.execute(0, { stack });
  return call.parse(prepare(program).run([call.command]).responses[0]).value.stack;
}

test.for([
  ["dup + drop", "945b"],
  ["dup | + | swap", "9450 b000"],
  ["swap swap swap", "b180 b000"],
  ["dup | w: dup", "9400 9400"],
  ["dup + ret drop", "d450 9600"],
  ["r> drop ret", "9eb0 c000"],
  ["1 ret", "4001 c000"],
  ["{ 2* unext } { } {RET Dup}", "9280 8000 d400"],
  ["8191 8192 -1 ';' ; comment", "5fff 6001 4000 4000 8200 403b"],
  ["N = 3 | lit N << 22 \\ comment", "6003 6000 4000"],
  ["w: if v # comment | bran w // comment | v: next v", "6802 6bff 6e00"],
  ["call -5 | jump 0x2000", "607f 61ff 1ffb 6001 2000"],
  ["emit x@ | api 17 | dup-api 1 | api-2drop 511 | zoo 0x181", "7c05 6304 7811 7a01 7fff 6381"],
  [".org 2 | w: .word w, 0xffff", "ffff ffff 0002 ffff"],
])("%s", ([source, expected]) => expect(words(source)).toBe(expected));

test("every 16 bits decode to an instruction that encodes to them", () => {
  expect(Array.from({ length: 0x10000 }, (_, word) => word).filter((word) => encode(decode(word)) !== word)).toEqual(
    [],
  );
});

test("any literal is pushed whole, and the carry, A and what lies below stay", () => {
  const edges = [13, 22, 29, 30, 31].flatMap((bit) => [2 ** bit - 1, 2 ** bit, 2 ** bit + 1]).flatMap((n) => [n, ~n]);
  const survives = (value, carry) => {
    const program = assemble(`a! 2/ \n lit ${value} \n cy a ret`);
    expect(stackAfter(program, [6 + carry, 9])).toEqual([3, value >>> 0, carry, 9]);
  };
  const cells = fc.noBias(fc.integer({ min: 0, max: 2 ** 32 - 1 }));
  fc.assert(fc.property(cells, fc.nat(1), survives), {
    examples: edges.map((value, i) => [value, (i >> 1) & 1]),
    numRuns: 120,
  });
});

test("branches reach any distance, and labels any address", () => {
  const source = "3 >r | w: 1 + | bran v | u: next w | dup | if w | lit v | ret | .org 0x3000 | v: -if u";
  expect(stackAfter(assemble(lines(source)), [0])).toEqual([3, 0x3000]);
});

test("branches that each push the next out of reach settle, and still work", () => {
  const chain = Array.from({ length: 30 }, (_, i) => `1 | if t${i} | ${"{ } ".repeat(3)}`).join("|");
  const landing = Array.from({ length: 30 }, (_, i) => `t${i}: ${"{ } ".repeat(i < 29 ? 5 : 9)}`).join("|");
  expect(stackAfter(assemble(lines(`${chain} | ${"{ } ".repeat(105)} | ${landing} | end: 7 ret`)))).toEqual([7]);
});

test("for flash, the last 48 bytes of each page stay free, and the program means the same", () => {
  for (let shift = 0; shift < 16; shift++) {
    const body = Array.from({ length: 70 }, (_, i) => `0x40000001 + | pfx 1 | dup drop | 2 + | bran w${i} | w${i}:`);
    const program = assemble(lines(`${"{ } ".repeat(shift)} | ${body.join("|")} ret`), { flash: true });
    expect(program.code.length).toBeGreaterThan(1024);
    expect(program.code.every((word, address) => address % 512 < 488 || word === 0xffff)).toBe(true);
    expect(stackAfter(program, [0])).toEqual([(70 * (0x40000001 + 0x2002)) % 2 ** 32]);
  }
});

test("text memory takes cells, strings and labels, and makes the source ok", () => {
  const { program, labels, lines: lineOf } = readAssembly(lines('w: lit t | s: .text "é;", -1 | t: .text w + 1'));
  expect([program.dialect, [...labels], [...lineOf]]).toEqual([
    "ok",
    [
      ["w", 0],
      ["s", 0xc000],
      ["t", 0xc003],
    ],
    [
      [0, 1],
      [1, 1],
    ],
  ]);
  expect([...program.text]).toEqual([0xe9, 0, 0, 0, 0x3b, 0, 0, 0, 255, 255, 255, 255, 1, 0, 0, 0]);
  expect(readBlob(writeBlob(program, 7))).toEqual({ ...program, revision: 7 });
});

test("a file from Windows reads the same", () => {
  const source = "\ufeff.DIALECT OK\r\n\r\nmain:\tDUP\t+ ; twice\r\n\tCALL main";
  expect(assemble(Buffer.from(source, "utf16le"))).toEqual({ dialect: "ok", code: Uint16Array.of(0x9450, 0) });
});

test("any code, disassembled, assembles to itself", () => {
  const piece = fc.oneof(
    fc.nat(0xffff).map((word) => [word]),
    fc.tuple(fc.constantFrom(0, 0x2000, 0x4000, 0x6000, 0x6800, 0x6bf0), fc.nat(15)).map(([op, low]) => [op + low]),
    fc.constantFrom([0x607f, 0x61ff], [0x61ff, 0x6000], Array(5).fill(0xffff)),
  );
  const same = (pieces, dialect) => {
    const program = { dialect, code: Uint16Array.from(pieces.flat()) };
    expect(assemble(disassemble(program))).toEqual(program);
  };
  fc.assert(fc.property(fc.array(piece, { maxLength: 20, size: "max" }), fc.constantFrom("manual", "ok"), same));
});

test.for([
  ["dup | dpu", 'line 2: unknown instruction "dpu"'],
  ["dup + ;", 'write "ret" to return'],
  ["2* unext", "write its instruction out"],
  ["{ dup dup swap }", "swap does not fit the last slot"],
  ["{ dup dup dup dup }", "only three slots"],
  ["{ dup", 'a "}" is missing'],
  ["| call nowhere", 'line 2: "nowhere" is not defined'],
  ["w: | w:", 'line 2: "w" is already defined'],
  ["w: | N = w", "cannot be used in a constant"],
  ["lit 1 << 32", "must be from -2147483648 to 4294967295"],
  ["ax 512", "must be from 0 to 511"],
  ["lit", "a value is missing"],
  ["1 2 | .org 1", "line 2: the address of .org must be from 2"],
  [".org 0x3fff | 1 2", "longer than 16384 instructions"],
  [".dialect manual | .text 1", "line 2: manual has no text memory"],
  [".dialect ok", "this source is ok, not manual", { dialect: "manual" }],
  [".org 488", "last 48 bytes", { flash: true }],
])("%s is refused", ([source, message, options]) => {
  expect(() => assemble(lines(source), options)).toThrow(InputError);
  expect(() => assemble(lines(source), options)).toThrow(message);
});
