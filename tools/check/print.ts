import { EXIT, type Exit } from "../cli/command.ts";
import { printLines } from "../cli/output.ts";
import type { Finding, Report, Verdict } from "./report.ts";
import { reportLines, type Wording } from "./text.ts";

const EXITS: Readonly<Record<Verdict, Exit>> = { holds: EXIT.ok, fails: EXIT.failed, undecided: EXIT.undecided };

/** A figure may be a bigint, which JSON can hold and `JSON.stringify` cannot write. */
function jsonOf(report: Report): string {
  const fields = Object.entries(report as object).filter(([, value]) => value !== undefined);
  const text = (value: unknown): string => (typeof value === "bigint" ? `${value}` : JSON.stringify(value));
  return `{${fields.map(([name, value]) => `${text(name)}:${text(value)}`).join(",")}}`;
}

/** The end of every `check` command. */
export async function printReport<F extends Finding>(
  report: Report<F>,
  format: "text" | "json",
  wording: Wording<F>,
): Promise<Exit> {
  await printLines(format === "json" ? [jsonOf(report)] : reportLines(report, wording));
  return EXITS[report.verdict];
}
