import fc from "fast-check";
import { expect, test } from "vitest";
import { cases } from "../../conformance/hif/generators.ts";
import {
  assemble,
  decode,
  decodeFailure,
  decodeResults,
  disassemble,
  encode,
  encodeFailure,
  encodeResults,
} from "../../impl/hif/index.ts";
import { fetch, start } from "../../model/hif/index.ts";
import { fromHex } from "../../spec/bytes.ts";
import { MNEMONICS, maxOperand, operationOf } from "../../spec/hif/operation.ts";
import { FAULTS, ILLEGAL_OPS, isIndexedFault } from "../../spec/hif/outcome.ts";

const word = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const operations = fc.array(
  fc.tuple(fc.constantFrom(...MNEMONICS), word).map(([op, n]) => operationOf(op, n % (maxOperand(op) + 1))),
);
const texts = fc.oneof(
  fc.uint8Array(),
  fc
    .array(fc.oneof(fc.nat(23), fc.constantFrom(0, 0x80, 0x94)), { size: "medium" })
    .map((bytes) => Uint8Array.from(bytes)),
  cases().map(({ text }) => fromHex(text)),
);

/** The operations that the model finds, and the offset at which it finds no more. */
function onModel(text) {
  const found = [];
  for (let state = start(text); ; ) {
    const { operation, after } = fetch(state);
    if (operation === undefined) return { found, end: state.pc };
    found.push(operation);
    state = { ...state, pc: after };
  }
}

test("decoding inverts the encoding of operations, in the library and in the model", () => {
  const inverts = (program) => {
    expect(decode(encode(program))).toEqual(program);
    expect(onModel(encode(program)).found).toEqual(program);
  };
  fc.assert(fc.property(operations, inverts));
});

test("any byte string decodes, or is Invalid where the model says so", () => {
  const decides = (text) => {
    const { found, end } = onModel(text);
    if (end === text.length) expect(decode(text)).toEqual(found);
    else expect(() => decode(text)).toThrow(`Invalid: the bytes at offset ${end} `);
  };
  fc.assert(fc.property(texts, decides));
});

test("the disassembly of any byte string assembles to it", () => {
  fc.assert(fc.property(texts, (text) => void expect(assemble(disassemble(text))).toEqual(text)));
});

test("decoding inverts the encoding of a return stack, whatever follows Done", () => {
  const entry = fc.oneof(
    fc.record({ type: fc.constant("Success"), bytes: fc.uint8Array({ maxLength: 140, size: "max" }) }),
    fc.record({ type: fc.constant("Failure"), code: word }),
  );
  const inverts = (entries, junk) => {
    const results = [...entries, { type: "Done" }];
    expect(decodeResults(Uint8Array.from([...encodeResults(results), ...junk]))).toEqual(results);
  };
  fc.assert(fc.property(fc.array(entry, { maxLength: 3 }), fc.uint8Array(), inverts));
});

test("decoding inverts the encoding of every failure", () => {
  const named = ["Invalid", ...ILLEGAL_OPS, ...FAULTS].map((type) =>
    isIndexedFault(type) ? { type, index: 200 } : { type },
  );
  for (const failure of [...named, { type: "FunctionError", code: 0xfedc_ba98 }]) {
    expect(decodeFailure(encodeFailure(failure))).toEqual(failure);
  }
});
