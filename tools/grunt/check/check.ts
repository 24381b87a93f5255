import { decode } from "../../../impl/grunt/decode.ts";
import { analyse } from "../../../impl/grunt/flow/analyse.ts";
import type { Graph } from "../../../impl/grunt/flow/graph.ts";
import { requireInteger, UsageError } from "../../../spec/errors.ts";
import { configure, type Options } from "../../../spec/grunt/options.ts";
import { checkProgram, MAX_FIELD, type Program } from "../../../spec/grunt/program.ts";
import { type Report, reportOf } from "../../check/report.ts";
import { DEFAULT_TIMEOUT_SECONDS, PRECISION, WORK } from "./budget.ts";
import { figuresOf, roughFigures } from "./figures.ts";
import { faultFinding, type GruntFinding, openFinding, type Subject, unreachableCode } from "./findings.ts";
import { bySite, keyOf, type Risk } from "./record.ts";
import { type Attempt, Search } from "./search.ts";
import { largeRoutines } from "./summarise.ts";
import { Terms } from "./terms.ts";
import { Values } from "./values.ts";

/** There are no `switches`, because a witness could not carry them. */
export type CheckOptions = Pick<Options, "limits" | "byteOrder"> & {
  /** The bytes of a table. */
  readonly size: number;
  readonly timeoutSeconds?: number | undefined;
  /** For the findings: the source's name, and the line of each instruction. */
  readonly file?: string | undefined;
  readonly lines?: readonly number[] | undefined;
};

/** The figures are upper bounds, and `null` only for a program that is too large to analyse at all. */
export type GruntReport = Report<GruntFinding> & {
  readonly size: number;
  /** A bigint only beyond `Number.MAX_SAFE_INTEGER`. */
  readonly maxSteps: number | bigint | null;
  /** With return addresses, where they share the stack. */
  readonly maxStack: number | null;
  readonly maxCalls: number | null;
};

/** Settles what it can, and gives the most exact exploration that covers every run, if there is one. */
async function investigate(search: Search, graph: Graph): Promise<Attempt | undefined> {
  let summarised: Attempt | undefined;
  const isLarge = largeRoutines(graph, PRECISION).size > 0;
  if (isLarge) {
    const brief = search.unfold(WORK.brief, false);
    const attempt = brief.complete ? brief : await search.summarise();
    await search.settle(attempt, brief.complete ? 1 : 1 / 2);
    summarised = attempt.complete ? attempt : undefined;
    if (brief.complete || summarised?.risks.every((risk) => search.isSettled(risk))) return summarised;
  }
  const unfolded = search.unfold(WORK.unfolding, isLarge);
  // A site that the summaries cleared needs no second look.
  const suspects = summarised && bySite(summarised.risks);
  await search.settle(unfolded, 1, (key) => suspects?.has(key) ?? true);
  return unfolded.complete ? unfolded : summarised;
}

/** Can any table of `size` bytes make the program end with an error status? */
export async function check(program: Program, settings: CheckOptions): Promise<GruntReport> {
  const { size, limits, byteOrder, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS, file, lines } = settings;
  checkProgram(program);
  requireInteger("the table's size", size, 0, MAX_FIELD);
  if (!(timeoutSeconds > 0 && timeoutSeconds <= 86_400)) throw new UsageError("the timeout must be from 0 to 86400 s");
  const subject: Subject = { program, options: { limits, byteOrder }, file, lines };
  const code = decode(program, configure(program, subject.options));
  const graph = analyse(code, WORK.graph);
  const problem = { code, size, values: new Values(new Terms(), code), precision: PRECISION };
  const search = new Search(program, problem, graph, performance.now() + 1000 * timeoutSeconds);

  const found = graph && (await investigate(search, graph));
  if (!found) search.sample(() => false);
  const hasBranches = graph?.routines.some(({ blocks }) => blocks.some(({ terminator }) => terminator.op === "branch"));
  const figures = found ? await figuresOf(search, found, hasBranches === true) : graph && roughFigures(graph);

  const budget = `the budget of ${timeoutSeconds} s and of memory`;
  const why = search.solverMissing ?? `no table was found, and none ruled out, within ${budget}`;
  const open = [...bySite(found?.risks.filter((risk) => !search.isSettled(risk)) ?? []).values()];
  const tooLarge: GruntFinding = {
    kind: "too-large",
    message: `the program could not be explored within ${budget}`,
    file,
  };
  const replayEnds = performance.now() + 1000 * Math.max(timeoutSeconds, 1);
  const faults = [...search.faults.values()].sort(
    (a, b) => (a.steps ?? Infinity) - (b.steps ?? Infinity) || keyOf(a) - keyOf(b),
  );
  const results = {
    findings: faults.map((fault) => faultFinding(subject, fault, replayEnds)).sort((a, b) => (a.pc ?? 0) - (b.pc ?? 0)),
    warnings: figures ? unreachableCode(subject, figures.reached) : [],
    undecided: found ? open.map(([risk]) => openFinding(subject, risk as Risk, why)) : [tooLarge],
  };
  const steps = figures?.steps ?? null;
  return {
    ...reportOf("grunt", program.dialect, results),
    size,
    maxSteps: steps !== null && steps <= Number.MAX_SAFE_INTEGER ? Number(steps) : steps,
    maxStack: figures?.depth.stack ?? null,
    maxCalls: figures?.depth.calls ?? null,
  };
}
