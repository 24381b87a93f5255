/** `[MACHINE] [-- ADAPTER COMMAND…]`, as the commands that test an implementation take it. */
import { Argument } from "effect/cli";
import type { Adapter } from "../../conformance/adapter.ts";
import type { Machine } from "../../conformance/machine.ts";
import { MACHINES, machineNamed } from "../../conformance/machines.ts";
import { ownAdapter, type Side } from "../../conformance/own-adapter.ts";
import { processAdapter } from "../../conformance/process-adapter.ts";
import { UsageError } from "../../spec/errors.ts";
import { EXIT } from "./command.ts";

export type Target = { readonly machine: Machine | undefined; readonly adapterCommand: readonly string[] };

export const targetArguments: Argument.Argument<readonly string[]> = Argument.String("machine").pipe(
  Argument.withDescription(`One of ${MACHINES.map(({ name }) => name).join(", ")}; then -- and the adapter's command`),
  Argument.variadic(),
);

/** Effect joins the words on both sides of `--`, so the command line itself says where it stood. */
export function targetOf(words: readonly string[], argv: readonly string[] = process.argv): Target {
  const adapterCommand = argv.includes("--") ? argv.slice(argv.indexOf("--") + 1) : [];
  const [name, stray] = words.slice(0, words.length - adapterCommand.length);
  if (argv.at(-1) === "--" && adapterCommand.length === 0) throw new UsageError("no adapter command follows --");
  if (stray !== undefined) throw new UsageError(`unexpected "${stray}"; an adapter's command goes after --`);
  return { machine: name === undefined ? undefined : machineNamed(name), adapterCommand };
}

export const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];
/** How long a command has to report, once it is interrupted. */
const WIND_DOWN_MS = 3000;

/**
 * Lends out the user's adapter, or else our own, and leaves no process behind. A signal aborts `interrupt`, so that
 * `use` can return what it has so far.
 */
export async function withAdapter<T>(
  { adapterCommand }: Target,
  options: { readonly side: Side; readonly timeoutSeconds: number },
  use: (adapter: Adapter, interrupt: AbortSignal) => Promise<T>,
): Promise<T> {
  const adapter = adapterCommand.length === 0 ? ownAdapter(options.side) : processAdapter(adapterCommand, options);
  const interrupt = new AbortController();
  let deadline: NodeJS.Timeout | undefined;
  const onSignal = (): void => {
    interrupt.abort();
    deadline ??= setTimeout(() => process.exit(EXIT.interrupted), WIND_DOWN_MS);
    void adapter.close();
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    return await use(adapter, interrupt.signal);
  } finally {
    await adapter.close();
    clearTimeout(deadline);
    // Under npx, one Ctrl-C arrives twice, and the second must not cut the report short.
    if (!interrupt.signal.aborted) for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}
