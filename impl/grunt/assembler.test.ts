import { expect, test } from "vitest";
import { assemble } from "./assembler.ts";
import { formatInstruction } from "./disassembler.ts";

const listing = (source, options) => assemble(source, options).instructions.map(formatInstruction).join(", ");

test("labels and FLUSH operands follow the dialect", () => {
  const source = "PUSHB true\nJMPIF end\nCALL end\nend: FLUSH 2, 10";
  expect(listing(source)).toBe("PUSHB true, JMPIF 3, CALL 3, PUSHN 2, PUSHN 10, FLUSH");
  expect(listing(`.dialect v-spells\n${source}`)).toBe("PUSHB true, JMPIF 2, CALL 3, PUSHN 10, PUSHN 2, FLUSH");
});

test("constants are expressions, and may come from outside", () => {
  const source = "SIZE = 2 + BASE * 3\nPUSHN (SIZE << 4) | 0b1\nPUSHN 'A'\nPUSHN 010";
  expect(listing(source, { defines: { BASE: "0x10" } })).toBe("PUSHN 801, PUSHN 65, PUSHN 10");
});

test("equal strings share an index, and comment marks in them are text", () => {
  const source = 'HI = "a; #b // \\"c\\"\\n"\nPUSHS "x" ; note\nPUSHS HI\nPUSHS "x"';
  expect(assemble(source).strings).toEqual(['a; #b // "c"\n', "x"]);
  expect(listing(source)).toBe("PUSHS 1, PUSHS 0, PUSHS 1");
});

test("source reads the same however it was saved", () => {
  const clean = assemble('start:\n  PUSHS "ok"\n  OUTPUT\n');
  const messy = '\ufeff\r\nstart:\tpushs\t"ok" # é\r\n\r\n\toutput';
  const utf16 = Buffer.from(messy, "utf16le");
  for (const saved of [messy, Buffer.from(messy), utf16, utf16.subarray(2), Buffer.from(utf16).swap16()]) {
    expect(assemble(saved)).toEqual(clean);
  }
});

test.for([
  ["ADD\nPUSH 1", 'line 2: "PUSH" is not an instruction'],
  ["ADD 1", "ADD takes no operand"],
  ["POP", "POP needs an operand"],
  ["POP 65536", "a count must be from 0 to 65535"],
  ["PUSHN -1", "a number must be from 0 to 4294967295"],
  ["PUSHN 1 2", 'unexpected "2"'],
  ["PUSHN 1 / 0", "division by zero"],
  [`PUSHN ${"(".repeat(9999)}`, "nested too deeply"],
  ["PUSHB 1", "expected true or false"],
  ["CALL nowhere", '"nowhere" is not defined'],
  ["a:\na:", 'line 2: "a" is already defined'],
  ['PUSHS "open', "a string is not closed"],
  ['PUSHS "é"', "must be ASCII"],
  ["FLUSH 1", "a type and an id"],
  [".dialect v-spells\nback: ADD\nJMPIF back", "line 3: v-spells cannot express a backward jump"],
  [".dialect v-spells\n.dialect manual", "this source is manual, not v-spells"],
  [Uint8Array.of(0x0a, 0x41, 0xe9), "line 2: this is not UTF-8"],
])("refuses bad source %#", ([source, message]) => {
  expect(() => assemble(source)).toThrow(message);
});
