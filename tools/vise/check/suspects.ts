import type { RuleId } from "../../../spec/vise/rules.ts";
import type { Event } from "./position.ts";
import type { ViseFinding } from "./types.ts";

/** A run that should show a finding in its last turn. */
export type Attempt = {
  readonly finding: ViseFinding;
  readonly trail: readonly Event[];
  /** One of these rules must apply. Without any, the screen must exceed the limit. */
  readonly rules?: readonly RuleId[];
  /** The symbols that must be as large as they may be. All others can be short. */
  readonly large?: readonly string[];
  /** What a sink holds from its last call on. */
  readonly list?: { readonly sink: string; readonly rows: string };
};

export type Suspect = {
  /** Set if the app's text alone shows the finding, so that it stands without a witness. */
  certain?: ViseFinding;
  readonly attempts: Attempt[];
};

const ATTEMPTS_KEPT = 6;

/** What may be wrong, each thing under a key of its own. */
export class Suspects {
  readonly all = new Map<string, Suspect>();
  readonly warnings = new Map<string, ViseFinding>();

  convict(key: string, finding: ViseFinding): void {
    this.#under(key).certain ??= finding;
  }

  /** Keeps the first few attempts, those with larger screens before the others. */
  suspect(key: string, finding: ViseFinding, attempt: () => Omit<Attempt, "finding">): void {
    const { attempts } = this.#under(key);
    const smaller = attempts.findIndex((kept) => (kept.finding.bytes ?? 0) < (finding.bytes ?? 0));
    const at = smaller < 0 ? attempts.length : smaller;
    if (at >= ATTEMPTS_KEPT) return;
    attempts.splice(at, 0, { finding, ...attempt() });
    // The one that was found first stays, since its trail is the plainest.
    if (attempts.length > ATTEMPTS_KEPT + 1) attempts.splice(ATTEMPTS_KEPT - 1, 1);
  }

  #under(key: string): Suspect {
    const suspect = this.all.get(key) ?? { attempts: [] };
    this.all.set(key, suspect);
    return suspect;
  }
}
