import { expect, test } from "vitest";
import { InputError } from "../../spec/errors.ts";
import { mishandledBytes, mishandledTexts } from "./damage.ts";

const refusing = (message) => (text) => {
  if (text !== "[1, 2]") throw new InputError(message(text));
};

test("a reader that refuses clearly is not reported", async () => {
  expect(
    await mishandledTexts(
      refusing(() => "no"),
      ["[1, 2]"],
    ),
  ).toEqual([]);
});

test.for([
  ["lets another error out", JSON.parse, "it threw SyntaxError"],
  ["quotes its whole input", refusing((text) => `no: ${text}`), "not clear"],
])("a reader that %s is reported", async ([, read, problem]) => {
  expect((await mishandledTexts(read, ["[1, 2]"]))[0].problem).toContain(problem);
});

test("a reader of bytes that trusts a length is reported", async () => {
  const read = (bytes) => new DataView(bytes.buffer).getUint8(bytes[0]);
  expect((await mishandledBytes(read, [Uint8Array.of(1, 0xff)]))[0].problem).toContain("RangeError");
});
