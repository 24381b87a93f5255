import { existsSync } from "node:fs";
import { dirname, parse } from "node:path";
import { Flag } from "effect/cli";
import { endsSession, load, Script } from "../../conformance/vise/convert.ts";
import { vise } from "../../conformance/vise/machine.ts";
import type { Context, Functions, Result } from "../../impl/vise/functions.ts";
import { MAX_STATE_SIZE, readSession } from "../../impl/vise/saved-state.ts";
import { InputError, messageOf, readingAt, UsageError } from "../../spec/errors.ts";
import { DEFAULT_MAX_STEPS } from "../../spec/vise/options.ts";
import { type AnyCommand, command, EXIT, type Exit } from "../cli/command.ts";
import { readBytes, writeWhole } from "../cli/files.ts";
import { fileArgument, formatFlag, maxStepsFlag, optional, repeated, text, toggle, traceFlag } from "../cli/flags.ts";
import { note, print } from "../cli/output.ts";
import { isRequestFile, readRequestFile } from "../cli/request-file.ts";
import { type Driver, engineDriver, modelDriver, type Setting, type Taken } from "./drivers.ts";
import { Keyboard } from "./keyboard.ts";
import {
  functionsFlag,
  inFolder,
  isFolder,
  loadApp,
  loadFunctions,
  optionFlags,
  optionsOf,
  sourceFlags,
  switchesOf,
} from "./load.ts";
import { withHostContext } from "./stand-in.ts";

/** An exception of the user's own code is theirs to mend, so it is told without our stack. */
const guarded = (functions: Functions, file: string | undefined): Functions =>
  Object.fromEntries(
    Object.entries(functions).map(([symbol, external]) => [
      symbol,
      async (context: Context): Promise<Result> => {
        try {
          return await external(context);
        } catch (error) {
          throw new InputError(`the function ${symbol} threw: ${messageOf(error)}`, { file });
        }
      },
    ]),
  );

async function report({ outcome }: Taken, format: "text" | "json"): Promise<Exit> {
  if (format === "json") await print(JSON.stringify(outcome));
  else if (outcome.kind === "screen") await print(outcome.output);
  else if (outcome.kind === "out-of-fuel") note("out of fuel: the turn took more than --max-steps instructions");
  else {
    note(`${outcome.error} (rule ${outcome.rule})${outcome.message ? `: ${outcome.message}` : ""}`);
    if (outcome.error === "no-function") note("Give the app's functions with --functions MODULE.");
  }
  if (outcome.kind === "out-of-fuel") return EXIT.undecided;
  return outcome.kind === "screen" || outcome.error === "bad-input" ? EXIT.ok : EXIT.failed;
}

type Playing = { readonly format: "text" | "json"; readonly state: string | undefined };

/** Over saved state a failed turn changes nothing, so the session goes on. */
async function converse(
  driver: Driver,
  keyboard: Keyboard,
  { app, persists }: Setting,
  { format, state }: Playing,
): Promise<Exit> {
  let saved = state !== undefined && existsSync(state) ? readBytes(state, MAX_STATE_SIZE) : undefined;
  const session = readingAt({ file: state }, () => saved && readSession(saved, app.dialect));
  const prompt = format === "json" ? "" : "> ";
  let exit: Exit = EXIT.ok;
  for (
    let input = session?.pending.length ? await keyboard.ask(prompt) : "";
    input !== undefined;
    input = await keyboard.ask(prompt)
  ) {
    const taken = await driver(input, saved);
    if (taken === undefined) break;
    if (state !== undefined && taken.saved !== undefined) writeWhole(state, taken.saved);
    saved = taken.saved ?? saved;
    const status = await report(taken, format);
    exit = exit || status;
    if (taken.outcome.kind === "screen" ? !taken.outcome.continues : status !== EXIT.ok && !(persists && saved)) break;
  }
  return exit;
}

async function replay(
  driver: Driver,
  inputs: readonly string[],
  persists: boolean,
  format: "text" | "json",
): Promise<Exit> {
  let saved: Uint8Array | undefined;
  let exit: Exit = EXIT.ok;
  for (const input of inputs) {
    if (format === "text") await print(`> ${input}`);
    const taken = await driver(input, saved);
    if (taken === undefined) break;
    saved = taken.saved ?? saved;
    const status = await report(taken, format);
    exit = exit || status;
    if (!persists && endsSession(taken.outcome)) break;
  }
  return exit;
}

export const run: AnyCommand = command({
  name: "vise",
  summary: "Hold a session with an app, in the terminal or from a pipe with one input a line",
  examples: [
    "vmspec run vise examples/vise/growers --functions examples/vise/growers/functions.js --output-size 160",
    "vmspec run vise examples/vise/growers --functions examples/vise/growers/functions.js --trace --break pin",
  ],
  config: {
    file: fileArgument("An app's folder, the file of the node to start at, or a protocol request"),
    ...sourceFlags,
    functions: functionsFlag,
    sessionId: text("session-id", "ID", "The caller's id, as functions see it").pipe(Flag.withDefault("")),
    ...optionFlags,
    persist: toggle("persist", "Take each turn with a new engine over saved state, as a server does"),
    state: optional(text("state", "FILE", "Go on from the session saved here, and save it after each turn")),
    trace: traceFlag,
    breaks: repeated(text("break", "NODE", "Stop on entering this node, and step from there; may be repeated")),
    maxSteps: maxStepsFlag(DEFAULT_MAX_STEPS),
    format: formatFlag,
  },
  async run(args) {
    const { file, sessionId, maxSteps, breaks, format } = args;
    const isStepwise = args.trace || breaks.length > 0;
    if (isStepwise && format === "json") throw new UsageError("--trace and --break cannot go with --format json");
    const keyboard = new Keyboard();
    const driverFor = (setting: Setting): Driver => {
      const missing = breaks.find((node) => !setting.app.nodes.has(node));
      if (missing !== undefined) throw new UsageError(`the app has no node "${missing}" to break at`);
      const debugging = { traces: args.trace, breaks, ask: (prompt: string) => keyboard.ask(prompt) };
      return isStepwise ? modelDriver(setting, debugging) : engineDriver(setting);
    };
    try {
      const isNode = !isFolder(file) && /\.(?:vis|bin)$/u.test(file);
      if (isNode || isFolder(file)) {
        const folder = isNode ? dirname(file) : file;
        const source = await loadApp(folder, { ...args, prefersBytecode: isNode && file.endsWith(".bin") });
        for (const orphan of source.orphans) note(`warning: ${inFolder(folder, orphan).message}`);
        const options = optionsOf({ ...args, root: args.root ?? (isNode ? parse(file).name : undefined) }, source);
        const root = options.root ?? "root";
        if (!source.app.nodes.has(root)) throw new InputError(`the app has no node "${root}" to start at`, { file });
        const functions = guarded(await loadFunctions(args.functions), args.functions);
        const setting = {
          ...source,
          options,
          functions,
          sessionId,
          maxSteps,
          persists: args.persist || args.state !== undefined,
        };
        return await converse(withHostContext(setting, driverFor), keyboard, setting, args);
      }

      const bytes = readBytes(file);
      if (!isRequestFile(file, bytes))
        throw new InputError("expected an app's folder, a node's file or a request", args);
      const { subject, dialect } = readingAt(args, () => readRequestFile(vise, bytes, args.dialect));
      if ("source" in subject) throw new InputError("this request is an assembly, not a session", args);
      note(`dialect: ${dialect.name}`);
      const [{ app, options: own }, script] = [load(subject, dialect), new Script(subject)];
      const given = Object.entries(optionsOf({ ...args, flagCount: args.flagCount ?? own.flagCount ?? 0 }, { app }));
      const changes = Object.fromEntries(given.filter(([, value]) => value !== undefined && value !== false));
      const options = { ...own, ...changes, switches: switchesOf(args) };
      const persists = args.persist || subject.config?.persist === true;
      const driver = driverFor({ app, options, functions: script.functions, sessionId, maxSteps, persists });
      return await replay(driver, subject.inputs, persists, format);
    } finally {
      keyboard.close();
    }
  },
});
