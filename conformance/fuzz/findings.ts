/** Sorts a run's disagreements by cause. Shrinking is dear, so only a sample of those that look alike is shrunk. */
import type { Verdict } from "../runner.ts";
import { explains, tryFlipped } from "../switches.ts";
import { causesOf, type Failure } from "./blame.ts";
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
type Unexplained = Failure & { readonly kind: Kind };

/** The first few of a group are all shrunk, and after that ever fewer. */
const ALWAYS_SHRUNK = 4;
/** The same for those that fit no group, while shrinking them makes no new one. */
const ALWAYS_SHRUNK_IF_NEW = 16;
/** Each of these costs a new process, so a rule that keeps causing them is avoided. */
const RESTARTS_ALLOWED: Partial<Record<Kind, number>> = { hang: 1, crash: 25, "bad-reply": 25 };

const isSampled = (count: number, always: number = ALWAYS_SHRUNK): boolean =>
  count <= always || (count & (count - 1)) === 0;

export class Findings {
  readonly #bench: Bench;
  readonly #uses: ReadonlyMap<string, number>;
  readonly #bySwitch: Group[] = [];
  readonly #unexplained: Unexplained[] = [];
  #byRule: Group[] = [];
  #mostGroups = 0;
  #strangers = 0;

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
    const alike = this.#byRule.find(({ rule, example }) => example.verdict.kind === kind && trial.rules.includes(rule));
    const group = known ?? alike;
    if (group) group.count++;
    if (known) return;
    if (!(group ? kind !== "hang" && isSampled(group.count) : isSampled(++this.#strangers, ALWAYS_SHRUNK_IF_NEW))) {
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
    } else this.#unexplained.push({ kind, rules: trial.rules, shrunk });
    this.#regroup();
    if (this.count > this.#mostGroups) [this.#mostGroups, this.#strangers] = [this.count, 0];
  }

  /** The groups as all the evidence so far has them, the largest first. */
  groups(): Group[] {
    this.#regroup();
    return [...this.#byRule, ...this.#bySwitch].sort((a, b) => b.count - a.count);
  }

  #regroup(): void {
    const kinds = new Set(this.#unexplained.map(({ kind }) => kind));
    const ofKind = (kind: Kind): Failure[] => this.#unexplained.filter((failure) => failure.kind === kind);
    this.#byRule = [...kinds]
      .flatMap((kind) => causesOf(ofKind(kind), this.#uses))
      .map((cause) => ({ ...cause, switches: [] }));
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
    const known = this.#knownSwitches();
    if (known.length < 2 || !this.#explains(known, trial)) {
      return this.#bySwitch.find(({ switches }) => this.#explains(switches, trial));
    }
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

  /** For choice, a rare rule on the topic of the switches, which no longer applies once they are flipped. */
  #ruleChangedBy(switches: readonly string[], { request, rules }: Trial): string {
    const { machine, dialect } = this.#bench;
    const flipped = tryFlipped(switches, { machine, dialect, subject: request.case });
    const topics = switches.map((name) => `-${machine.switches[name]?.topic.toUpperCase()}`);
    const onTopic = rules.filter((rule) => topics.some((topic) => rule.includes(topic)));
    const changed = rules.filter((rule) => !flipped?.rules.includes(rule));
    const candidates = [onTopic.filter((rule) => changed.includes(rule)), onTopic, changed.slice(0, 1), rules];
    const uses = (rule: string): number => this.#uses.get(rule) ?? 0;
    return candidates.flatMap((list) => list.toSorted((a, b) => uses(a) - uses(b)))[0] as string;
  }
}
