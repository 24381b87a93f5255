/** Testing a JavaScript implementation from its own test suite, with no process in between. */
import { messageOf } from "../spec/errors.ts";
import type { Adapter, Answer } from "./adapter.ts";
import { type FuzzOptions, type FuzzRun, fuzz, fuzzPassed } from "./fuzz/fuzz.ts";
import { fuzzReport } from "./fuzz/report.ts";
import { readKnownFailures } from "./known-failures.ts";
import { Unsupported } from "./machine.ts";
import { DEFAULT_TIMEOUT_SECONDS } from "./process-adapter.ts";
import { isTooDeep, type Request, type Vector } from "./protocol.ts";
import { reportOf } from "./report.ts";
import { runSuite } from "./runner.ts";
import { textReport } from "./text-report.ts";

const STACK_LINES = 5;

/** Gives the `observed` of a case. It throws `Unsupported` to decline the case; anything else thrown is a crash. */
export type Implementation<Case> = (subject: Case, request: Request) => object | Promise<object>;

/** The result goes through JSON, so that it is judged just as it would be over the protocol. */
function answerWith(id: string, result: unknown): Answer {
  try {
    const observed = JSON.parse(JSON.stringify(result) ?? "null");
    const fit = typeof observed === "object" && observed !== null && !Array.isArray(observed) && !isTooDeep(observed);
    return fit
      ? { kind: "reply", reply: { id, observed } }
      : { kind: "bad-reply", detail: "it returned no `observed`" };
  } catch (error) {
    return { kind: "bad-reply", detail: `its result is not JSON: ${messageOf(error)}` };
  }
}

/** The time-out ends the wait for a promise. Nothing can end a synchronous loop; for that, use a process. */
export function inProcessAdapter<Case = Request["case"]>(
  implementation: Implementation<Case>,
  { timeoutSeconds = DEFAULT_TIMEOUT_SECONDS }: { readonly timeoutSeconds?: number | undefined } = {},
): Adapter {
  async function call(request: Request): Promise<Answer> {
    const copy = structuredClone(request);
    try {
      return answerWith(request.id, await implementation(copy.case as Case, copy));
    } catch (error) {
      if (error instanceof Unsupported) return { kind: "reply", reply: { id: request.id, unsupported: error.message } };
      const lines = ((error instanceof Error && error.stack) || String(error)).split("\n", STACK_LINES);
      return { kind: "crash", detail: `it threw ${lines.join("\n")}` };
    }
  }

  return {
    ask: (request: Request, patience: number = 1): Promise<Answer> =>
      new Promise((settle) => {
        const seconds = timeoutSeconds * patience;
        const timer = setTimeout(settle, seconds * 1000, { kind: "hang", detail: `no result within ${seconds} s` });
        void call(request)
          .then(settle)
          .finally(() => clearTimeout(timer));
      }),
    close: async (): Promise<void> => {},
  };
}

/** Runs vectors, and throws the text report unless the run passes. `knownFailures` is the text of such a file. */
export async function assertConforms(
  adapter: Adapter,
  vectors: Iterable<Vector>,
  { knownFailures = "" }: { readonly knownFailures?: string | Uint8Array | undefined } = {},
): Promise<void> {
  const known = readKnownFailures(knownFailures);
  const report = reportOf(await runSuite(vectors, adapter), known);
  if (!report.passed) throw new Error(textReport(report).join("\n"));
}

/** Fuzzes, and throws the shrunk findings, each with its vector, unless the run passes. */
export async function assertAgrees(adapter: Adapter, options: FuzzOptions): Promise<FuzzRun> {
  const run = await fuzz(adapter, options);
  if (fuzzPassed([run])) return run;
  throw new Error([...fuzzReport([run]), ...run.findings.map(({ vector }) => JSON.stringify(vector))].join("\n"));
}
