/** Sorts a run's disagreements by cause. Shrinking is dear, so only a sample of those that look alike is shrunk. */
import type { Verdict } from "../runner.ts";
import { explains, tryModel, withSwitchesFlipped } from "../switches.ts";
import { mostSuspect, suspicion } from "./blame.ts";
import { shrink } from "./shrink.ts";
import type { Bench, Probe, Trial } from "./trial.ts";

type Kind = Verdict["kind"];

/** Disagreements with one cause. */
export type Group = {
  readonly rule: string;
  /** The dialect switches that explain it, if any do. */
  readonly switches: readonly string[];
  /** The smallest known. */
  readonly example: Trial;
  count: number;
};

/** A disagreement that no switch explains. */
type Unexplained = { readonly kind: Kind; readonly rules: readonly string[]; readonly shrunk?: Trial };

/** The first few of a group are all shrunk, and after that ever fewer. */
const ALWAYS_SHRUNK = 4;
/** How many disagreements the blame is worked out from, besides the shrunk ones. */
const MAX_EVIDENCE = 1000;
/** Each of these costs a new process, so a rule that keeps causing them is avoided. */
const RESTARTS_ALLOWED: Partial<Record<Kind, number>> = { hang: 1, crash: 25, "bad-reply": 25 };

const sizeOf = ({ request }: Trial): number => JSON.stringify(request.case).length;
const isPowerOfTwo = (count: number): boolean => (count & (count - 1)) === 0;

export class Findings {
  readonly #bench: Bench;
  readonly #uses: ReadonlyMap<string, number>;
  readonly #bySwitch: Group[] = [];
  readonly #unexplained: Unexplained[] = [];
  #byRule: Group[] = [];

  /** `uses` is kept up to date by the caller: how many compared cases applied each rule. */
  constructor(bench: Bench, uses: ReadonlyMap<string, number>) {
    this.#bench = bench;
    this.#uses = uses;
  }

  get count(): number {
    return this.#bySwitch.length + this.#byRule.length;
  }

  /** Whether a case would most likely only repeat a hang or a frequent crash. `except` is a kind that is wanted. */
  avoids({ rules }: Probe, except?: Kind): boolean {
    return this.#byRule.some(({ rule, count, example: { verdict } }) => {
      const allowed = verdict.kind === except ? undefined : RESTARTS_ALLOWED[verdict.kind];
      const frequent = verdict.kind === "hang" || count * 100 >= (this.#uses.get(rule) ?? 0);
      return allowed !== undefined && count >= allowed && frequent && rules.includes(rule);
    });
  }

  async add(trial: Trial): Promise<void> {
    const { kind } = trial.verdict;
    const known = this.#knownSwitchGroup(trial);
    const group = known ?? this.#likelyGroup(this.#byRule, kind, trial.rules);
    if (group) group.count++;
    if (known) return;
    if (group && (kind === "hang" || (group.count > ALWAYS_SHRUNK && !isPowerOfTwo(group.count)))) {
      this.#unexplained.push({ kind, rules: trial.rules });
      return;
    }
    const shrunk = await shrink(this.#bench, trial, {
      worthAsking: (probe) => !this.avoids(probe, kind),
      stillWanted: (simpler) => this.#knownSwitchGroup(simpler) === undefined,
    });
    const switches = this.#newSwitches(shrunk);
    if (switches) {
      this.#bySwitch.push({ rule: this.#ruleChangedBy(switches, shrunk), switches, example: shrunk, count: 1 });
    } else this.#unexplained.push({ kind, rules: shrunk.rules, shrunk });
    this.#regroup();
  }

  /** The groups as all the evidence so far has them, the largest first. */
  groups(): Group[] {
    this.#regroup();
    return [...this.#byRule, ...this.#bySwitch].sort((a, b) => b.count - a.count);
  }

  #likelyGroup(groups: readonly Group[], kind: Kind, rules: readonly string[]): Group | undefined {
    return groups.find(({ rule, example }) => example.verdict.kind === kind && [...rules, "none"].includes(rule));
  }

  #regroup(): void {
    const kinds = new Set(this.#unexplained.map(({ kind }) => kind));
    this.#byRule = [...kinds].flatMap((kind) => this.#groupsOfKind(kind));
  }

  #groupsOfKind(kind: Kind): Group[] {
    const all = this.#unexplained.filter((failure) => failure.kind === kind);
    const evidence = all.filter(({ shrunk }, index) => shrunk !== undefined || index < MAX_EVIDENCE);
    const chances = suspicion(
      evidence.map(({ rules }) => rules),
      this.#uses,
    );
    const groups = new Map<string, Group>();
    for (const example of all.flatMap(({ shrunk }) => shrunk ?? []).sort((a, b) => sizeOf(a) - sizeOf(b))) {
      const rule = mostSuspect(example.rules, chances) ?? "none";
      if (!groups.has(rule)) groups.set(rule, { rule, switches: [], example, count: 0 });
    }
    const ranked = [...groups.values()].sort((a, b) => (chances.get(b.rule) ?? 0) - (chances.get(a.rule) ?? 0));
    for (const { rules } of all) {
      const group = this.#likelyGroup(ranked, kind, rules) ?? ranked[0];
      if (group) group.count++;
    }
    return ranked;
  }

  #explains(names: readonly string[], { request, verdict }: Trial): boolean {
    const { machine, dialect } = this.#bench;
    return (
      verdict.kind === "mismatch" && explains(names, { machine, dialect, subject: request.case }, verdict.observed)
    );
  }

  #knownSwitches(): string[] {
    return [...new Set(this.#bySwitch.flatMap(({ switches }) => switches))];
  }

  /** A long case may show several known switches at once. It is counted for the first that it needs. */
  #knownSwitchGroup(trial: Trial): Group | undefined {
    const alone = this.#bySwitch.find(({ switches }) => this.#explains(switches, trial));
    const known = this.#knownSwitches();
    if (alone || known.length < 2 || !this.#explains(known, trial)) return alone;
    const without = ({ switches }: Group): string[] => known.filter((name) => !switches.includes(name));
    return this.#bySwitch.find((group) => !this.#explains(without(group), trial)) ?? this.#bySwitch[0];
  }

  /** One more switch, or else two, that explain a case, alone or beside those that are known. */
  #newSwitches(trial: Trial): string[] | undefined {
    const known = this.#knownSwitches();
    const others = Object.keys(this.#bench.machine.switches).filter((name) => !known.includes(name));
    const pairs = others.flatMap((first, index) => others.slice(index + 1).map((second) => [first, second]));
    return [...others.map((name) => [name]), ...pairs].find(
      (names) => this.#explains([...known, ...names], trial) || this.#explains(names, trial),
    );
  }

  /** For choice, a rule on the topic of the switches that no longer applies once they are flipped. */
  #ruleChangedBy(switches: readonly string[], { request, rules }: Trial): string {
    const { machine, dialect } = this.#bench;
    const flipped = tryModel({ machine, dialect: withSwitchesFlipped(dialect, switches), subject: request.case });
    const topics = switches.map((name) => `-${machine.switches[name]?.topic.toUpperCase()}`);
    const onTopic = rules.filter((rule) => topics.some((topic) => rule.includes(topic)));
    const changed = rules.filter((rule) => !flipped?.rules.includes(rule));
    const candidates = [onTopic.filter((rule) => changed.includes(rule)), onTopic, changed.slice(0, 1), rules];
    return mostSuspect(candidates.find((list) => list.length > 0) ?? [], suspicion([rules], this.#uses)) ?? "none";
  }
}
