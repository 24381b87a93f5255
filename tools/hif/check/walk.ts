/** Follows the one path that a program has, and proves it endless if it comes back to a state that it was in. */
import { decodeText } from "../../../impl/hif/decode.ts";
import { interpret } from "../../../impl/hif/interpreter.ts";
import { Machine } from "../../../impl/hif/machine.ts";
import { configure, type Options } from "../../../spec/hif/options.ts";
import type { Outcome } from "../../../spec/hif/outcome.ts";

export type Walk = {
  /** `out-of-fuel` if the walk stopped before the run did. */
  readonly outcome: Outcome;
  /** The run would never end, if its return stack were large enough. */
  readonly endless: boolean;
  readonly deepest: number;
  readonly calls: number;
};

/** All that decides what a run does next. The return stack has no part in it, as no program can read it. */
class Mark {
  readonly #at: number;
  readonly #values: Int32Array;
  readonly #isNone: Uint8Array;
  readonly #labels: Int32Array;
  readonly used: number;

  constructor(m: Machine) {
    this.#at = m.at;
    this.#values = m.values.slice(0, m.depth);
    this.#isNone = m.isNone.slice(0, m.depth);
    this.#labels = m.labels.slice(0, m.code.labelsUsed);
    this.used = m.used;
  }

  matches(m: Machine): boolean {
    if (m.at !== this.#at || m.depth !== this.#values.length) return false;
    // From the top, where the counters are.
    for (let slot = m.depth - 1; slot >= 0; slot--) {
      if (m.isNone[slot] !== this.#isNone[slot]) return false;
      if (m.isNone[slot] === 0 && m.values[slot] !== this.#values[slot]) return false;
    }
    return this.#labels.every((at, label) => at === m.labels[label]);
  }
}

/** The functions must answer alike whenever they see the same stack. */
export function walk(text: Uint8Array, data: Uint8Array, options: Options, maxSteps: number): Walk {
  const m = new Machine(decodeText(text, configure(options)));
  m.reset(data);
  interpret(m, 0);
  let [deepest, calls, endless] = [0, 0, false];
  // Brent's method: a mark that is renewed at each power of two soon lies on the cycle, and waits long enough.
  let [mark, renewAt] = [new Mark(m), 1];
  while (m.running && m.steps < maxSteps) {
    const { used } = m;
    interpret(m, 1);
    deepest = Math.max(deepest, m.depth);
    if (!m.running) break;
    if (m.used > used) calls++;
    if (!endless && mark.matches(m)) {
      endless = true;
      // A cycle that makes calls does end, by filling the return stack.
      if (m.used === mark.used) break;
    }
    if (m.steps === renewAt) [mark, renewAt] = [new Mark(m), 2 * renewAt];
  }
  return { outcome: m.outcome(), endless, deepest, calls };
}
