import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { Flag } from "effect/cli";
import type { AppSource } from "../../impl/vise/app/read-app.ts";
import { describeThrown, reportLine } from "../../impl/vise/host/reports.ts";
import type { HostContext } from "../../impl/vise/host/service.ts";
import { InputError, UsageError } from "../../spec/errors.ts";
import { DEFAULT_MAX_STEPS } from "../../spec/vise/options.ts";
import { type AnyCommand, command, EXIT } from "../cli/command.ts";
import { maxStepsFlag, optional, text, whole } from "../cli/flags.ts";
import { note, print } from "../cli/output.ts";
import { functionsFlag, loadApp, loadFunctions, optionFlags, optionsOf, sourceFlags } from "./load.ts";
import { appArgument, storeFlags, usingStore } from "./store.ts";

const DEFAULT_PORT = 8080;
/** For timers and connections that the app's module has left open. */
const EXIT_DELAY_MS = 200;

function warnOfMissingFunctions({ app, nodes }: AppSource, functions: object): void {
  const symbols = [...nodes.values()]
    .flatMap(({ instructions }) => instructions)
    .flatMap(({ instruction }) => (instruction.op === "LOAD" ? [instruction.symbol] : []));
  const missing = [...new Set(symbols)].filter((symbol) => !Object.hasOwn(functions, symbol) && !app.data?.has(symbol));
  if (missing.length > 0) note(`warning: there is no function for ${missing.join(", ")}; see --functions`);
}

/** Node would print the error's message, which may hold an input, and drop every other caller. */
function surviveStrayErrors(): void {
  // Standard error may be a file on a disk that is full.
  process.stderr.on("error", () => {});
  process.on("uncaughtException", (error) => {
    note(`${new Date().toISOString()} stray-error: code outside any turn threw ${describeThrown(error)}`);
  });
}

async function stopSignal(): Promise<void> {
  const listening = new AbortController();
  await Promise.race(["SIGTERM", "SIGINT"].map((name) => once(process, name, { signal: listening.signal })));
  // Supervisors repeat SIGTERM, so only Ctrl-C cuts the running turns short.
  process.on("SIGTERM", () => {});
  listening.abort();
}

export const serve: AnyCommand = command({
  name: "vise",
  summary: "Answer a USSD gateway's callback at POST /",
  examples: [
    "vmspec serve vise examples/vise/growers --functions examples/vise/growers/functions.js --output-size 160 --port 8080",
    "vmspec serve vise app --functions app/functions.js --store postgres://ussd@localhost/ussd --host 0.0.0.0",
  ],
  config: {
    folder: appArgument,
    port: whole("port", `The port; 0 is any (default ${DEFAULT_PORT})`).pipe(Flag.withDefault(DEFAULT_PORT)),
    host: optional(text("host", "ADDRESS", "The address to listen on (default: 127.0.0.1)")),
    ...storeFlags,
    functions: functionsFlag,
    functionTimeout: optional(
      Flag.Finite("function-timeout").pipe(
        Flag.withMetavar("SECONDS"),
        Flag.withDescription("How long the functions of one turn may take (default 5)"),
      ),
    ),
    errorText: optional(text("error-text", "TEXT", "What a caller sees of any failure")),
    ...sourceFlags,
    ...optionFlags,
    resetOnEmptyInput: Flag.Boolean("reset-on-empty-input").pipe(
      Flag.withDescription("Go back to the root on dialling (the default; --no-reset-on-empty-input turns it off)"),
      Flag.withDefault(true),
    ),
    maxSteps: maxStepsFlag(DEFAULT_MAX_STEPS),
  },
  async run(args) {
    const { folder, countryCode, errorText, maxSteps, functionTimeout } = args;
    if (functionTimeout !== undefined && !(functionTimeout > 0 && functionTimeout <= 3600)) {
      throw new UsageError("--function-timeout takes more than 0 and at most 3600 seconds");
    }
    const source = await loadApp(folder, args);
    const options = optionsOf(args, source);
    const root = options.root ?? "root";
    if (!source.app.nodes.has(root))
      throw new InputError(`the app has no node "${root}" to start at`, { file: folder });
    const functions = await loadFunctions<HostContext>(args.functions);
    warnOfMissingFunctions(source, functions);
    const { createHandler, listen } = await import("../../impl/vise/host/index.ts");
    try {
      await usingStore(args, "serve", async (store, place) => {
        const handler = createHandler(source.app, {
          ...options,
          store,
          functions,
          maxSteps,
          countryCode,
          errorText,
          functionTimeoutMs: functionTimeout && Math.ceil(1000 * functionTimeout),
          secret: process.env.VMSPEC_SECRET || undefined,
          onReport: (report) => note(reportLine(report)),
        });
        // Fails now, and not at the first caller, if the store cannot be written.
        await store.update(`start.${randomUUID()}`, async () => undefined);
        const server = await listen(handler, args.port, args.host);
        const stopped = stopSignal();
        surviveStrayErrors();
        note(`sessions: ${place}`);
        await print(server.url);
        await stopped;
        note("Stopping, once the running turns have finished.");
        await server.close();
      });
    } finally {
      setTimeout(() => process.exit(), EXIT_DELAY_MS).unref();
    }
    return EXIT.ok;
  },
});
