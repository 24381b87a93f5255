/** One run, in which any step can be visited. It keeps a bounded number of states, and works out the others again. */
import { messageOf } from "../../../../spec/errors.ts";
import type { Session, Taken } from "../view.ts";

export type Frame = { readonly step: number; readonly before: Taken; readonly after: Taken };

export const MAX_CHECKPOINTS = 64;
export const MAX_RECENT = 128;

export class Timeline {
  readonly session: Session;
  /** The furthest step so far. */
  frontier: Frame;
  /** Why the model refused to go on. */
  problem: string | undefined;
  /** Every `#stride`th frame, from the start. */
  #checkpoints: Frame[];
  #stride = 1;
  /** Consecutive frames that lead up to the last visit, so that a step back is usually free. */
  #recent: Frame[] = [];

  constructor(session: Session) {
    this.session = session;
    this.frontier = { step: 0, before: session.start, after: session.start };
    this.#checkpoints = [this.frontier];
  }

  get ended(): boolean {
    return this.frontier.after.ending !== undefined || this.problem !== undefined;
  }

  get framesKept(): number {
    return this.#checkpoints.length + this.#recent.length;
  }

  #following({ step, after }: Frame): Frame {
    return { step: step + 1, before: after, after: this.session.next(after) };
  }

  extend(): void {
    try {
      this.frontier = this.#following(this.frontier);
    } catch (error) {
      this.problem = messageOf(error);
      return;
    }
    if (this.frontier.step % this.#stride !== 0) return;
    if (this.#checkpoints.push(this.frontier) <= MAX_CHECKPOINTS) return;
    this.#checkpoints = this.#checkpoints.filter((_, index) => index % 2 === 0);
    this.#stride *= 2;
  }

  /** The frames from `first` to `last`, which lie within the frontier. It yields after each step that it takes. */
  *frames(first: number, last: number): Generator<void, Frame[]> {
    const checkpoint = this.#checkpoints[Math.floor(first / this.#stride)] as Frame;
    const [oldest, newest] = [this.#recent[0], this.#recent.at(-1)];
    if (!oldest || !newest || oldest.step > first || newest.step < checkpoint.step) this.#recent = [checkpoint];
    for (let frame = this.#recent.at(-1) as Frame; frame.step < last; yield) {
      frame = this.#following(frame);
      if (this.#recent.push(frame) > MAX_RECENT) this.#recent.shift();
    }
    return this.#recent.filter(({ step }) => step >= first && step <= last);
  }
}
