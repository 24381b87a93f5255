import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { Argument, type Command, Flag } from "effect/cli";
import type { Files, Forth, Send } from "../../impl/bci/forth/index.ts";
import type { Remote } from "../../impl/bci/host/remote.ts";
import type { Keys } from "../../impl/bci/link/keys.ts";
import { TargetError } from "../../impl/bci/link/target-error.ts";
import { DEFAULT_TIMEOUT_SECONDS } from "../../impl/bci/link/timeout.ts";
import { sourceText } from "../../impl/text/decode.ts";
import { DIALECTS, type DialectName } from "../../spec/bci/dialects.ts";
import { readingAt, UsageError } from "../../spec/errors.ts";
import { type AnyCommand, command, EXIT, type Exit } from "../cli/command.ts";
import { readBytes, writeWhole } from "../cli/files.ts";
import { choice, fileArgument, optional, repeated, text } from "../cli/flags.ts";
import { note, printable, write } from "../cli/output.ts";
import { checkLine, lineFlags, loadKeys } from "./line-flags.ts";

const config = {
  files: Argument.atLeast(fileArgument("Forth source to include first"), 0),
  evaluate: repeated(
    text("evaluate", "TEXT", "Interpret this after the files, in place of standard input; may be repeated").pipe(
      Flag.withAlias("e"),
    ),
  ),
  dialect: optional(
    choice("dialect", Object.keys(DIALECTS) as DialectName[], "By default the target's, or else manual"),
  ),
  ...lineFlags,
  timeout: Flag.Finite("timeout").pipe(
    Flag.withMetavar("SECONDS"),
    Flag.withDescription(`How long a word may take (default ${DEFAULT_TIMEOUT_SECONDS})`),
    Flag.withDefault(DEFAULT_TIMEOUT_SECONDS),
  ),
  history: optional(text("history", "FILE", "Where typed lines are kept (default ~/.vmspec_history)")),
};
type Args = Command.Command.Config.Infer<typeof config>;

/** `given` holds the files of the command line. Each is used once, so that a later `include` sees an edit. */
const filesWith = (given: Map<string, string>): Files => ({
  read(name, from) {
    const path = from === undefined || isAbsolute(name) ? name : join(dirname(from), name);
    const content = given.get(path) ?? readBytes(path);
    given.delete(path);
    return { path, content };
  },
  write: writeWhole,
});

/** Standard output and standard error, which may share one screen. */
class Screen {
  #midLine = false;

  text(text: string): void {
    if (text === "") return;
    this.#midLine = !text.endsWith("\n");
    void write(printable(text.replaceAll("\r\n", "\n")));
  }

  endLine(): void {
    if (this.#midLine && process.stdout.isTTY) this.text("\n");
  }

  message(line: string): void {
    this.endLine();
    note(line);
  }
}

async function remoteOf({ port, host, device, baud, timeout }: Args, keys: Keys, screen: Screen): Promise<Remote> {
  const { openSerial, openTcp, Remote } = await import("../../impl/bci/host/index.ts");
  const { describeMessage } = await import("../../impl/bci/forth/tether.ts");
  return new Remote({
    open: () => (device === undefined ? openTcp(port as number, host) : openSerial(device, baud)),
    keys,
    timeoutSeconds: timeout,
    onUnasked: (message) => screen.message(describeMessage(message)),
  });
}

async function dialectOf(target: Send, wanted: DialectName | undefined): Promise<DialectName> {
  const { detectDialect } = await import("../../impl/bci/forth/index.ts");
  const found = await detectDialect(target).catch((error: unknown) => {
    throw error instanceof TargetError ? new UsageError(`cannot reach the target: ${error.message}`) : error;
  });
  if (wanted !== undefined && wanted !== found) throw new UsageError(`the target speaks ${found}, not ${wanted}`);
  return found;
}

async function converse(forth: Forth, { files, evaluate, history }: Args, screen: Screen): Promise<Exit> {
  const { runScript, runTerminal } = await import("../../impl/bci/host/index.ts");
  let sound = true;
  for (const file of files) sound &&= forth.finished || (await forth.include(file));
  for (const [index, line] of evaluate.entries()) {
    sound &&= forth.finished || (await forth.evaluate(line, { file: "--evaluate", line: index + 1 }));
  }
  if (evaluate.length > 0) await forth.end();
  else if (!forth.finished && process.stdin.isTTY) {
    const historyFile = history ?? join(homedir(), ".vmspec_history");
    await runTerminal(forth, {
      input: process.stdin,
      output: process.stderr,
      historyFile,
      onPrompt: () => screen.endLine(),
    });
    screen.endLine();
    return EXIT.ok;
  } else if (!forth.finished && sound) await runScript(forth, process.stdin);

  const { passed, failed } = forth.tests;
  screen.endLine();
  if (passed + failed > 0) note(`tests: ${passed} passed, ${failed} failed`);
  return failed + forth.errors > 0 ? EXIT.failed : EXIT.ok;
}

export const forthConsole: AnyCommand = command({
  name: "bci",
  summary: "A tethered Forth, on a target or on a local clone. A script exits with 1 after an error or a failed test",
  examples: [
    "vmspec console bci -e ': square dup * ; 7 square .'",
    "vmspec console bci examples/bci/counter.f --keys board.keys --port 4500",
  ],
  config,
  async run(args) {
    checkLine(args);
    // A file that cannot be read is a mistake in the command, so it is found before anything runs.
    const given = new Map(args.files.map((file) => [file, readingAt({ file }, () => sourceText(readBytes(file)))]));
    const { Forth } = await import("../../impl/bci/forth/index.ts");
    const screen = new Screen();
    const tethered = args.port !== undefined || args.device !== undefined;
    const keys = tethered || args.keys !== undefined ? loadKeys(args.keys) : undefined;
    const remote = tethered && keys ? await remoteOf(args, keys, screen) : undefined;
    try {
      const target: Send | undefined = remote && ((bytes, isResponse) => remote.exchange(bytes, isResponse));
      const dialect = target ? await dialectOf(target, args.dialect) : (args.dialect ?? "manual");
      note(`dialect: ${dialect}`);
      const forth = new Forth({
        ...{ dialect, target, flashKey: keys?.flash, timeoutSeconds: args.timeout, files: filesWith(given) },
        onText: (emitted) => screen.text(emitted),
        onMessage: (message) => screen.message(message),
      });
      return await converse(forth, args, screen);
    } finally {
      remote?.close();
    }
  },
});
