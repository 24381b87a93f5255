import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readTable, tableFormatOf } from "./table.ts";

const tbl = Uint8Array.from(readFileSync("examples/grunt/good.tbl"));
const text = (content) => new TextEncoder().encode(content);
const read = (name, bytes) => [...readTable(bytes, tableFormatOf(name, bytes))];

test("reads each format by its name", () => {
  expect(read("a.TBL", tbl)).toEqual([...tbl.subarray(116)]);
  expect(read("a.hex", text("\ufeff0x1, 0xFF # note\r\n0a0b"))).toEqual([1, 255, 10, 11]);
  expect(read("a.bin", Uint8Array.of(0, 1))).toEqual([0, 1]);
});

test.for([
  ["a.tbl", tbl.subarray(0, 50), "truncated cFS table file: 50 bytes"],
  ["a.tbl", tbl.subarray(0, 147), "promises 32 bytes of table, and 31 follow"],
  ["a.tbl", Uint8Array.of(...tbl, 0), "overlong"],
  ["a.tbl", tbl.subarray(116), "not a cFS table file"],
  ["a.tbl", tbl.with(7, 4), "subtype 4, not a table"],
  ["a.tbl", tbl.with(71, 8), "partial load from offset 8"],
  ["a.bin", tbl, "mislabelled: the name says raw, but it holds a cFS table file"],
  ["a.bin", text("01 02 03 04\n"), "it holds hex text"],
  ["a.hex", text("01\n020"), 'line 2: "020" has an odd number of digits'],
  ["a.hex", text("0g"), '"0g" is not hex'],
])("names what is wrong with bad table %#", ([name, bytes, message]) => {
  expect(() => read(name, bytes)).toThrow(message);
});
