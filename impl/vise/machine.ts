/** One session's mutable state, and the changes that need no host: flags, pending code and moves. */
import { toHex } from "../../spec/bytes.ts";
import { MAX_DEPTH, MAX_MOVES } from "../../spec/vise/app.ts";
import type { ErrorName } from "../../spec/vise/outcome.ts";
import type { RuleId } from "../../spec/vise/rules.ts";
import { FIRST_USER_FLAG, FLAG, type Session } from "../../spec/vise/session.ts";
import { bytesOf } from "../../spec/vise/text.ts";
import { excerpt } from "../text/decode.ts";
import { Cache } from "./cache.ts";
import { Draft } from "./draft.ts";
import { type Failure, failure } from "./failure.ts";
import type { On } from "./format.ts";
import type { Op, Program } from "./program.ts";
import { type Held, sessionOf } from "./state/layout.ts";

export const READIN: number = 1 << FLAG.READIN;
export const INMATCH: number = 1 << FLAG.INMATCH;
export const WAIT: number = 1 << FLAG.WAIT;
export const LOADFAIL: number = 1 << FLAG.LOADFAIL;
export const DIRTY: number = 1 << FLAG.DIRTY;
export const TERMINATE: number = 1 << FLAG.TERMINATE;
export const LANG: number = 1 << FLAG.LANG;

export class Machine {
  readonly program: Program;
  readonly on: On;
  readonly draft: Draft = new Draft();
  cache: Cache;
  path: string[];
  page = 0;
  moves = 0;
  language: string | undefined;
  /** The reserved flags, as bits. */
  bits = 0;
  /** The user flags that are set, ascending. It is replaced, never changed, so outcomes can share it. */
  flags: readonly number[];
  readonly flagCount: number;
  /** The first flag that does not exist. */
  readonly flagLimit: number;
  mapped: Set<string> | undefined = undefined;
  entered = 0;
  /** The pending code is `op` and those that it links to, and then the same for each of `queue` from `queued` on. */
  op: Op | undefined = undefined;
  queue: Op[] = [];
  queued = 0;

  /** Takes over the saved session's path and cache. */
  constructor(program: Program, saved?: Held) {
    const { config } = program;
    this.program = program;
    this.on = config.switches;
    this.cache = saved?.cache ?? new Cache(config.cacheSize);
    this.path = saved?.path ?? [];
    this.flags = saved?.flags ?? [];
    this.language = (saved ?? config).language;
    this.flagCount = (saved ?? config).flagCount;
    const count = FIRST_USER_FLAG + this.flagCount;
    this.flagLimit = this.on.flagBytesWrap ? Math.min(count, (count + 7) & 0x7f8) : count;
    if (saved === undefined) return;
    this.page = saved.page;
    this.moves = saved.moves;
    this.bits = saved.bits;
    if (saved.mapped.length > 0) this.mapped = new Set(saved.mapped);
    this.op = program.resume(saved.pending, saved.path.at(-1));
  }

  isSet(flag: number): boolean {
    return flag < FIRST_USER_FLAG ? (this.bits & (1 << flag)) !== 0 : this.flags.includes(flag);
  }

  /** As a function writes it. */
  writeFlag(flag: number, value: boolean): void {
    if (flag < FLAG.TERMINATE || this.isSet(flag) === value) return;
    if (flag < FIRST_USER_FLAG) this.bits ^= 1 << flag;
    else if (!value) this.flags = this.flags.toSpliced(this.flags.indexOf(flag), 1);
    else this.flags = this.flags.toSpliced(this.flags.findLastIndex((other) => other < flag) + 1, 0, flag);
  }

  replaceCode(op: Op | undefined): void {
    this.op = op;
    if (this.queue.length > 0) this.queue = [];
    this.queued = 0;
  }

  /** Moves past `op`, which is the next instruction. */
  advance(op: Op): void {
    if (op.next !== undefined) this.op = op.next;
    else if (this.queued + 1 < this.queue.length) this.op = this.queue[this.queued++];
    else this.replaceCode(this.queue[this.queued]);
  }

  pendingBytes(): Readonly<Uint8Array> {
    if (this.op === undefined) return new Uint8Array(0);
    if (this.queue.length === 0) return this.op.rest;
    const pieces = [this.op, ...this.queue.slice(this.queued)].map(({ rest }) => rest);
    const bytes = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
    let at = 0;
    for (const piece of pieces) {
      bytes.set(piece, at);
      at += piece.length;
    }
    return bytes;
  }

  divertsErrors(): boolean {
    return this.on.loadFailSticks && (this.bits & LOADFAIL) !== 0;
  }

  divert(line: string): undefined {
    this.draft.errorLine = line;
    this.replaceCode(this.program.toCatch);
  }

  /** An error that `loadFailSticks` shows as `line` in `_catch`. */
  raise(rule: RuleId, error: ErrorName, message: string, line: string): Failure | undefined {
    return this.divertsErrors() ? this.divert(line) : failure(rule, error, message);
  }

  upTo(depth: number): void {
    while (this.path.length > depth) {
      this.path.pop();
      this.cache.pop();
      this.page = 0;
      this.moves++;
    }
  }

  clearForMove(): void {
    this.draft.clearForMove();
    this.mapped = undefined;
  }

  pathIsFull(): boolean {
    return this.on.depthLimited && this.path.length >= MAX_DEPTH;
  }

  #follow(target: string): Failure | "diverted" | undefined {
    const { on, path } = this;
    if (target === "_") this.upTo(Math.max(path.length - 1, 0));
    else if (target === ".") this.moves++;
    else if (target === "^") {
      this.upTo(1);
      if (!on.topKeepsPage) this.page = 0;
    } else if (target !== ">" && target !== "<") {
      const message = `${excerpt(target)} is not a legal name for a node`;
      return this.raise("VISE-MOVE-NAME", "bad-code", message, `invalid input: ${target}`) ?? "diverted";
    } else if (path.length === 0) return failure("VISE-MOVE-NOWHERE", "bad-code", `the root cannot be ${target}`);
    else if (target === "<" && this.page === 0 && on.pageOverrunFails) {
      return (
        this.raise("VISE-MOVE-FIRST-PAGE", "no-page", "this is the first page", "already at first index") ?? "diverted"
      );
    } else {
      this.page = target === ">" ? this.page + 1 : Math.max(this.page - 1, 0);
      this.moves++;
    }
    return undefined;
  }

  move({ name: target, namesNode }: Op, keepsDraft: boolean): Failure | undefined {
    const { path } = this;
    if (namesNode) {
      if (this.on.selfMoveFaults && path.length > 0 && path[path.length - 1] === target) {
        return failure("VISE-MOVE-SELF", "fault", `${target} is entered from itself`);
      }
      if (this.pathIsFull()) return failure("VISE-MOVE-DEPTH", "fault", `the path already has ${MAX_DEPTH} nodes`);
      path.push(target);
      this.cache.scopes.push([]);
      this.page = 0;
      this.moves++;
    } else {
      const stopped = this.#follow(target);
      if (stopped !== undefined) return stopped === "diverted" ? undefined : stopped;
    }
    if (++this.entered > MAX_MOVES) {
      return failure("VISE-MOVE-LIMIT", "fault", `the turn has entered ${MAX_MOVES} nodes without a HALT`);
    }
    const name = path.length > 0 ? (path[path.length - 1] as string) : undefined;
    const node = name === undefined ? undefined : this.program.node(name);
    if (node === undefined) {
      const message = name === undefined ? "there is no node above the root" : `the app has no node ${name}`;
      return this.raise("VISE-MOVE-MISSING", "no-node", message, `key not found: ${toHex(bytesOf(name ?? ""))}`);
    }
    if (!keepsDraft) this.clearForMove();
    if (this.op === undefined) this.op = node.first;
    else if (node.first !== undefined) this.queue.push(node.first);
    return undefined;
  }

  croak(): void {
    if (this.on.croakTerminates) {
      this.replaceCode(undefined);
      this.clearForMove();
      this.cache.abandonInnerScopes();
      return;
    }
    this.replaceCode(this.program.toRoot);
    this.cache = new Cache(this.cache.limit);
    this.path = [];
    this.flags = [];
    this.page = 0;
    this.moves = 0;
    this.bits = DIRTY;
    this.language = this.program.config.language;
    this.mapped = undefined;
    this.draft.errorLine = undefined;
  }

  /** Leaves every node. */
  leave(): void {
    this.upTo(0);
    this.replaceCode(undefined);
    this.mapped = undefined;
    this.bits &= ~TERMINATE;
  }

  /** Shares the machine's own path and cache. */
  held(): Held {
    const { path, page, bits, flags, flagCount, moves, language, cache } = this;
    const mapped = this.mapped === undefined ? [] : [...this.mapped];
    return { pending: this.pendingBytes(), path, page, bits, flags, flagCount, moves, language, cache, mapped };
  }

  snapshot(): Session {
    return sessionOf(this.held());
  }
}
