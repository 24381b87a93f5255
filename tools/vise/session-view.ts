import { decodeNode, formatInstruction } from "../../impl/vise/disassembler.ts";
import type { SavedSession } from "../../impl/vise/host/index.ts";
import type { App } from "../../spec/vise/app.ts";
import { printLines } from "../cli/output.ts";
import { flagName } from "./describe.ts";

/** What `--format json` prints. */
type View = {
  readonly id: string;
  readonly damage: string | null;
  readonly state: {
    readonly path: readonly string[];
    readonly page: number;
    readonly language: string | null;
    readonly flags: readonly { readonly number: number; readonly name: string }[];
    readonly loaded: Readonly<Record<string, string>>;
    readonly pending: readonly string[];
  } | null;
  readonly stored: Readonly<Record<string, string>>;
};

function viewOf(app: App, id: string, { session, values, damage }: SavedSession): View {
  const options = { dialect: app.dialect, flags: app.flags };
  const state = session && {
    path: session.path,
    page: session.page,
    language: session.language ?? null,
    flags: session.flags.map((number) => ({ number, name: flagName(app, number) })),
    loaded: Object.fromEntries(session.scopes.flatMap((scope) => [...scope])),
    pending: decodeNode(session.pending, options).instructions.map((each) => formatInstruction(each, options)),
  };
  return { id, damage: damage ?? null, state: state ?? null, stored: Object.fromEntries(values) };
}

const rows = (title: string, lines: readonly string[]): string[] =>
  (lines.length > 0 ? lines : ["(none)"]).map((line, index) => (index === 0 ? title : "").padEnd(10) + line);

const pairs = (table: Readonly<Record<string, string>>): string[] =>
  Object.entries(table).map(
    ([key, value]) => `${/^\w+$/u.test(key) ? key : JSON.stringify(key)} = ${JSON.stringify(value)}`,
  );

function linesOf({ id, damage, state, stored }: View): string[] {
  const flags =
    state?.flags.map(({ number, name }) => (name === `flag ${number}` ? name : `${name} (${number})`)) ?? [];
  const stateRows = state && [
    ...rows("path", state.path.length > 0 ? [state.path.join("/")] : []),
    ...rows("page", [String(state.page)]),
    ...rows("language", [state.language ?? "(default)"]),
    ...rows("flags", flags),
    ...rows("loaded", pairs(state.loaded)),
    ...rows("pending", state.pending),
  ];
  return [
    ...rows("session", [id]),
    ...(stateRows ?? rows("state", damage ? [damage] : [])),
    ...rows("stored", pairs(stored)),
  ];
}

export function printSession(app: App, id: string, saved: SavedSession, format: "text" | "json"): Promise<void> {
  const view = viewOf(app, id, saved);
  return printLines(format === "json" ? [JSON.stringify(view)] : linesOf(view));
}
