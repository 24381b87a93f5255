/** The turn loop. It stays synchronous until a function gives a promise. */
import { CATCH_NODE, HOOK_SYMBOL, MAX_INPUT_SIZE, OPCODES } from "../../spec/vise/app.ts";
import type { Reply, Screen } from "../../spec/vise/outcome.ts";
import type { Session } from "../../spec/vise/session.ts";
import { byteLength, wellFormed } from "../../spec/vise/text.ts";
import type { Damage } from "./decode.ts";
import { type Failure, failure } from "./failure.ts";
import { type Context, type ExternalFunction, type FlagRef, flagNumber, type Result, replyOf } from "./functions.ts";
import { DIRTY, INMATCH, LANG, LOADFAIL, Machine, READIN, TERMINATE, WAIT } from "./machine.ts";
import { MSINK, type Op, type Program } from "./program.ts";
import { render } from "./renderer.ts";
import type { Held } from "./state/layout.ts";
import { functionFailed, map, refresh, store, takeSignals } from "./symbols.ts";

/** As the specification's outcome, but a fault also has a message. */
export type TurnOutcome = Screen | Failure | { readonly kind: "out-of-fuel" };
type Eventually<T> = T | Promise<T>;

export type Setup = {
  readonly program: Program;
  readonly functions: ReadonlyMap<string, ExternalFunction>;
  readonly maxSteps: number;
  readonly onStep: ((session: Session) => void) | undefined;
};

const { CATCH, CROAK, LOAD, RELOAD, MAP, MOVE, HALT, INCMP, MSIZE, MOUT, MNEXT, MPREV, MSEP, NOOP } = OPCODES;
const INPUT_FORM = /^\+?[a-zA-Z0-9][^\n]*$/u;

const isThenable = (result: Result | PromiseLike<Result>): result is PromiseLike<Result> =>
  typeof result === "object" && typeof (result as PromiseLike<Result> | null)?.then === "function";

export class Interpreter {
  readonly machine: Machine;
  /** Whether the latest turn left a session that can go on. */
  isSound = true;
  readonly #setup: Setup;
  #hookIsDue: boolean;
  #input = "";
  #sessionId = "";
  #extra: object | undefined = undefined;
  #fuel = 0;

  constructor(setup: Setup, saved?: Held) {
    this.machine = new Machine(setup.program, saved);
    this.#setup = setup;
    this.#hookIsDue = this.machine.on.openingHook && setup.functions.has(HOOK_SYMBOL);
  }

  turn(input: string, sessionId: string, extra: object | undefined): Eventually<TurnOutcome> {
    const m = this.machine;
    this.#input = wellFormed(input);
    this.#sessionId = sessionId;
    this.#extra = extra;
    this.#fuel = this.#setup.maxSteps;
    this.isSound = false;
    m.entered = 0;
    if (m.flagLimit === 0 && m.language !== undefined) return this.#lacksFlags();
    if (3 * input.length > MAX_INPUT_SIZE && byteLength(this.#input) > MAX_INPUT_SIZE) {
      return failure("VISE-INPUT-LONG", "bad-input", `the input is longer than ${MAX_INPUT_SIZE} bytes`);
    }
    if (m.bits & TERMINATE && !m.on.terminateBlocks) m.leave();
    return this.#hookIsDue ? this.#hook() : this.#open();
  }

  readonly #isSet = (flag: FlagRef): boolean => this.machine.isSet(flagNumber(this.machine.program.app, flag));

  #call(external: ExternalFunction, symbol: string): Result | PromiseLike<Result> {
    const { language } = this.machine;
    const own = { symbol, input: this.#input, language, sessionId: this.#sessionId, isSet: this.#isSet };
    return external((this.#extra === undefined ? own : { ...this.#extra, ...own }) as Context);
  }

  #lacksFlags(): Failure {
    return failure("VISE-TURN-FLAG-BYTES", "fault", `the original cannot hold ${this.machine.flagCount} flags`);
  }

  #hook(): Eventually<TurnOutcome> {
    const m = this.machine;
    if (m.flagLimit === 0) return this.#lacksFlags();
    this.#hookIsDue = false;
    if (m.pathIsFull()) return failure("VISE-HOOK-DEPTH", "fault", "the path has no room for the opening hook");
    if (m.on.hookResetsPage) m.page = 0;
    if (m.bits & TERMINATE) return this.#screen(m.cache.lastValue, false);
    if (m.cache.values.has(HOOK_SYMBOL)) return this.#afterHook();
    const result = this.#call(this.#setup.functions.get(HOOK_SYMBOL) as ExternalFunction, HOOK_SYMBOL);
    return isThenable(result) ? Promise.resolve(result).then((late) => this.#hooked(late)) : this.#hooked(result);
  }

  #hooked(result: Result): Eventually<TurnOutcome> {
    const m = this.machine;
    const reply = replyOf(m.program.app, HOOK_SYMBOL, result);
    if (reply.fail === undefined) {
      const outOfRange = takeSignals(m, reply);
      if (outOfRange !== undefined) return outOfRange;
      const content = wellFormed(reply.content ?? "");
      if (m.cache.hasRoom(byteLength(content))) {
        m.cache.lastValue = content;
        return m.bits & TERMINATE ? this.#screen(content, false) : this.#afterHook();
      }
      if (!m.divertsErrors())
        return failure("VISE-HOOK-CACHE", "cache-size", "the hook's content does not fit the cache");
    }
    if (m.bits & READIN && m.on.inputFlagsStick) return failure("VISE-HOOK-LOOP", "catch-loop", "the hook failed");
    m.path.push(HOOK_SYMBOL);
    return this.#screen(m.cache.lastValue, false);
  }

  #afterHook(): Eventually<TurnOutcome> {
    const m = this.machine;
    m.bits = (m.bits | WAIT) & ~LANG;
    m.moves += 2;
    return this.#open();
  }

  #open(): Eventually<TurnOutcome> {
    const m = this.machine;
    const { on, program } = m;
    if (this.#input === "") {
      if (program.config.resetOnEmptyInput && m.path.length > 0) m.leave();
    } else if (!INPUT_FORM.test(this.#input)) {
      return failure("VISE-INPUT-FORM", "bad-input", "an input is one line that starts with a letter or a digit");
    }
    if (m.flagLimit === 0) return this.#lacksFlags();
    if (m.bits & TERMINATE) {
      this.isSound = true;
      return this.#screen("", false);
    }
    m.op ??= program.toRoot;
    if (m.bits & WAIT) m.bits &= ~(WAIT | INMATCH);
    if (!on.inputFlagsStick) m.bits &= ~(READIN | INMATCH);
    if (!on.loadFailSticks) m.bits &= ~LOADFAIL;
    m.bits |= DIRTY;
    m.draft.clear(on.rendererRemembers);
    if (!on.errorLineSticks) m.draft.errorLine = undefined;
    return this.#run();
  }

  #run(): Eventually<TurnOutcome> {
    const m = this.machine;
    const { on, draft } = m;
    const { functions, onStep } = this.#setup;
    const input = this.#input;
    for (;;) {
      let { op } = m;
      if (m.bits & TERMINATE || (op === undefined && !(m.bits & READIN))) {
        m.bits |= TERMINATE;
        m.replaceCode(undefined);
        return this.#present(false);
      }
      if (op === undefined) {
        if (m.path.at(-1) === CATCH_NODE)
          return failure("VISE-UNMATCHED-LOOP", "catch-loop", `nothing in ${CATCH_NODE} matches`);
        m.divert(`invalid input: '${input}'`);
        continue;
      }
      if (this.#fuel-- === 0) return { kind: "out-of-fuel" };
      onStep?.(m.snapshot());
      if (op.damage !== undefined && m.queue.length > 0) {
        // An instruction that is cut short reads on into the code after it.
        m.replaceCode(m.program.compile(m.pendingBytes()));
        op = m.op as Op;
      }
      m.bits &= ~LANG;
      m.advance(op);
      let failed: Failure | undefined;
      switch (op.code) {
        case INCMP:
          if (m.bits & INMATCH) {
            if (!on.laterMatchesMove || m.bits & READIN || op.selector !== input) break;
          } else if (op.selector !== input && op.selector !== "*") {
            m.bits |= READIN;
            break;
          }
          m.bits |= INMATCH | READIN;
          if (on.firstPageIsMiss && m.page === 0 && op.name === "<") break;
          m.bits &= ~READIN;
          failed = m.move(op, false);
          break;
        case MOUT:
          draft.entries.push(op);
          break;
        case MAP:
          failed = map(m, op.name);
          break;
        case HALT:
          m.bits |= WAIT;
          return m.op === undefined ? this.#finish() : this.#present(true);
        case LOAD:
        case RELOAD: {
          const loaded = op.code === LOAD ? m.cache.values.get(op.name) : undefined;
          if (loaded !== undefined) {
            if (on.outerLoadSkipped || loaded.scope === m.cache.scopes.length - 1) break;
            return failure("VISE-LOAD-OUTER", "bad-code", `${op.name} is already loaded further up`);
          }
          const external = functions.get(op.name);
          if (external === undefined) {
            failed = m.raise(
              "VISE-CALL-MISSING",
              "no-function",
              `there is no function ${op.name}`,
              "not a staticload getter",
            );
            break;
          }
          const result = this.#call(external, op.name);
          if (isThenable(result)) return this.#await(op, result);
          failed = this.#replied(op, result);
          break;
        }
        case MOVE:
          failed = m.move(op, false);
          break;
        case CATCH:
        case CROAK:
          if (op.number >= m.flagLimit)
            return failure("VISE-SIGNAL-RANGE", "fault", `flag ${op.number} is beyond the flag count`);
          if (m.isSet(op.number) === ((op.byte === 0) === on.modeZeroMeansClear)) break;
          m.replaceCode(undefined);
          if (op.code === CROAK) m.croak();
          else failed = m.move(op, on.catchKeepsScreen);
          break;
        case MNEXT:
          draft.next = op;
          break;
        case MPREV:
          draft.previous = op;
          break;
        case MSEP:
          draft.entries.push(op);
          draft.hasBreak = true;
          break;
        case MSIZE:
          draft.menuMax = op.number;
          draft.menuMin = op.byte;
          break;
        case MSINK:
          draft.menuIsSink = true;
          break;
        case NOOP:
          failed = m.raise("VISE-NOOP", "bad-code", "NOOP does not run", "Unhandled state: 0");
          break;
        default: {
          const { rule, error, reason, line } = op.damage as Damage;
          failed = line === undefined ? failure(rule, error, reason) : m.raise(rule, error, reason, line);
        }
      }
      if (failed !== undefined) return failed;
    }
  }

  async #await(op: Op, result: PromiseLike<Result>): Promise<TurnOutcome> {
    return this.#replied(op, await result) ?? this.#run();
  }

  #replied({ code, name, number }: Op, result: Result): Failure | undefined {
    const m = this.machine;
    const reply: Reply = replyOf(m.program.app, name, result);
    if (reply.fail !== undefined) return functionFailed(m, name, reply.fail);
    const text = wellFormed(reply.content ?? "");
    return takeSignals(m, reply) ?? (code === LOAD ? store(m, name, number, text) : refresh(m, name, text));
  }

  #screen(text: string, continues: boolean): Screen {
    const m = this.machine;
    m.bits &= ~DIRTY;
    const output = m.program.hasStrayBytes ? wellFormed(text) : text;
    return { kind: "screen", output, continues, path: m.path.slice(), page: m.page, flags: m.flags };
  }

  #present(continues: boolean): TurnOutcome {
    const m = this.machine;
    const text = render(m.program, m.draft, m.cache, m);
    if (typeof text !== "string") return text;
    this.isSound = true;
    return this.#screen(text, continues);
  }

  /** The graceful end. */
  #finish(): TurnOutcome {
    const m = this.machine;
    const { on, program } = m;
    const farewell = on.lastValueAppended ? m.cache.lastValue : "";
    let text = render(program, m.draft, m.cache, m);
    if (typeof text !== "string") {
      if (farewell === "" || text.error === "fault") return text;
      text = "";
    }
    m.cache.lastValue = "";
    m.leave();
    this.isSound = true;
    return this.#screen(text + farewell, false);
  }
}
