/** Turns a trail into a protocol request, and replays it on the model. */
import type { Dialect } from "../../../conformance/machine.ts";
import type { Config as CaseConfig, Result, SessionCase } from "../../../conformance/vise/case.ts";
import { modelTurns } from "../../../conformance/vise/play.ts";
import { toHex } from "../../../spec/bytes.ts";
import { type App, HOOK_SYMBOL, type Texts } from "../../../spec/vise/app.ts";
import type { Config } from "../../../spec/vise/options.ts";
import type { RuleId } from "../../../spec/vise/rules.ts";
import { byteLength } from "../../../spec/vise/text.ts";
import type { Event } from "./position.ts";
import type { Attempt } from "./suspects.ts";
import type { ViseFinding } from "./types.ts";

/** `blocked`: another fault comes first on that way. */
export type Replay = { readonly is: "shown"; readonly finding: ViseFinding } | { readonly is: "blocked" | "not-shown" };

type Answer = { readonly symbol: string; readonly size: number; readonly flags: Map<number, boolean> };

function answersIn(trail: readonly Event[]): Answer[] {
  const answers: Answer[] = [];
  for (const event of trail) {
    if ("call" in event) answers.push({ symbol: event.call, size: event.size, flags: new Map() });
    else if ("flag" in event) answers.at(-1)?.flags.set(event.flag, event.isSet);
  }
  return answers;
}

export const inputsIn = (trail: readonly Event[]): string[] =>
  trail.flatMap((event) => ("input" in event ? [event.input] : []));

function scriptOf({ trail, large = [], list }: Attempt, everyCall: boolean): Record<string, Result[]> {
  const answers = answersIn(trail);
  const lastCalls = new Map(answers.map((answer) => [answer.symbol, answer]));
  const script = new Map<string, Result[]>();
  const raised = new Set<number>();
  for (const answer of answers) {
    const { symbol, size, flags } = answer;
    const isLast = everyCall || lastCalls.get(symbol) === answer;
    const content =
      isLast && symbol === list?.sink
        ? list.rows
        : "x".repeat(isLast && large.includes(symbol) ? size : Math.min(size, 1));
    const set = [...flags].flatMap(([flag, isSet]) => (isSet ? [flag] : []));
    const reset = [...flags].flatMap(([flag, isSet]) => (!isSet && raised.has(flag) ? [flag] : []));
    for (const flag of set) raised.add(flag);
    const results = script.get(symbol) ?? [];
    script.set(symbol, results);
    results.push({ content, ...(set.length > 0 && { set }), ...(reset.length > 0 && { reset }) });
  }
  // The last result repeats by itself.
  for (const results of script.values())
    while (JSON.stringify(results.at(-1)) === JSON.stringify(results.at(-2))) results.pop();
  return Object.fromEntries(script);
}

/** Only `nodes` and their templates, if given, so that a witness from a large app stays small. */
function caseOf(
  app: App,
  config: Config,
  attempt: Attempt,
  everyCall: boolean,
  nodes?: ReadonlySet<string>,
): SessionCase {
  const kept = <T>(map: ReadonlyMap<string, T>): [string, T][] => [...map].filter(([node]) => nodes?.has(node) ?? true);
  const textsOf = ({ templates, labels }: Texts): Pick<SessionCase, "templates" | "labels"> => ({
    templates: Object.fromEntries(kept(templates)),
    labels: Object.fromEntries(labels),
  });
  const { root, outputSize, flagCount, separator, resetOnEmptyInput } = config;
  const { language } = attempt.finding;
  const translation = app.translations.get(language ?? "");
  const rare: CaseConfig = {
    ...(separator !== ":" && { separator }),
    ...(resetOnEmptyInput && { resetOnEmptyInput }),
    ...(language && { language }),
  };
  return {
    nodes: Object.fromEntries(kept(app.nodes).map(([node, code]) => [node, toHex(code)])),
    ...textsOf(app),
    ...(language && translation && { translations: { [language]: textsOf(translation) } }),
    functions: scriptOf(attempt, everyCall),
    config: { root, outputSize, flagCount, persist: true, ...rare },
    inputs: inputsIn(attempt.trail),
  };
}

type Played = { readonly is: Replay["is"]; readonly rule?: RuleId | undefined; readonly entered: ReadonlySet<string> };

function play(subject: SessionCase, dialect: Dialect, { rules }: Attempt): Played {
  const entered = new Set<string>();
  let applied = new Set<RuleId>();
  const turns = modelTurns(subject, dialect, ({ rule, state }) => {
    applied.add(rule);
    entered.add(state.session.path.at(-1) ?? "");
  });
  let left = subject.inputs.length;
  for (const { outcome } of turns) {
    const rule = rules?.find((wanted) => applied.has(wanted));
    const isTooLarge = outcome.kind === "screen" && byteLength(outcome.output) > (subject.config?.outputSize ?? 0);
    if (--left === 0 && (rules ? rule !== undefined : isTooLarge)) return { is: "shown", rule, entered };
    if (outcome.kind !== "screen")
      return { is: outcome.kind === "fault" && outcome.error === "no-page" ? "not-shown" : "blocked", entered };
    applied = new Set();
  }
  return { is: "not-shown", entered };
}

/** Every flag that must be set on the way, and those that the last call must leave clear. */
function answersInWords(app: App, trail: readonly Event[]): string[] {
  const names = new Map([...(app.flags ?? [])].map(([name, flag]) => [flag, name]));
  const words = answersIn(trail).flatMap(({ symbol, flags }, index, all) => {
    const caller = symbol === HOOK_SYMBOL ? "the hook" : symbol;
    const those = (wanted: boolean): string =>
      [...flags].flatMap(([flag, isSet]) => (isSet === wanted ? [names.get(flag) ?? `flag ${flag}`] : [])).join(", ");
    const [raised, clear] = [those(true), index === all.length - 1 ? those(false) : ""];
    return [...(raised ? [`${caller} sets ${raised}`] : []), ...(clear ? [`${caller} leaves ${clear} clear`] : [])];
  });
  return [...new Set(words)];
}

export function replay(app: App, config: Config, attempt: Attempt): Replay {
  const dialect = { name: app.dialect, switches: config.switches };
  const playing = (everyCall: boolean): Played & { readonly everyCall: boolean } => ({
    everyCall,
    ...play(caseOf(app, config, attempt, everyCall), dialect, attempt),
  });
  const plain = playing(false);
  const shown = plain.is === "shown" ? plain : playing(true);
  if (shown.is !== "shown") return { is: plain.is === "blocked" ? "blocked" : "not-shown" };
  const subject = caseOf(app, config, attempt, shown.everyCall, shown.entered);
  if (play(subject, dialect, attempt).is !== "shown") return { is: "not-shown" };
  const { finding, trail } = attempt;
  const witness = {
    id: `${finding.kind}/${finding.node ?? config.root}`,
    machine: "vise",
    dialect: app.dialect,
    case: subject,
  };
  return {
    is: "shown",
    finding: { ...finding, rule: shown.rule, inputs: subject.inputs, answers: answersInWords(app, trail), witness },
  };
}
