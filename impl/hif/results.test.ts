import { expect, test } from "vitest";
import { fromHex, toHex } from "../../spec/bytes.ts";
import { UsageError } from "../../spec/errors.ts";
import { mishandledBytes } from "../testing/damage.ts";
import { decode, decodeFailure, decodeResults, disassemble, encode, encodeFailure, Op } from "./index.ts";

test.for([
  [{ type: "BadFunction" }, "0002"],
  [{ type: "StackOverflow" }, "0100"],
  [{ type: "EmptyParameter", index: 200 }, "0107c8"],
  [{ type: "AccessOutOfBounds" }, "010b"],
  [{ type: "Invalid" }, "02"],
  [{ type: "FunctionError", code: 0x0102_0304 }, "0304030201"],
])("%j is %s", ([failure, hex]) => {
  expect(toHex(encodeFailure(failure))).toBe(hex);
});

test.for(["", "0003", "010c", "0106", "03010203", "04"])("%j is not a failure", (hex) => {
  expect(() => decodeFailure(fromHex(hex))).toThrow("not a failure");
});

test.for(["000003", "00000002aa", "000001010203", "000000ffffffff0f"])("%s has a damaged second entry", (hex) => {
  expect(() => decodeResults(fromHex(hex))).toThrow("the bytes at offset 2 are not a whole return stack entry");
});

test("what is not an operation is not encoded", () => {
  expect(() => Op.Push(256)).toThrow(UsageError);
  for (const operation of [{ op: "Push" }, { op: "Drop", operand: 2 }, { op: "toString" }, Op.Push, undefined]) {
    expect(() => encode([operation])).toThrow(UsageError);
  }
});

test.for([
  ["decode", decode, "04020601020304010314"],
  ["disassemble", disassemble, "04020601020304010314"],
  ["decodeResults", decodeResults, "0002aabb010100000002"],
  ["decodeFailure", decodeFailure, "010602"],
])("%s reads damaged bytes or clearly refuses them", async ([, read, sample]) => {
  expect(await mishandledBytes(read, [fromHex(sample)], { runs: 200 })).toEqual([]);
});
