/**
 * A program cannot read what its functions return, so it has a single path, whatever they answer. Their answers decide
 * only how fast the return stack fills. Following that path with the longest answers therefore covers every run.
 */
import type { Case } from "../../../conformance/hif/case.ts";
import { caseOf, load } from "../../../conformance/hif/convert.ts";
import type { Answer } from "../../../conformance/hif/functions.ts";
import { counted } from "../../../conformance/text-layout.ts";
import { FAILURE_ENTRY_SIZE, successEntrySize } from "../../../impl/hif/results.ts";
import { requireBytes, requireFuel, requireInteger, UsageError } from "../../../spec/errors.ts";
import { DIALECT } from "../../../spec/hif/dialects.ts";
import { MAX_INDEX } from "../../../spec/hif/operation.ts";
import { configure, MAX_SIZE } from "../../../spec/hif/options.ts";
import { type Results, reportOf } from "../../check/report.ts";
import { failing, MAX_ENDLESS_STEPS, neverDone } from "./findings.ts";
import { type Survey, survey, tooLong } from "./text.ts";
import type { CheckOptions, HifFinding, HifReport, Needs } from "./types.ts";
import { type Walk, walk } from "./walk.ts";

export const DEFAULT_BUDGET = 100_000_000;
/** Finding out what a failing program would have needed is a courtesy, and gets less. */
const ROOMY = { stack: 2 ** 10, rstack: 2 ** 20, budget: 10_000_000 } as const;

type Job = {
  readonly text: Uint8Array;
  /** With the protocol's functions, or with no `answers` yet. */
  readonly subject: Case;
  readonly results: CheckOptions["results"];
  readonly budget: number;
  readonly surveyed: Survey;
};
type Analysis = Partial<Results<HifFinding>> & { readonly needs?: Needs | undefined };

/** Any call may fail, and the entry for an error is longer than that for a result of under three bytes. */
const longestAnswer = (bytes: number, { limits }: Case): Answer =>
  bytes <= limits.scratch && successEntrySize(bytes) < FAILURE_ENTRY_SIZE ? "error" : bytes;

function answering({ subject, results, surveyed }: Job, answer: (bytes: number | undefined) => Answer): Case {
  if (results === undefined) return subject;
  return { ...subject, answers: Array.from(results.slice(0, Math.max(-1, ...surveyed.called.keys()) + 1), answer) };
}

function follow(subject: Case, budget: number): Walk {
  const { text, data, options, maxSteps } = load(subject);
  return walk(text, data, options, Math.min(maxSteps, budget));
}

const needsOf = ({ outcome, deepest }: Walk): Needs | undefined =>
  outcome.kind === "halt"
    ? { maxSteps: outcome.steps, maxStack: deepest, maxReturnBytes: outcome.returns.length }
    : undefined;

function needsGivenRoom(subject: Case, budget: number): Needs | undefined {
  const stack = Math.max(subject.limits.stack, ROOMY.stack);
  const rstack = Math.max(subject.limits.rstack, ROOMY.rstack);
  const ops = Math.min(budget, ROOMY.budget);
  return needsOf(follow({ ...subject, limits: { ...subject.limits, stack, rstack, ops } }, ops));
}

const overflowsReturns = ({ outcome }: Walk): boolean =>
  outcome.kind === "fault" && ["ReturnStackOverflow", "DoneStackOverflow"].includes(outcome.failure.type);

function failure(job: Job, longest: Case, path: Walk): Analysis {
  const mayEnd = !path.endless && job.surveyed.last?.operation.op === "Done";
  const needs = mayEnd ? needsGivenRoom(longest, job.budget) : undefined;
  const remarks = path.endless ? ["the loop around it never ends"] : [];
  if (overflowsReturns(path) && longest.answers?.includes("error")) {
    const succeeding = answering(job, (bytes = 0) => bytes);
    const other = follow(succeeding, job.budget);
    if (overflowsReturns(other)) return { needs, findings: [failing(other, job.text, succeeding, remarks)] };
    remarks.push(`this happens when calls fail, as an error takes ${FAILURE_ENTRY_SIZE} bytes`);
  }
  return { needs, findings: [failing(path, job.text, longest, remarks)] };
}

function outOfBudget({ surveyed: { last }, budget }: Job, subject: Case, { outcome: { pc, steps } }: Walk): Analysis {
  if (last?.operation.op === "Done") {
    const message = `the run neither ends nor repeats itself within the budget of ${counted(budget, "operation")}`;
    return { undecided: [{ kind: "budget", message, pc }] };
  }
  const obstacle = last ? "no run gets past this BranchAlways" : "the text has none";
  return { findings: [neverDone(`the run never reaches Done: ${obstacle}`, last?.pc ?? pc, subject, steps)] };
}

/** The run ends well if the functions of unknown size return little. They can return no more than scratch holds. */
function withUnknownSizes(job: Job, path: Walk): Analysis {
  const { results, subject, surveyed } = job;
  const unknown = [...surveyed.called].filter(([index]) => results !== undefined && results[index] === undefined);
  if (unknown.length === 0) return { needs: needsOf(path) };
  const fullest = answering(job, (bytes = subject.limits.scratch) => longestAnswer(bytes, subject));
  const needs = needsOf(follow(fullest, job.budget));
  if (needs) return { needs };
  const undecided = unknown.map(([index, pc]) => ({
    kind: "unknown-result",
    message: `whether the return stack overflows depends on the largest result of function ${index}, which is not given`,
    pc,
  }));
  return { undecided };
}

function analyse(job: Job): Analysis {
  const longest = answering(job, (bytes = 0) => longestAnswer(bytes, job.subject));
  const path = follow(longest, job.budget);
  const { kind, steps, pc } = path.outcome;
  if (kind === "halt") return withUnknownSizes(job, path);
  if (kind !== "out-of-fuel") return failure(job, longest, path);
  if (path.endless) {
    const message = "the run never reaches Done: it comes back to a state that it was in before";
    // A cycle without calls goes on for any number of steps, so its witness can keep the target's own limit.
    const { ops } = longest.limits;
    const keepsLimit = steps < job.budget && ops <= MAX_ENDLESS_STEPS;
    return { findings: [neverDone(message, pc, longest, keepsLimit ? ops : steps)] };
  }
  return steps === longest.limits.ops ? failure(job, longest, path) : outOfBudget(job, longest, path);
}

function checkedResults(results: CheckOptions["results"]): CheckOptions["results"] {
  if (results === undefined) return undefined;
  if (!Array.isArray(results)) throw new UsageError("results must be an array of sizes, by function");
  const size = (bytes: number | undefined): number | undefined =>
    bytes === undefined ? bytes : requireInteger("the size of a result", bytes, 0, Number.MAX_SAFE_INTEGER);
  return Array.from(results.slice(0, MAX_INDEX + 1), size);
}

/** Will the text fit, and will every run of it reach `Done`? */
export function check(text: Uint8Array, options: CheckOptions = {}): HifReport {
  const { limits, overflow, data = new Uint8Array(0), maxSteps = Infinity, budget = DEFAULT_BUDGET } = options;
  requireInteger("the length of the text", requireBytes("the text", text).length, 0, MAX_SIZE);
  const ops = Math.min(requireFuel(maxSteps), Number.MAX_SAFE_INTEGER);
  const room = (name: "text" | "data"): number =>
    requireInteger(`the ${name} limit`, limits?.[name] ?? Number.MAX_SAFE_INTEGER, 0, Number.MAX_SAFE_INTEGER);
  const job = {
    text,
    subject: caseOf(text, { ...configure({ limits, overflow }).limits, ops }, requireBytes("the data", data), overflow),
    results: checkedResults(options.results),
    budget: requireInteger("the budget", budget, 0, Number.MAX_SAFE_INTEGER),
    surveyed: survey(text),
  };
  const sizes = [...tooLong("text", text.length, room("text")), ...tooLong("data", data.length, room("data"))];
  const { findings = [], undecided, needs } = analyse(job);
  const warnings = job.surveyed.warnings.filter(
    ({ kind, pc }) => kind !== "label-not-yet-bound" || !findings.some((finding) => finding.pc === pc),
  );
  const report = reportOf("hif", DIALECT, { findings: [...sizes, ...findings], warnings, undecided });
  return { ...report, textBytes: text.length, ...needs };
}
