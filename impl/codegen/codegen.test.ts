import { expect, test, vi } from "vitest";
import { UsageError } from "../../spec/errors.ts";
import { joined, js } from "./fragment.ts";
import { instantiate, MAX_SOURCE_LENGTH } from "./instantiate.ts";
import { Tiering } from "./tiering.ts";

test("fragments and integers make a function, and text reaches it through env", () => {
  const terms = [1, 2].map((n) => js`v${n}`);
  const body = js`${[js`const v1 = 5 -${-2};`, js`const v2 = env.text;`]} return [${joined(terms)}];`;
  expect(instantiate(body, { text: "*/ }" })).toEqual([7, "*/ }"]);
});

test.for([["1"], [["1"]], [0.5], [NaN], [true], [undefined], [{ length: 1, toString: () => "1" }]])(
  "%j cannot enter source",
  ([part]) => {
    expect(() => js`${part}`).toThrow(TypeError);
    expect(() => joined([part])).toThrow(TypeError);
  },
);

test("a string cannot pose as a template", () => {
  expect(() => js(["1"])).toThrow(TypeError);
});

test("source that is too long or too deep is left to the interpreter, and a mistake in it is not hidden", () => {
  const times = (count, fragment) => Array(count).fill(fragment);
  expect(instantiate(js`${times(MAX_SOURCE_LENGTH / 16, js`/* padding it */`)} return 1;`, {})).toBeUndefined();
  expect(instantiate(js`${times(100_000, js`{`)} return 1; ${times(100_000, js`}`)}`, {})).toBeUndefined();
  expect(() => instantiate(js`return (`, {})).toThrow(SyntaxError);
});

test.for([
  ["auto", [undefined, undefined, "code", "code"], 1],
  ["interpreter", [undefined, undefined, undefined, undefined], 0],
  ["compiled", ["code", "code", "code", "code"], 1],
])("the tier %s compiles when it should, and once", ([tier, expected, calls]) => {
  const compile = vi.fn(() => "code");
  const tiering = new Tiering(tier, 10, compile);
  const seen = [0, 9, 1, 100].map((steps) => {
    tiering.spend(steps);
    return tiering.compiled;
  });
  expect([seen, compile.mock.calls.length]).toEqual([expected, calls]);
});

test("an unknown tier is a misuse", () => {
  expect(() => new Tiering("jit", 1, () => 1)).toThrow(UsageError);
});
