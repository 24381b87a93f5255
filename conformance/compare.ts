/** `observed` is `undefined` where the field or element is missing, and `expected` where there is one too many. */
export type Difference = { readonly path: string; readonly expected: unknown; readonly observed: unknown };

const MAX_DEPTH = 64;

const isObject = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function compare(expected: unknown, observed: unknown, path: string, depth: number): Difference[] {
  if (depth < MAX_DEPTH && Array.isArray(expected) && Array.isArray(observed)) {
    const length = Math.max(expected.length, observed.length);
    return Array.from({ length }, (_, i) => compare(expected[i], observed[i], `${path}[${i}]`, depth + 1)).flat();
  }
  if (depth < MAX_DEPTH && isObject(expected) && isObject(observed)) {
    return Object.entries(expected).flatMap(([key, value]) => {
      const found = Object.hasOwn(observed, key) ? observed[key] : undefined;
      return compare(value, found, path === "" ? key : `${path}.${key}`, depth + 1);
    });
  }
  return expected === observed ? [] : [{ path, expected, observed }];
}

/** Every field of `expected` must be observed with an equal value. Objects may hold more; arrays may not. */
export const differences = (expected: object, observed: object): Difference[] => compare(expected, observed, "", 0);
