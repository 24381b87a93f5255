import type { Duplex } from "node:stream";
import { messageOf } from "../../../spec/errors.ts";
import type { Keys } from "../link/keys.ts";
import { Link, type LinkEvent } from "../link/link.ts";
import { TargetError } from "../link/target-error.ts";
import { DEFAULT_TIMEOUT_SECONDS, requireTimeout } from "../link/timeout.ts";

export type RemoteOptions = {
  /** Opens the line. It is called again if the line has closed. */
  readonly open: () => Duplex | Promise<Duplex>;
  readonly keys: Keys;
  /** For a pairing, and for each response. */
  readonly timeoutSeconds?: number | undefined;
  /** Gets each message that is not a response, such as a board's power-on artifact. */
  readonly onUnasked?: ((message: Uint8Array) => void) | undefined;
};

type Connection = { readonly line: Duplex; readonly link: Link };
type Waiter = { readonly onEvent: (event: LinkEvent) => void; readonly fail: (reason: string) => void };

/**
 * The host's end of a link. It connects and pairs when it has to. It never sends a command twice, since one that got
 * no answer may still have run.
 */
export class Remote {
  readonly #options: RemoteOptions;
  readonly #seconds: number;
  #connection: Connection | undefined;
  #waiter: Waiter | undefined;
  /** False after a failure: a new pairing makes sure that a late response is not taken for the next one. */
  #inStep = false;
  #queue: Promise<unknown> = Promise.resolve();
  #closed = false;

  constructor(options: RemoteOptions) {
    this.#options = options;
    this.#seconds = requireTimeout(options.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS);
  }

  /** Connects now, and not at the first command. */
  async connect(): Promise<void> {
    await this.#inTurn(() => this.#ready());
  }

  /** Sends one command, and gives its response. Calls that overlap take turns. */
  exchange(command: Uint8Array, isResponse: (message: Uint8Array) => boolean = () => true): Promise<Uint8Array> {
    return this.#inTurn(async () => {
      const link = await this.#ready();
      return this.#until(
        () => link.send(command),
        (event) => {
          if (event.kind === "paired")
            this.#waiter?.fail("the target broke off the pairing; the command may not have run");
          if (event.kind !== "message") return undefined;
          if (isResponse(event.body)) return event.body;
          this.#options.onUnasked?.(event.body);
          return undefined;
        },
      );
    });
  }

  close(): void {
    this.#closed = true;
    this.#waiter?.fail("the connection was closed");
    this.#connection?.line.destroy();
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.#queue.then(work);
    this.#queue = turn.catch(() => {
      this.#inStep = false;
    });
    return turn;
  }

  async #ready(): Promise<Link> {
    if (!this.#closed) this.#connection ??= await this.#open();
    if (this.#closed || !this.#connection) {
      this.close();
      throw new TargetError("the connection was closed");
    }
    const { link } = this.#connection;
    if (this.#inStep && link.paired) return link;
    await this.#until(
      () => link.pair(),
      ({ kind }) => (kind === "paired" ? true : undefined),
    );
    this.#inStep = true;
    return link;
  }

  async #open(): Promise<Connection> {
    const { open, keys } = this.#options;
    const line = await Promise.resolve()
      .then(open)
      .catch((error: unknown) => {
        throw new TargetError(messageOf(error));
      });
    const link: Link = new Link({
      keys,
      write: (wire) => line.write(wire),
      onEvent: (event) => {
        if (event.kind === "paired" && keys.admin) link.claimAdmin();
        if (this.#waiter) this.#waiter.onEvent(event);
        else if (event.kind === "message") this.#options.onUnasked?.(event.body);
      },
    });
    const lost = (reason: string): void => {
      line.destroy();
      if (this.#connection?.line !== line) return;
      this.#connection = undefined;
      this.#waiter?.fail(reason);
    };
    line.on("data", (wire: Buffer) => link.receive(wire));
    line.on("error", (error) => lost(`the line to the target failed: ${messageOf(error)}`));
    line.on("close", () => lost("the target closed the line"));
    return { line, link };
  }

  /** Does something, and waits for the first event of which `pick` makes a result. */
  async #until<T>(act: () => void, pick: (event: LinkEvent) => T | undefined): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    let refusal = "";
    try {
      return await new Promise<T>((resolve, reject) => {
        const fail = (reason: string): void => reject(new TargetError(reason + refusal));
        const onEvent = (event: LinkEvent): void => {
          // Noise and stale frames may come before the answer, so a refusal only explains a failure.
          if (event.kind === "refused") refusal = ` (a frame from it was refused: ${event.reason})`;
          const result = pick(event);
          if (result === undefined) return;
          this.#waiter = undefined;
          resolve(result);
        };
        this.#waiter = { onEvent, fail };
        timer = setTimeout(() => fail(`the target timed out after ${this.#seconds} s`), 1000 * this.#seconds);
        act();
      });
    } finally {
      clearTimeout(timer);
      this.#waiter = undefined;
    }
  }
}
