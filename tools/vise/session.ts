/** The recovery tools: list, show, reset and rebuild the sessions that `serve` has saved. */
import { Argument } from "effect/cli";
import type { SessionStore } from "../../impl/vise/host/index.ts";
import { normalisePhoneNumber } from "../../impl/vise/host/phone.ts";
import { UsageError } from "../../spec/errors.ts";
import { type AnyCommand, command, EXIT, type Exit, group } from "../cli/command.ts";
import { formatFlag, optional, repeated, text, toggle } from "../cli/flags.ts";
import { note, print, printLines } from "../cli/output.ts";
import { loadApp, optionFlags, optionsOf, sourceFlags } from "./load.ts";
import { printSession } from "./session-view.ts";
import { appArgument, storeFlags, usingStore } from "./store.ts";

const EXAMPLE = "examples/vise/growers +254700000001";

const callerConfig = {
  folder: appArgument,
  caller: Argument.String("number").pipe(Argument.withDescription("The caller's phone number, or another session id")),
  ...storeFlags,
  ...sourceFlags,
};

type CallerArgs = { readonly caller: string; readonly countryCode: string | undefined };

/** Another program may have saved a session under a spelling of its own. */
async function idOf(store: SessionStore, { caller, countryCode }: CallerArgs): Promise<string> {
  const number = normalisePhoneNumber(caller, countryCode);
  if (number === undefined) return caller;
  const isOnlyAsGiven = /^\d+$/u.test(caller) && !(await store.read(number)) && (await store.read(caller));
  return isOnlyAsGiven ? caller : number;
}

function noSession(id: string): Exit {
  note(`vmspec: no session is saved for ${id}`);
  return EXIT.failed;
}

const recovery = (): Promise<typeof import("../../impl/vise/host/recovery.ts")> =>
  import("../../impl/vise/host/recovery.ts");

const list: AnyCommand = command({
  name: "list",
  summary: "List the callers who have a saved session",
  examples: ["vmspec session vise list examples/vise/growers"],
  config: { folder: appArgument, store: storeFlags.store },
  async run(args) {
    await printLines(await usingStore(args, "look", (store) => store.ids()));
    return EXIT.ok;
  },
});

const show: AnyCommand = command({
  name: "show",
  summary: "Show a saved session, with its flags by name",
  examples: [`vmspec session vise show ${EXAMPLE}`],
  config: { ...callerConfig, format: formatFlag },
  async run(args) {
    const [{ app }, { inspectSession }] = [await loadApp(args.folder, args), await recovery()];
    return usingStore(args, "look", async (store) => {
      const id = await idOf(store, args);
      const saved = await inspectSession(store, app, id);
      if (saved === undefined) return noSession(id);
      await printSession(app, id, saved, args.format);
      return saved.damage === undefined ? EXIT.ok : EXIT.failed;
    });
  },
});

const reset: AnyCommand = command({
  name: "reset",
  summary: "Let a caller start afresh, with no flags and no language",
  examples: [`vmspec session vise reset ${EXAMPLE}`, `vmspec session vise reset ${EXAMPLE} --forget`],
  config: { ...callerConfig, forget: toggle("forget", "Also delete what the functions have stored") },
  async run(args) {
    const [{ app }, { resetSession }] = [await loadApp(args.folder, args), await recovery()];
    return usingStore(args, "look", async (store) => {
      const id = await idOf(store, args);
      if (!(await resetSession(store, app, id, args))) return noSession(id);
      await print(args.forget ? `${id} is forgotten.` : `${id} starts afresh. What the functions have stored is kept.`);
      return EXIT.ok;
    });
  },
});

const flagRef = (word: string): string | number => (/^\d+$/u.test(word) ? Number(word) : word);

function symbolValue(pair: string): [string, string] {
  const at = pair.indexOf("=");
  if (at < 1) throw new UsageError("--value takes SYMBOL=TEXT");
  return [pair.slice(0, at), pair.slice(at + 1)];
}

const rebuild: AnyCommand = command({
  name: "rebuild",
  summary: "Put a session at a node, which the caller's next request shows. No function runs",
  examples: [
    `vmspec session vise rebuild ${EXAMPLE} --at pin --clear is_locked`,
    `vmspec session vise rebuild ${EXAMPLE} --at root/prices --language sw --value name=Amina`,
  ],
  config: {
    ...callerConfig,
    at: text("at", "NODE", "The node, or its whole path with / between the nodes"),
    set: repeated(text("set", "FLAG", "Set a flag, by name or number; may be repeated")),
    clear: repeated(text("clear", "FLAG", "Clear a flag; may be repeated")),
    values: repeated(text("value", "SYMBOL=TEXT", "What a node above would have loaded; may be repeated")),
    language: optional(text("language", "CODE", "The session's new language")),
    root: optionFlags.root,
    outputSize: optionFlags.outputSize,
    cacheSize: optionFlags.cacheSize,
    flagCount: optionFlags.flagCount,
    format: formatFlag,
  },
  async run(args) {
    const [source, { rebuildSession }] = [await loadApp(args.folder, args), await recovery()];
    const how = {
      ...optionsOf(args, source),
      at: args.at,
      set: args.set.map(flagRef),
      reset: args.clear.map(flagRef),
      symbols: new Map(args.values.map(symbolValue)),
    };
    return usingStore(args, "create", async (store) => {
      const id = await idOf(store, args);
      const { unloaded, ...saved } = await rebuildSession(store, source.app, id, how);
      if (unloaded.length > 0) note(`warning: nodes above load ${unloaded.join(", ")}, and no --value was given`);
      await printSession(source.app, id, saved, args.format);
      return EXIT.ok;
    });
  },
});

export const session: AnyCommand = group("vise", "Show and repair the sessions of a USSD server", [
  show,
  list,
  reset,
  rebuild,
]);
