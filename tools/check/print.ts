import { EXIT, type Exit } from "../cli/command.ts";
import { printLines } from "../cli/output.ts";
import type { Finding, Report, Verdict } from "./report.ts";
import { reportLines, type Wording } from "./text.ts";

const EXITS: Readonly<Record<Verdict, Exit>> = { holds: EXIT.ok, fails: EXIT.failed, undecided: EXIT.undecided };

/** The end of every `check` command. */
export async function printReport<F extends Finding>(
  report: Report<F>,
  format: "text" | "json",
  wording: Wording<F>,
): Promise<Exit> {
  await printLines(format === "json" ? [JSON.stringify(report)] : reportLines(report, wording));
  return EXITS[report.verdict];
}
