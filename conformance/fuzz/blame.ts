/**
 * Which rule is at fault? A failing case also applies rules that only set the scene or show the result. So suppose that
 * each rule spoils a case with some chance of its own, and fit those chances to all the cases, failing and passing.
 * A rule that is also common in passing cases, or missing from similar failures, ends near zero.
 */
import type { Trial } from "./trial.ts";

const ROUNDS = 40;
/** How many failures the fit looks at, besides the shrunk ones. */
const MAX_EVIDENCE = 1000;
/** A rule that only shrinking brought in, such as running off the end, is seldom the cause. */
const NEWCOMER_WEIGHT = 0.02;
/** A rule that shrinking took out may still be the cause, if the same mistake now shows under another rule. */
const DROPPED_WEIGHT = 0.1;

/** The rules of a generated case that failed, and what it shrank to, if it was shrunk. */
export type Failure = { readonly rules: readonly string[]; readonly shrunk?: Trial };
export type Cause = { readonly rule: string; readonly example: Trial; readonly count: number };

/** The rules that may have caused one failure, each with a weight. */
type Suspects = ReadonlyMap<string, number>;
type Chances = ReadonlyMap<string, number>;

const suspectsOf = ({ rules, shrunk }: Failure): Suspects =>
  new Map((shrunk?.rules ?? rules).map((rule) => [rule, rules.includes(rule) ? 1 : NEWCOMER_WEIGHT]));

/** By expectation and maximisation. */
function fit(failures: readonly Suspects[], uses: ReadonlyMap<string, number>): Chances {
  let chances = new Map(failures.flatMap((suspects) => [...suspects.keys()]).map((rule) => [rule, 1]));
  for (let round = 0; round < ROUNDS; round++) {
    const next = new Map<string, number>();
    for (const suspects of failures) {
      let total = 0;
      for (const [rule, weight] of suspects) total += weight * (chances.get(rule) ?? 0);
      for (const [rule, weight] of suspects) {
        const share = (weight * (chances.get(rule) ?? 0)) / total;
        next.set(rule, (next.get(rule) ?? 0) + share / ((uses.get(rule) ?? 0) + 1));
      }
    }
    chances = next;
  }
  return chances;
}

/** Of equally likely rules, the one applied last. */
function likeliest(suspects: Suspects, chances: Chances, among?: ReadonlySet<string>): string | undefined {
  let [best, most]: [string | undefined, number] = [undefined, 0];
  for (const [rule, weight] of suspects) {
    const chance = weight * (chances.get(rule) ?? 0);
    if (chance >= most && (among?.has(rule) ?? true)) [best, most] = [rule, chance];
  }
  return best;
}

const sizeOf = ({ request }: Trial): number => JSON.stringify(request.case).length;

/** As few rules as account for the failures. `uses` counts all the cases that applied each rule. */
export function causesOf(failures: readonly Failure[], uses: ReadonlyMap<string, number>): Cause[] {
  const all = failures.map((failure) => ({ ...failure, suspects: suspectsOf(failure) }));
  const evidence = all.filter(({ shrunk }, index) => shrunk !== undefined || index < MAX_EVIDENCE);
  const chances = fit(
    evidence.map(
      ({ rules, suspects }) => new Map([...rules.map((rule) => [rule, DROPPED_WEIGHT] as const), ...suspects]),
    ),
    uses,
  );
  const blamed = new Set(all.flatMap(({ shrunk, suspects }) => (shrunk && likeliest(suspects, chances)) ?? []));
  const failuresOf = (rule: string): typeof all =>
    all.filter(({ suspects }) => likeliest(suspects, chances, blamed) === rule);

  // A rule that never fails without a more frequent culprit only shows that one's mistake.
  const sizes = new Map([...blamed].map((rule) => [rule, failuresOf(rule).length]));
  const smallestFirst = [...blamed].sort((a, b) => (sizes.get(a) ?? 0) - (sizes.get(b) ?? 0));
  for (const [index, rule] of smallestFirst.entries()) {
    const larger = smallestFirst.slice(index + 1);
    if (failuresOf(rule).every(({ suspects }) => larger.some((other) => suspects.has(other)))) blamed.delete(rule);
  }

  const causes = [...blamed].flatMap((rule) => {
    const members = failuresOf(rule);
    const [example] = members.flatMap(({ shrunk }) => shrunk ?? []).sort((a, b) => sizeOf(a) - sizeOf(b));
    return example ? [{ rule, example, count: members.length }] : [];
  });
  // Failures that were not shrunk, and apply no blamed rule, most likely belong with the most frequent cause.
  const [largest] = causes.sort((a, b) => b.count - a.count);
  if (largest) largest.count += failures.length - causes.reduce((sum, { count }) => sum + count, 0);
  return causes;
}
