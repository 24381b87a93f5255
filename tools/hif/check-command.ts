import type { Case } from "../../conformance/hif/case.ts";
import { excerpt } from "../../impl/text/decode.ts";
import { UsageError } from "../../spec/errors.ts";
import { DIALECT } from "../../spec/hif/dialects.ts";
import { MAX_INDEX } from "../../spec/hif/operation.ts";
import { PRESETS } from "../../spec/hif/options.ts";
import { printReport } from "../check/print.ts";
import { type AnyCommand, command } from "../cli/command.ts";
import { formatFlag, optional, repeated, text, whole } from "../cli/flags.ts";
import { note } from "../cli/output.ts";
import { check as checkText, DEFAULT_BUDGET } from "./check/check.ts";
import type { CheckOptions, HifFinding } from "./check/types.ts";
import { functionsFlag, loadFunctions } from "./functions.ts";
import { loadProgram, programFlags, settingFlags, settingOf } from "./load.ts";

const WHOLE_NUMBER = /^(?:\d+|0x[0-9a-f]+)$/iu;

/** `names` are those of the user's table. Without one, any index may be a function. */
function resultsOf(declarations: readonly string[], names: readonly string[] | undefined): CheckOptions["results"] {
  const count = names?.length ?? MAX_INDEX + 1;
  const sizes = new Map<number | "others", number>();
  for (const declaration of declarations) {
    const [bytes = "", name, extra] = declaration
      .split("=")
      .map((part) => part.trim())
      .reverse();
    if (!WHOLE_NUMBER.test(bytes) || extra !== undefined) {
      throw new UsageError(`--result takes FUNCTION=BYTES, or BYTES for all the others, not ${excerpt(declaration)}`);
    }
    const index = name === undefined ? "others" : WHOLE_NUMBER.test(name) ? Number(name) : (names?.indexOf(name) ?? -1);
    if (index !== "others" && (index < 0 || index >= count)) {
      throw new UsageError(
        `--result: there is no function ${excerpt(name ?? "")}${names ? "" : "; names need --functions"}`,
      );
    }
    sizes.set(index, Math.max(sizes.get(index) ?? 0, Number(bytes)));
  }
  return Array.from({ length: count }, (_, index) => sizes.get(index) ?? sizes.get("others"));
}

const resultsInRequest = (request: Case | undefined): CheckOptions["results"] =>
  request?.answers?.map((answer) => (answer === "error" ? 0 : answer));

export const check: AnyCommand = command({
  name: "hif",
  summary: "Find out whether a program fits its target, and whether every run of it reaches Done",
  examples: [
    "vmspec check hif examples/hif/scan.hif --functions examples/hif/i2c.js --result i2cRead=1",
    "vmspec check hif text.bin --preset micro --result 7=256 --result 0 --format json",
  ],
  config: {
    ...programFlags,
    functions: functionsFlag,
    results: repeated(
      text("result", "FUNCTION=BYTES", "A function's largest result; BYTES alone is for all others; may be repeated"),
    ),
    ...settingFlags,
    textSize: optional(
      whole("text-size", "Bytes of the target's text buffer (default: the preset's; none for a request)"),
    ),
    maxSteps: optional(whole("max-steps", "The target's limit on operations (default: none, or the request's)")),
    budget: optional(whole("budget", `Follow at most this many operations (default ${DEFAULT_BUDGET})`)),
    format: formatFlag,
  },
  async run(args) {
    const { names } = await loadFunctions(args.functions);
    const { text: program, lines, request } = loadProgram(args, names);
    const { limits, ...setting } = settingOf(args, request);
    const buffers = request && args.preset === undefined ? undefined : PRESETS[args.preset ?? "default"];
    const ownTable = args.functions === undefined ? undefined : names;
    const results = ownTable || args.results.length > 0 ? resultsOf(args.results, ownTable) : resultsInRequest(request);
    note(`dialect: ${DIALECT}`);
    if (!results && !request) note("functions: the protocol's five; describe your own with --result");

    const textSize = args.textSize ?? buffers?.text;
    const allLimits = { ...limits, text: textSize, data: buffers?.data };
    const report = checkText(program, { ...setting, limits: allLimits, results, budget: args.budget });
    const placed = (entries: readonly HifFinding[]): HifFinding[] =>
      entries.map((entry) => ({ ...entry, file: args.file, line: lines.get(entry.pc ?? -1) }));
    const { findings, warnings, undecided, textBytes, maxSteps, maxStack, maxReturnBytes } = report;
    const figure = (name: string, needed: number | undefined, limit: number | undefined): [string, string][] =>
      needed === undefined ? [] : [[name, `${needed}${limit === undefined ? "" : ` of ${limit}`}`]];
    return printReport(
      { ...report, findings: placed(findings), warnings: placed(warnings), undecided: placed(undecided) },
      args.format,
      {
        claim: results
          ? "the program fits, and reaches Done unless a function refuses its arguments"
          : "the program fits, and reaches Done with the protocol's functions",
        figures: [
          ...figure("bytes of text", textBytes, textSize),
          ...figure("stack slots", maxStack, limits.stack),
          ...figure("bytes of return stack", maxReturnBytes, limits.rstack),
          ...figure("operations", maxSteps, setting.maxSteps),
        ],
        details: ({ pc, line }) => (pc === undefined || line !== undefined ? [] : [`at offset ${pc}`]),
      },
    );
  },
});
