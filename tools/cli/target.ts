/** `[MACHINE] [-- ADAPTER COMMAND…]`, as the commands that test an implementation take it. */
import { Argument } from "effect/cli";
import type { Adapter } from "../../conformance/adapter.ts";
import type { Machine } from "../../conformance/machine.ts";
import { MACHINES, machineNamed } from "../../conformance/machines.ts";
import { ownAdapter, type Side } from "../../conformance/own-adapter.ts";
import { processAdapter } from "../../conformance/process-adapter.ts";
import { UsageError } from "../../spec/errors.ts";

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

/** Lends out the user's adapter, or else our own, and leaves no process behind, also on a signal. */
export async function withAdapter<T>(
  { adapterCommand }: Target,
  options: { readonly side: Side; readonly timeoutSeconds: number },
  use: (adapter: Adapter) => Promise<T>,
): Promise<T> {
  if (adapterCommand.length === 0) return use(ownAdapter(options.side));
  const adapter = processAdapter(adapterCommand, options);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => process.exit(130));
  try {
    return await use(adapter);
  } finally {
    await adapter.close();
  }
}
