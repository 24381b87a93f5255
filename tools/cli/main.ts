import * as NodeChildProcessSpawner from "@effect/platform-node-shared/NodeChildProcessSpawner";
import * as NodeFileSystem from "@effect/platform-node-shared/NodeFileSystem";
import * as NodePath from "@effect/platform-node-shared/NodePath";
import * as NodeStdio from "@effect/platform-node-shared/NodeStdio";
import * as NodeTerminal from "@effect/platform-node-shared/NodeTerminal";
import { Console, Effect, Layer } from "effect";
import { CliConfig, CliError, Command, GlobalFlag } from "effect/cli";
import { InputError, messageOf, UsageError } from "../../spec/errors.ts";
import { vmspec } from "../commands/vmspec.ts";
import { EXIT, type Exit, Exited } from "./command.ts";
import { note } from "./output.ts";

const services = Layer.provideMerge(
  NodeChildProcessSpawner.layer,
  Layer.mergeAll(
    NodeFileSystem.layer,
    NodePath.layer,
    NodeStdio.layer,
    NodeTerminal.layer,
    CliConfig.layer({ builtIns: [GlobalFlag.Help, GlobalFlag.Version, GlobalFlag.Completions] }),
  ),
);

/** Lets `-DNAME=1` mean `-D NAME=1`, as it does to a C compiler. An adapter's own arguments are left alone. */
function detachDefines(args: readonly string[]): string[] {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  return args.flatMap((arg, index) => (index < end && /^-D\w/u.test(arg) ? ["-D", arg.slice(2)] : [arg]));
}

function report(error: unknown, help: string): Exit {
  if (error instanceof Exited) return error.status;
  if (CliError.isCliError(error) && error._tag === "ShowHelp") {
    for (const problem of error.errors) note(`vmspec: ${problem.message}`);
    if (error.errors.length > 0) note(`See "${error.commandPath.join(" ")} --help".`);
    else process.stderr.write(help);
  } else if (error instanceof InputError || error instanceof UsageError) note(`vmspec: ${error.message}`);
  else if (process.env.VMSPEC_DEBUG && error instanceof Error) note(error.stack ?? error.message);
  else note(`vmspec: internal error: ${messageOf(error)} (set VMSPEC_DEBUG=1 to see where)`);
  return EXIT.usage;
}

export async function main(args: readonly string[], version: string): Promise<Exit> {
  // Effect prints a whole help page on standard output for every mistake. We hold it back until we know why.
  let help = "";
  const log = (text: string): void => {
    help += `${text}\n`;
  };
  const root = vmspec as Command.Command<"vmspec", unknown, unknown, unknown>;
  const program = Command.runWith(root, { version, renderErrors: false })(detachDefines(args)).pipe(
    Effect.provideService(Console.Console, { ...console, log }),
    Effect.provide(services),
  );
  try {
    await Effect.runPromise(program);
    process.stdout.write(help);
    return EXIT.ok;
  } catch (error) {
    return report(error, help);
  }
}
