import { expect, test } from "vitest";
import { differences } from "./compare.ts";

test("more may be observed than is expected, also inside arrays", () => {
  expect(differences({ a: [{ b: 1 }] }, { a: [{ b: 1, c: 2 }], d: 3 })).toEqual([]);
});

test.for([
  [{ a: 1 }, { a: "1" }, "a"],
  [{ a: null }, {}, "a"],
  [{ a: [] }, { a: {} }, "a"],
  [{ a: [1] }, { a: [1, null] }, "a[1]"],
  [{ a: [{ b: 1 }, 2] }, { a: [{ b: 1 }] }, "a[1]"],
  [{ a: [{ b: 1 }] }, { a: [{ b: 2 }] }, "a[0].b"],
])("%j is not met by %j", ([expected, observed, path]) => {
  expect(differences(expected, observed).map((difference) => difference.path)).toEqual([path]);
});
