/** The model's states and steps, for a person to read. */
import type { NodeSource } from "../../impl/vise/app/read-app.ts";
import { decodeNode, formatInstruction } from "../../impl/vise/disassembler.ts";
import { isAtInstruction, type State, type Step } from "../../model/vise/index.ts";
import type { App } from "../../spec/vise/app.ts";
import { FLAG } from "../../spec/vise/session.ts";
import type { TraceRow } from "../cli/trace.ts";

/** No instruction is longer. */
const LONGEST_INSTRUCTION = 1024;

export function flagName(app: Pick<App, "flags">, flag: number): string {
  const named = [...Object.entries(FLAG), ...(app.flags ?? [])].find(([, number]) => number === flag);
  return named?.[0] ?? `flag ${flag}`;
}

const shortly = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);

/** Each part of a state that can change, by a name for it. */
export function factsOf({ session, draft, errorLine }: State): Map<string, string> {
  const facts = new Map([
    ["path", session.path.join("/") || "(none)"],
    ["page", String(session.page)],
    ["language", session.language ?? "(default)"],
  ]);
  for (const scope of session.scopes) for (const [symbol, value] of scope) facts.set(`${symbol} =`, shortly(value));
  if (draft.mappings.size > 0) facts.set("mapped", [...draft.mappings.keys()].join(" "));
  const menu = draft.groups.map((group) => group.map(({ selector }) => selector).join(" ")).join(" | ");
  if (menu !== "") facts.set("menu", menu);
  if (draft.next) facts.set("next", draft.next.selector);
  if (draft.previous) facts.set("previous", draft.previous.selector);
  if (errorLine !== undefined) facts.set("error line", shortly(errorLine));
  return facts;
}

export function describeState(state: State): string[] {
  const flags = state.session.flags.map((flag) => flagName(state.app, flag)).join(" ");
  return [...factsOf(state), ["flags", flags || "(none)"]].map(([name, value]) => `  ${name} ${value}`);
}

function describeChanges(before: State, after: State): string {
  const [old, now] = [factsOf(before), factsOf(after)];
  const onlyIn = (one: State, other: State, sign: string): string[] =>
    one.session.flags
      .filter((flag) => !other.session.flags.includes(flag))
      .map((flag) => sign + flagName(one.app, flag));
  return [
    ...[...now].filter(([name, value]) => old.get(name) !== value).map(([name, value]) => `${name} ${value}`),
    ...[...old.keys()]
      .filter((name) => !now.has(name))
      .map((name) => (name.endsWith("=") ? `${name.slice(0, -2)} freed` : `${name} cleared`)),
    ...onlyIn(after, before, "+"),
    ...onlyIn(before, after, "-"),
  ].join(", ");
}

/** Turns steps into rows. Pending code has no addresses, so it follows which nodes the code was appended from. */
export class Tracer {
  readonly #nodes: ReadonlyMap<string, NodeSource>;
  #appended: string[] = [];

  constructor(nodes: ReadonlyMap<string, NodeSource> = new Map()) {
    this.#nodes = nodes;
  }

  #placeOf({ app, session }: State): string {
    let fromEnd = session.pending.length;
    for (const node of this.#appended.toReversed()) {
      const offset = (app.nodes.get(node)?.length ?? 0) - fromEnd;
      fromEnd = -offset;
      if (offset < 0) continue;
      const line = this.#nodes.get(node)?.instructions.find((located) => located.offset === offset)?.line;
      return line === undefined ? `${node}+${offset}` : `${node}:${line}`;
    }
    return "";
  }

  row(before: State, { rule, state }: Step): TraceRow {
    const options = { dialect: before.app.dialect, switches: before.config.switches, flags: before.app.flags };
    const fetches = isAtInstruction(before);
    const [instruction] = fetches
      ? decodeNode(before.session.pending.subarray(0, LONGEST_INSTRUCTION), options).instructions
      : [];
    const at = fetches ? this.#placeOf(before) : "";
    if (["VISE-TURN-OPEN", "VISE-DIVERT", "VISE-CROAK", "VISE-CATCH"].includes(rule)) this.#appended = [];
    if (state.entered > before.entered) this.#appended.push(state.session.path.at(-1) ?? "");
    return {
      at: at.padEnd(16),
      instruction: (instruction ? formatInstruction(instruction, options) : "").padEnd(28),
      rule,
      state: describeChanges(before, state),
    };
  }
}
