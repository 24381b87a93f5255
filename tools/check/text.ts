import { counted, indent, table } from "../../conformance/text-layout.ts";
import type { Finding, Report } from "./report.ts";

/** A machine's own part of the text. */
export type Wording<F extends Finding> = {
  /** What a verdict of `holds` means: "no table of 48 bytes makes it fail". */
  readonly claim: string;
  /** Rows of a name and a value. */
  readonly figures?: readonly (readonly [name: string, value: string])[];
  /** Lines to go under a finding, such as the input that leads to it. */
  readonly details?: (finding: F) => readonly string[];
};

/** As compilers write it, so that editors can jump there. */
function placeOf({ file, line }: Finding): string {
  if (file === undefined) return line === undefined ? "" : `line ${line}: `;
  return line === undefined ? `${file}: ` : `${file}:${line}: `;
}

function summary({ verdict, findings, warnings, undecided }: Report, claim: string): string {
  const open = undecided.length > 0 ? `, ${counted(undecided.length, "question")} left open` : "";
  const tally = `${counted(findings.length, "finding")}, ${counted(warnings.length, "warning")}${open}`;
  if (verdict === "fails") return `fails: ${tally}`;
  return verdict === "holds" ? `holds: ${claim} (${tally})` : `undecided: it is not known that ${claim} (${tally})`;
}

export function reportLines<F extends Finding>(
  report: Report<F>,
  { claim, figures = [], details }: Wording<F>,
): string[] {
  const section = (label: string, findings: readonly F[]): string[] =>
    findings.flatMap((finding) => [
      `${placeOf(finding)}${label}: ${finding.message} [${finding.rule ?? finding.kind}]`,
      ...indent(details?.(finding) ?? []),
    ]);
  return [
    ...section("error", report.findings),
    ...section("undecided", report.undecided),
    ...section("warning", report.warnings),
    ...table(figures),
    summary(report, claim),
  ];
}
