import { join } from "node:path";
import { Argument } from "effect/cli";
import { printReport } from "../check/print.ts";
import { type AnyCommand, command } from "../cli/command.ts";
import { formatFlag, optional, toggle, whole } from "../cli/flags.ts";
import { note } from "../cli/output.ts";
import type { ViseFinding } from "./check/types.ts";
import { loadApp, optionFlags, optionsOf, sourceFlags } from "./load.ts";

const { language: _language, cacheSize: _cacheSize, ...machineFlags } = optionFlags;

const details = ({ inputs, answers = [] }: ViseFinding): string[] => [
  ...(inputs ? [`inputs: ${inputs.map((input) => JSON.stringify(input)).join(" ")}`] : []),
  ...(answers.length > 0 ? [`when: ${answers.join("; ")}`] : []),
];

export const check: AnyCommand = command({
  name: "vise",
  summary: "Walk every node of an app in every language, with every value at its declared size",
  examples: ["vmspec check vise examples/vise/growers --output-size 160"],
  config: {
    folder: Argument.String("folder").pipe(Argument.withDescription("The app's folder")),
    ...sourceFlags,
    ...machineFlags,
    rowSize: optional(whole("row-size", "The longest row of a sink, in bytes (default 1)")),
    hook: toggle("hook", "The app has an opening hook, which may change flags before each turn"),
    budget: optional(whole("budget", "Explore at most this many states (default 10000)")),
    format: formatFlag,
  },
  async run(args) {
    const { checkSource } = await import("./check/check.ts");
    const { folder, rowSize, hook, budget } = args;
    const source = await loadApp(folder, { ...args, switches: [...args.switches, "duplicatesAssemble=on"] });
    if (!args.outputSize) note("warning: without --output-size, no screen is too large");
    const report = checkSource(source, { ...optionsOf(args, source), rowSize, hook, budget });
    const placed = (entries: readonly ViseFinding[]): ViseFinding[] =>
      entries.map((entry) => ({ ...entry, file: join(folder, entry.file ?? "") }));
    const { findings, warnings, undecided } = report;
    return printReport(
      { ...report, findings: placed(findings), warnings: placed(warnings), undecided: placed(undecided) },
      args.format,
      {
        claim: "every turn ends with a screen that fits, while the functions succeed within their sizes",
        figures: [
          ["nodes", String(report.nodes)],
          ["states explored", String(report.states)],
        ],
        details,
      },
    );
  },
});
