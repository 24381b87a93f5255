import { type AppSource, type ReadOptions, readApp } from "../../../impl/vise/app/read-app.ts";
import type { Files } from "../../../impl/vise/app/texts.ts";
import { start } from "../../../model/vise/index.ts";
import { requireInteger } from "../../../spec/errors.ts";
import { HOOK_SYMBOL } from "../../../spec/vise/app.ts";
import { type Config, configure } from "../../../spec/vise/options.ts";
import { reportOf } from "../../check/report.ts";
import { alphabetWarnings } from "./alphabet.ts";
import { lint } from "./lint.ts";
import { Listing, placeOf } from "./listing.ts";
import { suspectDeadEntries, suspectFault, suspectLoops } from "./routes.ts";
import { Screens } from "./screens.ts";
import { type Suspect, Suspects } from "./suspects.ts";
import type { CheckOptions, ViseFinding, ViseReport } from "./types.ts";
import { type Gap, Walk } from "./walk.ts";
import { inputsIn, replay } from "./witness.ts";

const DEFAULT_BUDGET = 10_000;

const GAPS: Readonly<Record<Gap["reason"], string>> = {
  budget: "the budget of states ran out before the whole app was explored",
  pending: "code that is left over at this move piles up without end, and was not followed further",
  croak: "moving up after a CROAK has emptied the cache was followed on one path only",
};

/** A suspect is a finding if a witness shows it. One that no replay got to may still be real, so it stays open. */
function judge(
  source: AppSource,
  config: Config,
  { certain, attempts }: Suspect,
): { finding: ViseFinding; isOpen: boolean } {
  let isBlocked: boolean | undefined;
  for (const attempt of attempts) {
    const replayed = replay(source.app, config, attempt);
    isBlocked ??= replayed.is === "blocked";
    if (replayed.is === "shown") return { finding: { ...replayed.finding, ...certain }, isOpen: false };
  }
  const [first] = attempts;
  if (certain || first === undefined) return { finding: certain as ViseFinding, isOpen: false };
  const reason = isBlocked ? "another fault comes first" : "no replay got there";
  const message = `${first.finding.message} (not shown: ${reason})`;
  return { finding: { ...first.finding, message, inputs: inputsIn(first.trail) }, isOpen: true };
}

/** What is wrong whatever the functions do comes first. */
// biome-ignore format: a table
const KINDS: readonly string[] = [
  "bad-code", "missing-node", "bad-template", "duplicate-selector", "no-route", "screen-size", "unreachable-node",
  "orphaned-symbol", "page-size", "endless-loop", "missing-template", "unmapped-symbol", "out-of-scope", "loaded-twice",
  "two-sinks", "fault", "long-input", "gsm-alphabet",
];

const inOrder = (findings: readonly ViseFinding[]): ViseFinding[] =>
  findings.toSorted(
    (a, b) =>
      KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) ||
      (a.file ?? "").localeCompare(b.file ?? "", "en") ||
      (a.line ?? 0) - (b.line ?? 0),
  );

export function checkSource(source: AppSource, options: CheckOptions = {}): ViseReport {
  const { app } = source;
  const { hook = false, rowSize = 1, budget = DEFAULT_BUDGET, ...given } = options;
  requireInteger("the row size", rowSize, 1, 65_535);
  requireInteger("the budget", budget, 0, Number.MAX_SAFE_INTEGER);
  const machineOptions = { ...given, language: undefined, cacheSize: 0 };
  const config = configure(app, machineOptions);
  const listing = new Listing(source, config);
  const suspects = new Suspects();
  lint(source, listing, config.root, suspects);

  // The walk visits each kind of frame at one depth only, so it cannot tell which depths are reached.
  const switches = { ...config.switches, depthLimited: false };
  const engine = start(app, [...listing.symbols, ...(hook ? [HOOK_SYMBOL] : [])], { ...machineOptions, switches });
  const screens = new Screens(source, suspects, rowSize);
  const walk = new Walk(
    { listing, engine, rowSize },
    {
      screen(position, trail) {
        suspectDeadEntries(suspects, listing, position, trail);
        return screens.visit(position, trail);
      },
      fault: (position, fault, trail) => suspectFault(suspects, position, fault, trail),
    },
  );
  walk.run(budget);
  suspectLoops(suspects, walk.vertices);

  const judged = [...suspects.all.values()].map((suspect) => judge(source, config, suspect));
  const gaps = [...walk.gaps.values()].map(({ reason, site }) => ({
    kind: "budget",
    message: GAPS[reason],
    ...(site && placeOf(site)),
  }));
  const report = reportOf<ViseFinding>("vise", app.dialect, {
    findings: inOrder(judged.flatMap(({ finding, isOpen }) => (isOpen ? [] : [finding]))),
    undecided: [...inOrder(judged.flatMap(({ finding, isOpen }) => (isOpen ? [finding] : []))), ...gaps],
    warnings: inOrder([...suspects.warnings.values(), ...alphabetWarnings(source, listing)]),
  });
  return { ...report, nodes: app.nodes.size, states: walk.vertices.length };
}

/** Duplicate selectors are findings here, and no reason to refuse the source. */
const TOLERANT: ReadOptions["switches"] = { duplicatesAssemble: true };

/** Audits an app, given as its files by their paths within its folder. */
export function check(files: Files, options: CheckOptions & Pick<ReadOptions, "dialect" | "flags"> = {}): ViseReport {
  return checkSource(readApp(files, { ...options, switches: { ...options.switches, ...TOLERANT } }), options);
}
