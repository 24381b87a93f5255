/** Flags and arguments that mean the same in every command that has them. */
import { Option } from "effect";
import { Argument, Flag } from "effect/cli";
import { DEFAULT_TIMEOUT_SECONDS } from "../../conformance/process-adapter.ts";

export const optional = <T>(flag: Flag.Flag<T>): Flag.Flag<T | undefined> =>
  flag.pipe(Flag.optional, Flag.map(Option.getOrUndefined));

export const toggle = (name: string, description: string): Flag.Flag<boolean> =>
  Flag.Boolean(name).pipe(Flag.withDescription(description), Flag.withDefault(false));

/** `metavar` names the value in `--help`, as in `--out FILE`. */
export const text = (name: string, metavar: string, description: string): Flag.Flag<string> =>
  Flag.String(name).pipe(Flag.withMetavar(metavar), Flag.withDescription(description));

export const repeated = <T>(flag: Flag.Flag<T>): Flag.Flag<readonly T[]> => Flag.atLeast(flag, 0);

export const whole = (name: string, description: string): Flag.Flag<number> =>
  Flag.Int(name).pipe(
    Flag.withMetavar("N"),
    Flag.withDescription(description),
    Flag.filter(
      (value) => value >= 0,
      () => "a number that is not negative",
    ),
  );

export const choice = <const Choice extends string>(
  name: string,
  choices: readonly Choice[],
  description: string,
): Flag.Flag<Choice> => Flag.Literals(name, choices).pipe(Flag.withDescription(description));

export const fileArgument = (description: string): Argument.Argument<string> =>
  Argument.String("file").pipe(Argument.withDescription(description));

export const dialectFlag = <Name extends string>(
  dialects: Readonly<Record<Name, unknown>>,
): Flag.Flag<Name | undefined> =>
  optional(choice("dialect", Object.keys(dialects) as Name[], "The dialect, where the file does not settle it"));

export const maxStepsFlag = (byDefault: number): Flag.Flag<number> =>
  whole("max-steps", `Stop with "out of fuel" after this many steps (default ${byDefault})`).pipe(
    Flag.withDefault(byDefault),
  );

export const traceFlag: Flag.Flag<boolean> = toggle("trace", "Show each step, with its rule and the state after it");

export const formatFlag: Flag.Flag<"text" | "json"> = choice(
  "format",
  ["text", "json"],
  "How to print the result",
).pipe(Flag.withDefault("text"));

export const outFlag: Flag.Flag<string | undefined> = optional(
  text("out", "FILE", "Write here, not to standard output").pipe(Flag.withAlias("o")),
);

/** As in C, `-D NAME` alone gives the value 1. */
export const definesFlag: Flag.Flag<Record<string, string>> = repeated(
  text("define", "NAME=VALUE", "A constant from outside the source; may be repeated").pipe(Flag.withAlias("D")),
).pipe(
  Flag.map((pairs) =>
    Object.fromEntries(pairs.map((pair) => (pair.includes("=") ? pair.split(/=(.*)/su, 2) : [pair, "1"]))),
  ),
);

export const timeoutFlag: Flag.Flag<number> = Flag.Finite("timeout").pipe(
  Flag.withMetavar("SECONDS"),
  Flag.withDescription(`How long the adapter may take for one reply (default ${DEFAULT_TIMEOUT_SECONDS})`),
  Flag.withDefault(DEFAULT_TIMEOUT_SECONDS),
);
