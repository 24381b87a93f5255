/** What every checker returns, and `check --format json` prints. docs/check.md describes it. */

/** A protocol request, which `vmspec run` and any adapter take as it is. */
export type Witness<Case = object> = {
  readonly id: string;
  readonly machine: string;
  readonly dialect: string;
  readonly case: Case;
};

/** A checker adds fields of its own, such as an address or the inputs that lead there. */
export type Finding<Case = object> = {
  /** A stable name for this sort of finding, such as `unreachable-code`. */
  readonly kind: string;
  readonly message: string;
  /** The rule of the specification by which the run fails. */
  readonly rule?: string | undefined;
  readonly file?: string | undefined;
  readonly line?: number | undefined;
  /** A run that shows it. A checker gives one only after it has replayed it on the model. */
  readonly witness?: Witness<Case> | undefined;
};

export type Verdict = "holds" | "fails" | "undecided";

export type Results<F extends Finding = Finding> = {
  /** What can go wrong. */
  readonly findings: readonly F[];
  /** What deserves a look, and does not fail the check. */
  readonly warnings: readonly F[];
  /** What was neither shown nor ruled out. Each message names the budget that ran out. */
  readonly undecided: readonly F[];
};

/** A checker puts its figures, such as `maxSteps`, beside these fields. */
export type Report<F extends Finding = Finding> = Results<F> & {
  readonly machine: string;
  readonly dialect: string;
  readonly verdict: Verdict;
};

/** One finding fails the check, whatever else is still open. */
export function reportOf<F extends Finding>(
  machine: string,
  dialect: string,
  { findings = [], warnings = [], undecided = [] }: Partial<Results<F>>,
): Report<F> {
  const verdict = findings.length > 0 ? "fails" : undecided.length > 0 ? "undecided" : "holds";
  return { machine, dialect, verdict, findings, warnings, undecided };
}
