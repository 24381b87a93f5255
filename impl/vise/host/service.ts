/** One request of a gateway as one saved turn, with no HTTP in it. */
import { randomUUID } from "node:crypto";
import { requireInteger, UsageError } from "../../../spec/errors.ts";
import type { App } from "../../../spec/vise/app.ts";
import { configure } from "../../../spec/vise/options.ts";
import { type Engine, type EngineOptions, prepare, type SavedTurn } from "../engine.ts";
import type { Context, ExternalFunction, Functions, Result } from "../functions.ts";
import { writeSession } from "../saved-state.ts";
import { Budget, TimeIsUp } from "./budget.ts";
import { pacer } from "./pacing.ts";
import { normalisePhoneNumber, requireCountryCode } from "./phone.ts";
import { type SessionRecord, writeRecord } from "./record.ts";
import { describeThrown, type Report, reportLine } from "./reports.ts";
import { earlierReply, inputsOf, liveAnswers, type Mark, marker, type Reply, withAnswer } from "./retries.ts";
import { isRebuilt, openRecord } from "./sessions.ts";
import { type Held, MAX_DELAY_MS, type SessionStore, StoreError } from "./stores/store.ts";
import { type KeyValueStore, keyValueStore } from "./values.ts";

const DEFAULT_FUNCTION_TIMEOUT_MS = 5000;
const DEFAULT_ERROR_TEXT = "Sorry, something went wrong. Please dial again.";

/** What the host adds to a function's context. */
export type HostContext = {
  readonly store: KeyValueStore;
  /** The same for a request and its retries, on any server. Pass it to other systems as an idempotency key. */
  readonly requestId: string;
  /** Aborts when the function has run out of time. */
  readonly signal: AbortSignal;
};

export type ServiceOptions = Omit<EngineOptions<HostContext>, "onStep"> & {
  readonly store: SessionStore;
  /** For all the functions of one turn together. */
  readonly functionTimeoutMs?: number | undefined;
  /** Replaces the 0 of a national number. */
  readonly countryCode?: string | undefined;
  /** Lets servers, and one server's restarts, compare requests exactly. Keep it away from the store. */
  readonly secret?: string | undefined;
  /** What the caller sees of any failure. */
  readonly errorText?: string | undefined;
  /** By default, a report is a line on standard error. */
  readonly onReport?: ((report: Report) => void) | undefined;
};

/** The fields of the gateway's form. */
export type Callback = {
  readonly phoneNumber: string;
  readonly sessionId?: string | undefined;
  readonly text?: string | undefined;
};

export type CallbackReply = { readonly status: number; readonly body: string };

export type Service = (callback: Callback) => Promise<CallbackReply>;

/** The turn has failed, and nothing of it is to be saved. */
class TurnFailed extends Error {
  readonly kind: Report["kind"];

  constructor(kind: Report["kind"], message: string) {
    super(message);
    this.kind = kind;
  }
}

type Request = { readonly phoneNumber: string; readonly inputs: string[]; readonly mark: Mark | undefined };

/** What the wrappers around the functions know of the turn. */
type Running = {
  readonly turn: { readonly budget: Budget; readonly inputs: string[]; readonly end: () => void };
} & Omit<HostContext, "signal">;

function guarded(external: ExternalFunction<HostContext>): ExternalFunction<Running> {
  if (typeof external !== "function") return external;
  return async ({ turn, ...context }: Context<Running>): Promise<Result> => {
    try {
      return await turn.budget.spend(() => external({ ...context, signal: turn.budget.signal }));
    } catch (error) {
      const what = error instanceof TimeIsUp ? "ran out of time" : `threw ${describeThrown(error, turn.inputs)}`;
      turn.end();
      if (error instanceof TimeIsUp) turn.budget.abort();
      throw new TurnFailed("function-failed", `${context.symbol} ${what}`);
    }
  };
}

function engineFor(app: App, options: ServiceOptions, resetOnEmptyInput: boolean): Engine<Running> {
  const functions: Functions<Running> = Object.fromEntries(
    Object.entries(options.functions ?? {}).map(([symbol, external]) => [symbol, guarded(external)]),
  );
  // The first would read a caller's input as a template, and the second would show internal errors in `_catch`.
  const switches = { ...options.switches, inputIsTemplate: false, loadFailSticks: false };
  return prepare<Running>(app, { ...options, functions, switches, resetOnEmptyInput });
}

function replyOf({ outcome }: SavedTurn): Reply {
  if (outcome.kind === "screen") return { continues: outcome.continues, screen: outcome.output };
  if (outcome.kind === "out-of-fuel") throw new TurnFailed("app-failed", "the turn ran out of fuel");
  const kind = outcome.error === "bad-input" ? "refused-input" : "app-failed";
  throw new TurnFailed(kind, `${outcome.message} (${outcome.rule})`);
}

/** The service never rejects: a failure is a reply and a report. */
export function createService(app: App, options: ServiceOptions): Service {
  const { store, errorText = DEFAULT_ERROR_TEXT, functionTimeoutMs = DEFAULT_FUNCTION_TIMEOUT_MS } = options;
  if (typeof store?.update !== "function") throw new UsageError("the option store must be what openStore resolves to");
  requireInteger("the functions' time limit in milliseconds", functionTimeoutMs, 1, MAX_DELAY_MS);
  const countryCode = requireCountryCode(options.countryCode);
  const markOf = marker(options.secret);
  const pace = pacer();
  const usual = engineFor(app, options, options.resetOnEmptyInput ?? true);
  const resuming = engineFor(app, options, false);
  const { flagCount } = configure(app, options);

  function report(kind: Report["kind"], phoneNumber: string, message: string): void {
    const line = (): void => console.error(reportLine({ kind, phoneNumber, message }));
    try {
      (options.onReport ?? line)({ kind, phoneNumber, message });
    } catch {
      line();
    }
  }

  async function run(
    engine: Engine<Running>,
    { phoneNumber, inputs, mark }: Request,
    record: SessionRecord,
    input: string,
  ): Promise<[Reply, SessionRecord]> {
    const values = new Map(record.values);
    let isOver = false;
    const end = (): void => {
      isOver = true;
    };
    // To throw at a late write would end the process, since nothing waits for that function any more.
    const mayWrite = (): boolean => {
      if (isOver) report("late-write", phoneNumber, "a function wrote to the store after its turn, which is ignored");
      return !isOver;
    };
    const context: Running = {
      store: keyValueStore(values, mayWrite),
      requestId: mark?.outline ?? randomUUID(),
      turn: { budget: new Budget(functionTimeoutMs), inputs, end },
    };
    const turn = await engine.turn(record.state, input, { sessionId: phoneNumber, context }).finally(end);
    return [replyOf(turn), { ...record, state: turn.saved ?? record.state, values }];
  }

  async function answer(request: Request, held: Held): Promise<[Reply, Uint8Array | undefined]> {
    const { phoneNumber, inputs, mark } = request;
    const { record, session, damage } = openRecord(app, held.record);
    const answers = liveAnswers(record.answers, mark, Date.now());
    const earlier = mark && earlierReply(answers, mark, inputs);
    if (earlier !== undefined) return [earlier, undefined];
    if (damage !== undefined) report("damaged-state", phoneNumber, `${damage}; it is kept in ${await held.setAside()}`);
    // After damage or a rebuild, the input was meant for another screen than the one that would get it.
    const resumes = session !== undefined && isRebuilt(session);
    const input = damage !== undefined || resumes ? "" : (inputs.at(-1) ?? "");
    // A session from before the app had all its flags would fail at the first use of a new one.
    const lacksFlags = session !== undefined && session.flagCount < flagCount;
    const state = lacksFlags ? writeSession({ ...session, flagCount }, app.dialect) : record.state;
    const [reply, after] = await run(resumes ? resuming : usual, request, { ...record, state }, input);
    const kept = mark === undefined ? answers : withAnswer(answers, mark, inputs, reply, Date.now());
    return [reply, writeRecord({ ...after, answers: kept })];
  }

  return async ({ phoneNumber: given, sessionId, text }: Callback): Promise<CallbackReply> => {
    const phoneNumber = typeof given === "string" ? normalisePhoneNumber(given, countryCode) : undefined;
    if (phoneNumber === undefined) return { status: 400, body: "phoneNumber is missing, or is not a phone number\n" };
    const inputs = inputsOf(String(text ?? ""));
    const request = { phoneNumber, inputs, mark: sessionId ? markOf(phoneNumber, sessionId, inputs) : undefined };
    try {
      let body = "";
      await store.update(phoneNumber, async (held) => {
        await pace();
        const [{ continues, screen }, record] = await answer(request, held);
        body = `${continues ? "CON" : "END"} ${screen}`;
        return record;
      });
      return { status: 200, body };
    } catch (error) {
      if (error instanceof StoreError) report("store-failed", phoneNumber, error.message);
      else if (error instanceof TurnFailed) report(error.kind, phoneNumber, error.message);
      else report("app-failed", phoneNumber, describeThrown(error, inputs));
      return { status: error instanceof StoreError ? 503 : 500, body: `END ${errorText}` };
    }
  };
}
