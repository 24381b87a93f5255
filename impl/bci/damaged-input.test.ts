/** Whatever a reader is given, it gives a result or an `InputError`. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { mishandledBytes, mishandledTexts } from "../testing/damage.ts";
import * as bci from "./index.ts";

const file = (path) => Uint8Array.from(readFileSync(new URL(path, import.meta.url)));
const KEY = bci.readKey(file("fixtures/test.key"));
const FLASH = file("fixtures/flash-v1.bin");
const SIEVE = new TextDecoder().decode(file("../../examples/bci/sieve.bci"));
const BLOB = bci.writeBlob(bci.assemble("1 2 3 \n .text 4"));
const bootImage = (bytes) => bci.boot(new bci.BlockStore(bci.readFlashImage(bytes), KEY));

const SMALL = ".dialect ok\nN = 1 << 31\nw: { 2* unext } 'a' pfx 1\nlit N + w\n.org 300\nif w\n.text \"a\\n\", w";

test("damaged assembly is refused clearly, for code memory and for flash", async () => {
  expect(await mishandledTexts(bci.assemble, [SMALL, SMALL, SIEVE], { runs: 200 })).toEqual([]);
  expect(await mishandledTexts((text) => bci.assemble(text, { flash: true }), [SIEVE], { runs: 50 })).toEqual([]);
});

test.for([
  ["a code image", BLOB.subarray(16), (bytes) => bci.disassemble(bci.readCodeImage(bytes))],
  ["a blob", BLOB, (bytes) => bci.disassemble(bci.readBlob(bytes))],
  ["a flash image", FLASH, bootImage],
  ["a key", file("fixtures/test.key"), bci.readKey],
  ["a response of manual", [65, 0xfa, 1, 0, 0xfe, 10, 0, 1, 0, 0, 0, 7, 0xfe], bci.manualCommands.execute(0).parse],
  ["a response of ok", [0xfc, 3, 65, 0xfc, 0, ...Array(14).fill(0)], bci.okCommands.execute(1).parse],
])("damage to %s is refused clearly", async ([, sample, read]) => {
  expect(await mishandledBytes(read, [Uint8Array.from(sample)], { runs: 150 })).toEqual([]);
});

test.for([
  ["another version", FLASH.with(11, 2), "has version 2"],
  ["a cut file", FLASH.subarray(0, 1040), "should hold 2048 bytes, but holds 1024"],
  ["a cut file with a header to match", FLASH.subarray(0, 1040).with(14, 4), "block 1 is refused"],
  ["a huge size", FLASH.with(12, 0x7f), "limit of 16 MiB"],
])("a flash image with %s is refused", ([, bytes, message]) => expect(() => bootImage(bytes)).toThrow(message));

test("a cut blob is refused, and an error does not quote a key", () => {
  expect(() => bci.readBlob(BLOB.subarray(0, -1))).toThrow("cut short");
  expect(() => bci.readKey("00secret")).toThrow(/^line 1: a key is 32 bytes in hex(?!.*secret)/u);
});
