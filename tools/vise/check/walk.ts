/**
 * Explores every position that a caller can reach. A path can grow without end, so each kind of frame is explored once:
 * the ways of leaving it are noted, and taken again for every frame that enters it.
 */
import { withSession } from "../../../model/vise/state.ts";
import type { Fault } from "../../../spec/vise/outcome.ts";
import { type Setting, successors, takeStep } from "./advance.ts";
import type { Site } from "./listing.ts";
import { depthOf, type Event, exitKey, frameKey, hasLostScopes, type Position, positionKey } from "./position.ts";

/** Code that is left over at each move can pile up without end. */
const MAX_PENDING = 2000;
const FAMILIAR_AFTER = 8;

/** A position, with the events since its frame was entered. */
type Reached = { readonly position: Position; readonly events: readonly Event[] };

export type Vertex = Reached & {
  readonly frame: Frame;
  /** Where it leads without the turn ending. */
  readonly edges: { readonly to: Vertex; readonly events: readonly Event[] }[];
};

/** `events` are those from the caller to the entry. */
type Caller = { readonly from: Vertex; readonly entry: Position; readonly events: readonly Event[] };

type Frame = {
  readonly depth: number;
  /** The events up to its first entry. */
  readonly before: readonly Event[];
  readonly vertices: Map<string, Vertex>;
  readonly callers: Caller[];
  readonly exits: Map<string, Reached>;
};

export type Visitor = {
  readonly screen: (position: Position, trail: () => readonly Event[]) => boolean;
  readonly fault: (position: Position, fault: Fault, trail: () => readonly Event[]) => void;
};

/** Why some positions were not explored. */
export type Gap = { readonly reason: "budget" | "pending" | "croak"; readonly site: Site | undefined };

export const trailOf = ({ frame, events }: Vertex): Event[] => [...frame.before, ...events];

const newFrame = (depth: number, before: readonly Event[]): Frame => ({
  depth,
  before,
  vertices: new Map(),
  callers: [],
  exits: new Map(),
});

class Queue {
  #incoming: (() => void)[] = [];
  #outgoing: (() => void)[] = [];

  get isEmpty(): boolean {
    return this.#incoming.length + this.#outgoing.length === 0;
  }

  add(task: () => void): void {
    this.#incoming.push(task);
  }

  take(): (() => void) | undefined {
    if (this.#outgoing.length === 0) [this.#outgoing, this.#incoming] = [this.#incoming.reverse(), []];
    return this.#outgoing.pop();
  }
}

export class Walk {
  readonly vertices: Vertex[] = [];
  readonly gaps = new Map<Gap["reason"], Gap>();
  readonly #setting: Setting;
  readonly #visitor: Visitor;
  readonly #frames = new Map<string, Frame>();
  /**
   * By urgency. Places that were visited often wait, so that a limited budget is spread over the whole app. Hindered
   * positions come after the others, so that a trail is hindered only if it must be.
   */
  readonly #queues: readonly Queue[] = [new Queue(), new Queue(), new Queue(), new Queue()];
  readonly #visits = new Map<string, number>();

  constructor(setting: Setting, visitor: Visitor) {
    this.#setting = setting;
    this.#visitor = visitor;
  }

  run(budget: number): void {
    const blank = { pending: [], site: undefined, decided: undefined, sameTurn: false, hindered: false };
    this.#reach(newFrame(0, []), {
      position: { ...blank, state: this.#setting.engine, awaitsInput: true },
      events: [],
    });
    for (let task = this.#take(); task; task = this.#take()) {
      if (this.vertices.length > budget) {
        this.#note("budget", undefined);
        return;
      }
      task();
    }
  }

  #take(): (() => void) | undefined {
    return this.#queues.find((queue) => !queue.isEmpty)?.take();
  }

  #note(reason: Gap["reason"], site: Site | undefined): void {
    if (!this.gaps.has(reason)) this.gaps.set(reason, { reason, site });
  }

  #later({ hindered }: Position, task: () => void, isFamiliar = false): void {
    this.#queues[(isFamiliar ? 2 : 0) + (hindered ? 1 : 0)]?.add(task);
  }

  /** `link` is the last stretch of the way here. */
  #reach(frame: Frame, { position, events }: Reached, link?: Pick<Caller, "from" | "events">): void {
    if (position.pending.length > MAX_PENDING) {
      this.#note("pending", position.site);
      return;
    }
    const key = positionKey(this.#setting.listing, position);
    const place = `${position.state.session.path.slice(-2)} ${position.site?.id}`;
    const visit = (): void => {
      const known = frame.vertices.get(key);
      const vertex = known ?? { frame, position, events, edges: [] };
      if (link && !link.from.position.awaitsInput) link.from.edges.push({ to: vertex, events: link.events });
      if (known) return;
      frame.vertices.set(key, vertex);
      this.vertices.push(vertex);
      this.#visits.set(place, (this.#visits.get(place) ?? 0) + 1);
      this.#expand(vertex);
    };
    this.#later(position, () => {
      const isFamiliar = !frame.vertices.has(key) && (this.#visits.get(place) ?? 0) >= FAMILIAR_AFTER;
      if (isFamiliar) this.#later(position, visit, true);
      else visit();
    });
  }

  #expand(from: Vertex): void {
    const { frame } = from;
    const visitScreen = (position: Position, events: readonly Event[]): boolean =>
      this.#visitor.screen(position, () => [...trailOf(from), ...events]);
    for (const stop of successors(this.#setting, from.position, visitScreen)) {
      const { position } = stop;
      const reached = { position, events: [...from.events, ...stop.events] };
      if (stop.is === "fault") this.#visitor.fault(position, stop.fault, () => [...frame.before, ...reached.events]);
      else if (stop.is === "exit") this.#exit(frame, reached, { from, events: stop.events });
      else if (stop.is === "refused") continue;
      else if (depthOf(position) > frame.depth && !hasLostScopes(position))
        this.#enter({ from, entry: position, events: stop.events });
      else this.#reach(frame, reached, { from, events: stop.events });
    }
  }

  #enter(caller: Caller): void {
    const position = { ...caller.entry, sameTurn: !caller.entry.awaitsInput };
    const key = frameKey(this.#setting.listing, position);
    const frame = this.#frames.get(key) ?? newFrame(depthOf(position), [...trailOf(caller.from), ...caller.events]);
    this.#frames.set(key, frame);
    frame.callers.push(caller);
    this.#reach(frame, { position, events: [] }, caller);
    for (const exit of frame.exits.values()) this.#resume(caller, exit);
  }

  #exit(frame: Frame, exit: Reached, link?: Pick<Caller, "from" | "events">): void {
    if (hasLostScopes(exit.position)) {
      // Only a step that leaves every frame does not depend on which frames those were.
      const { position } = takeStep(this.#setting, exit.position);
      if (depthOf(position) > 0) {
        this.#note("croak", position.site);
        this.#reach(frame, { position, events: exit.events }, link);
        return;
      }
    }
    this.#later(exit.position, () => {
      const key = exitKey(this.#setting.listing, exit.position);
      if (frame.exits.has(key)) return;
      frame.exits.set(key, exit);
      for (const caller of frame.callers) this.#resume(caller, exit);
    });
  }

  /** Takes a frame's exit on the path of one of its callers. */
  #resume({ from, entry, events: entering }: Caller, exit: Reached): void {
    const { path, scopes, sizes } = entry.state.session;
    const leaving: Position = {
      ...exit.position,
      state: withSession(exit.position.state, { path, scopes, sizes }),
      sameTurn: entry.sameTurn && exit.position.sameTurn,
      hindered: entry.hindered || exit.position.hindered,
    };
    const visit = [...entering, ...exit.events];
    const events = [...from.events, ...visit];
    const { position } = takeStep(this.#setting, leaving);
    if (depthOf(position) < from.frame.depth) this.#exit(from.frame, { position: leaving, events });
    else this.#reach(from.frame, { position, events }, exit.position.sameTurn ? { from, events: visit } : undefined);
  }
}
