import { expect, test } from "vitest";
import { toHex } from "../../spec/bytes.ts";
import { mishandledTexts } from "../testing/damage.ts";
import { assemble, disassemble } from "./index.ts";

const hex = (source, options) => toHex(assemble(source.replaceAll("|", "\n"), options));

test.for([
  [
    "operands are fixed-width and little-endian",
    "Push 200 | Push16 0x102 | Push32 0x1020304 | Done",
    "04c8050201060403020114",
  ],
  ["case, comments and constants", "N = 2 * 3 ; six | pUSH N + 1 # seven | DROPN 'a' // letter", "04070361"],
  [
    "named labels avoid numbered ones",
    "a: Label 0 | b: | Label 2 | BranchAlways b | Label a",
    "000100000003000213030001",
  ],
  ["Rust's debug output", "Label(Target(1)), | Push(3), | Call(TargetFunction(2)), | Done,", "00010403010214"],
  ["raw bytes and padding", ".bytes 0x94, 0 | .zeros 3", "9400000000"],
])("%s", ([, source, expected]) => {
  expect(hex(source)).toBe(expected);
});

test("functions have names, unless the source takes them", () => {
  const functions = ["read", "write", "", "read", "__proto__"];
  expect(hex("write = 9 | Call read | Call write | Call __proto__", { functions })).toBe("010001090104");
  expect(hex("Push N", { defines: { N: "1 << 3" } })).toBe("0408");
});

test.for([
  ["Done | Push 256", "line 2: the operand of Push must be from 0 to 255, not 256"],
  ["Push", "line 1: Push needs an operand"],
  ["Drop 2", "line 1: Drop takes no operand"],
  ["constructor", 'line 1: "constructor" is not an operation'],
  ["BranchAlways top", 'line 1: "top" is not defined'],
  ["a: | a:", 'line 2: "a" is already defined'],
  [".org 4", 'line 1: ".org" is not a directive'],
  [".zeros 1 << 24 | Done", "line 2: the text is larger than the limit of 16 MiB"],
  [Array.from({ length: 257 }, (_, n) => `l${n}:`).join("|"), "line 257: a program can have at most 256 labels"],
])("a mistake is named with its line (%#)", ([source, message]) => {
  expect(() => hex(source)).toThrow(message);
});

test("a dump of a whole text buffer shows its padding as one line", () => {
  const buffer = new Uint8Array(2048);
  buffer.set(assemble("Label 0\nPush32 0\nDone"));
  const lines = disassemble(buffer).trimEnd().split("\n");
  expect(lines.map((line) => line.split(";")[0].trim())).toEqual(["Label 0", "Push32 0", "Done", ".zeros 2040"]);
});

test("damaged source is read or clearly refused", async () => {
  const sample =
    "N = 3\ntop: Push N + 1\n  Call(TargetFunction(1)),\n  BranchEqualTo top\nLabel 2\n.bytes 1, 2\n.zeros 4\n";
  expect(await mishandledTexts(assemble, [sample])).toEqual([]);
});
