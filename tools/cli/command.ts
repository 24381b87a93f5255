import { Effect } from "effect";
import { Command } from "effect/cli";

/** The exit statuses of every command. */
export const EXIT = { ok: 0, failed: 1, usage: 2, undecided: 3, interrupted: 130 } as const;
export type Exit = (typeof EXIT)[keyof typeof EXIT];

/** Carries a command's status out of Effect. */
export class Exited {
  readonly status: Exit;

  constructor(status: Exit) {
    this.status = status;
  }
}

export type AnyCommand = Command.Command.Any;

export type CommandDefinition<Config extends Command.Command.Config> = {
  readonly name: string;
  readonly summary: string;
  /** Whole command lines, for `--help`. */
  readonly examples: readonly [string, ...string[]];
  /** Its flags and arguments. */
  readonly config: Config;
  /** An `InputError` or `UsageError` that this throws is printed, and gives status 2. */
  readonly run: (args: Command.Command.Config.Infer<Config>) => Promise<Exit>;
};

export function command<const Config extends Command.Command.Config>(
  definition: CommandDefinition<Config>,
): AnyCommand {
  const { name, summary, examples, config, run } = definition;
  const handler = (args: Command.Command.Config.Infer<Config>): Effect.Effect<never, unknown> =>
    Effect.tryPromise({ try: () => run(args), catch: (error) => error }).pipe(
      Effect.flatMap((status) => Effect.fail(new Exited(status))),
    );
  return Command.make(name, config, handler).pipe(
    Command.withDescription(summary),
    Command.withExamples(examples.map((line) => ({ command: line }))),
  );
}

/** A command that only holds others. Its examples are the first of each. */
export const group = (name: string, summary: string, members: readonly AnyCommand[]): AnyCommand =>
  Command.make(name).pipe(
    Command.withDescription(summary),
    Command.withExamples(members.flatMap(({ examples }) => (Array.isArray(examples) ? examples.slice(0, 1) : []))),
    Command.withSubcommands(members),
  );
