import { Option } from "effect";
import { Argument, type Command } from "effect/cli";
import type { Board, BoardOptions } from "../../impl/bci/host/board.ts";
import { boot } from "../../impl/bci/storage/firmware.ts";
import { UsageError } from "../../spec/errors.ts";
import { type AnyCommand, command, EXIT } from "../cli/command.ts";
import { optional, text, toggle, whole } from "../cli/flags.ts";
import { note, print, printable, write } from "../cli/output.ts";
import { checkLine, lineFlags, loadKeys } from "./line-flags.ts";
import { loadProgram, programFlags } from "./load.ts";

const config = {
  file: programFlags.file.pipe(Argument.optional, Argument.map(Option.getOrUndefined)),
  dialect: programFlags.dialect,
  defines: programFlags.defines,
  ...lineFlags,
  pty: toggle("pty", "Make a new pty, and print its path; needs the program socat"),
  flash: optional(text("flash", "FILE", "Where the flash is kept (default: bci-DIALECT.board)")),
  debug: optional(whole("debug", "manual: DEBUGMODE (default 3; 0 closes code and flash, as in production)")),
  speed: optional(whole("speed", "The most steps a second between commands (default 10000000)")),
  maxSteps: optional(whole("max-steps", "Drop a command that takes more steps (default 100000000)")),
};
type Args = Command.Command.Config.Infer<typeof config>;

function programOf({ file, dialect, defines, keys }: Args): Pick<BoardOptions, "program" | "firmware"> {
  if (file === undefined) {
    note(`dialect: ${dialect ?? "manual"}`);
    return { program: { dialect: dialect ?? "manual", code: new Uint16Array(0) } };
  }
  const { program, sealed } = loadProgram({ file, dialect, defines, key: keys });
  const firmware = sealed && boot(sealed.store);
  return { program: firmware ? { ...program, code: firmware.code } : program, firmware };
}

/** Gives the place where hosts find the board. `onLost` is called if its only line goes away. */
async function connect(board: Board, { port, host, device, baud }: Args, onLost: () => void): Promise<string> {
  const { createPty, listen, openSerial } = await import("../../impl/bci/host/index.ts");
  if (port !== undefined) {
    const { address, family, port: taken } = await listen(board, port, host);
    return `${family === "IPv6" ? `[${address}]` : address}:${taken}`;
  }
  const { line, path } =
    device === undefined ? await createPty() : { line: await openSerial(device, baud), path: device };
  board.attach(line.on("close", onLost));
  return path;
}

export const serve: AnyCommand = command({
  name: "bci",
  summary: "Be a target on a TCP port, a serial device or a pty. FILE replaces the code that the flash holds",
  examples: [
    "vmspec serve bci --keys board.keys --port 4500",
    "vmspec serve bci --keys board.keys --pty --dialect ok --flash my.board",
    "vmspec serve bci firmware.flash --keys board.keys --device /dev/ttyUSB0 --debug 0",
  ],
  config,
  async run(args) {
    checkLine(args);
    if (args.pty === (args.port !== undefined || args.device !== undefined)) {
      throw new UsageError("give one of --port N, --device PATH and --pty");
    }
    const keys = loadKeys(args.keys);
    const { Board, flashFile } = await import("../../impl/bci/host/index.ts");
    const { program, firmware } = programOf(args);
    const { debug, speed, maxSteps } = args;
    if (debug !== undefined && program.dialect === "ok")
      throw new UsageError("--debug is for manual; ok has no DEBUGMODE");
    const file = args.flash ?? `bci-${program.dialect}.board`;
    const decoder = new TextDecoder();
    const board = new Board({
      ...{ program, firmware, keys, debug, speed, maxSteps },
      flash: flashFile(file, program.dialect),
      onText: (bytes) => void write(printable(decoder.decode(bytes, { stream: true }).replaceAll("\r\n", "\n"))),
      onLog: note,
    });

    let ending: "signal" | "line" | undefined;
    const end = (cause: typeof ending) => (): void => {
      ending ??= cause;
      void board.close();
    };
    const onSignal = end("signal");
    process.once("SIGINT", onSignal).once("SIGTERM", onSignal);
    try {
      const place = await connect(board, args, end("line"));
      board.save();
      await print(`listening on ${place}, with flash in ${file}`);
      await board.closed;
    } finally {
      process.off("SIGINT", onSignal).off("SIGTERM", onSignal);
      await board.close();
    }
    if (ending === "line") note("vmspec: the line has closed");
    return ending === "line" ? EXIT.failed : EXIT.ok;
  },
});
