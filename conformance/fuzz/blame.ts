/**
 * Which rule is at fault? A failing case also applies rules that only set the scene or show the result. So suppose that
 * each rule spoils a case with some chance of its own, and fit those chances to all the cases, failing and passing.
 * A rule that is also common in passing cases, or missing from similar failures, ends near zero.
 */
const ROUNDS = 40;

export type Suspicion = ReadonlyMap<string, number>;

/** `uses` counts all the cases that applied each rule. The fit is by expectation and maximisation. */
export function suspicion(failures: readonly (readonly string[])[], uses: ReadonlyMap<string, number>): Suspicion {
  let chances = new Map(failures.flat().map((rule) => [rule, 1]));
  for (let round = 0; round < ROUNDS; round++) {
    const next = new Map<string, number>();
    for (const rules of failures) {
      const total = rules.reduce((sum, rule) => sum + (chances.get(rule) ?? 0), 0);
      for (const rule of rules) {
        const share = (chances.get(rule) ?? 0) / total;
        next.set(rule, (next.get(rule) ?? 0) + share / ((uses.get(rule) ?? 0) + 1));
      }
    }
    chances = next;
  }
  return chances;
}

/** Of equally suspect rules, the one applied last. */
export const mostSuspect = (rules: readonly string[], chances: Suspicion): string | undefined =>
  rules.toSorted((a, b) => (chances.get(a) ?? 0) - (chances.get(b) ?? 0)).at(-1);
