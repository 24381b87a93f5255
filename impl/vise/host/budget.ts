/** The time that one turn's functions may take. */
import { type Context, createContext, Script } from "node:vm";

export class TimeIsUp extends Error {}

const CALL = new Script("call()");
let caller: Context | undefined;

/** No timer can stop a loop that never yields, but `vm` can. It is no sandbox here: the code runs as it would anywhere. */
function interruptibly<T>(timeout: number, call: () => T): T {
  caller ??= createContext({});
  caller.call = call;
  try {
    return CALL.runInContext(caller, { timeout, displayErrors: false });
  } catch (error) {
    throw (error as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT"
      ? new TimeIsUp()
      : error;
  } finally {
    caller.call = undefined;
  }
}

const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === "function";

export class Budget {
  readonly #controller = new AbortController();
  #leftMs: number;

  constructor(milliseconds: number) {
    this.#leftMs = milliseconds;
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Gives what `call` gives, or throws `TimeIsUp`. A result that comes later is dropped. */
  async spend<T>(call: () => T | PromiseLike<T>): Promise<T> {
    const deadline = performance.now() + this.#leftMs;
    const left = (): number => Math.max(1, Math.ceil(deadline - performance.now()));
    let timer: NodeJS.Timeout | undefined;
    try {
      let result = interruptibly(left(), call);
      if (isThenable(result)) {
        const expired = new Promise<never>((_, reject) => {
          timer = setTimeout(() => reject(new TimeIsUp()), left());
        });
        result = await Promise.race([result, expired]);
      }
      this.#leftMs = deadline - performance.now();
      if (this.#leftMs < 0) throw new TimeIsUp();
      return result as T;
    } finally {
      clearTimeout(timer);
    }
  }

  abort(): void {
    this.#controller.abort(new DOMException("the turn's functions have run out of time", "TimeoutError"));
  }
}
