import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { excerpt } from "../impl/text/decode.ts";
import { InputError } from "../spec/errors.ts";
import type { Answer } from "./adapter.ts";
import { LineSplitter } from "./lines.ts";
import { Reply, type Request } from "./protocol.ts";
import { parseJson, validate } from "./schema.ts";

const LOG_TAIL_LENGTH = 600;
/** How long an adapter has to exit once its input has ended, and to close its pipes once it has exited. */
const GRACE_MS = 500;
const HAS_PROCESS_GROUPS = process.platform !== "win32";

const badReply = (detail: string): Answer => ({ kind: "bad-reply", detail });

function judgeLine(line: string, request: Request): Answer {
  if (line === JSON.stringify(request)) return badReply("it echoed the request");
  try {
    const reply = validate(Reply, parseJson(line), "reply");
    if (reply.id === request.id || reply.id === null) return { kind: "reply", reply };
    return badReply(`it replied for the id ${excerpt(reply.id)}`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return badReply(`it wrote ${excerpt(line)}, which is not a reply; logs belong on standard error`);
  }
}

/** One life of an adapter process. After any answer but a reply it is of no more use, and must be killed. */
export class Child {
  readonly #process: ChildProcessWithoutNullStreams;
  readonly #splitter = new LineSplitter();
  readonly #closed: Promise<void>;
  #pending: { readonly request: Request; readonly settle: (answer: Answer) => void } | undefined;
  #failure: Answer | undefined;
  #log = "";
  #killed = false;

  constructor([program = "", ...args]: readonly string[]) {
    // In a group of its own, so that whatever it starts can be killed with it.
    this.#process = spawn(program, args, { detached: HAS_PROCESS_GROUPS });
    process.on("exit", this.kill);
    this.#process.stdin.on("error", () => {});
    this.#process.stdout.on("data", (chunk: Buffer) => this.#receive(chunk));
    this.#process.stderr.on("data", (chunk: Buffer) => {
      this.#log = (this.#log + chunk.subarray(-LOG_TAIL_LENGTH).toString()).slice(-LOG_TAIL_LENGTH);
    });
    this.#closed = new Promise((done) => {
      const gone = (how: string): void => {
        const log = this.#log.trim();
        this.#fail({ kind: "crash", detail: log === "" ? how : `${how}, after logging:\n${log}` });
        done();
      };
      const exited = (code: number | null, signal: string | null): void =>
        gone(signal ? `it was ended by ${signal}` : `it exited with status ${code}`);
      this.#process.on("error", (error: NodeJS.ErrnoException) => gone(`${program} cannot be started (${error.code})`));
      this.#process.on("close", exited);
      // Something that it started may hold the pipes open.
      this.#process.on("exit", (code, signal) => setTimeout(exited, GRACE_MS, code, signal).unref());
    });
  }

  ask(request: Request, timeoutMs: number): Promise<Answer> {
    if (this.#failure) return Promise.resolve(this.#failure);
    return new Promise((resolve) => {
      const detail = `it gave no reply within ${timeoutMs / 1000} s; does it end each reply with a newline, and flush?`;
      const timer = setTimeout(() => this.#fail({ kind: "hang", detail }), timeoutMs);
      const settle = (answer: Answer): void => {
        clearTimeout(timer);
        this.#pending = undefined;
        resolve(answer);
      };
      this.#pending = { request, settle };
      this.#process.stdin.write(`${JSON.stringify(request)}\n`);
    });
  }

  /** Ends its input, and kills what has not exited soon after. */
  async close(): Promise<void> {
    this.#process.stdin.end();
    const timer = setTimeout(this.kill, GRACE_MS);
    await this.#closed;
    clearTimeout(timer);
    this.kill();
  }

  readonly kill = (): void => {
    const { pid, stdout, stderr, stdin } = this.#process;
    if (this.#killed) return;
    this.#killed = true;
    process.off("exit", this.kill);
    for (const stream of [stdin, stdout, stderr]) stream.destroy();
    try {
      if (pid !== undefined) process.kill(HAS_PROCESS_GROUPS ? -pid : pid, "SIGKILL");
    } catch {
      // It has gone already.
    }
  };

  #receive(chunk: Buffer): void {
    if (this.#failure) return;
    const lines = this.#splitter.push(chunk);
    const [line, extra] = lines.filter((text) => text !== "");
    if (this.#splitter.overflowed || lines.includes(undefined)) this.#fail(badReply("it wrote an endless line"));
    else if (line !== undefined) {
      const answer = this.#pending ? judgeLine(line, this.#pending.request) : badReply("it wrote without being asked");
      if (answer.kind !== "reply") this.#fail(answer);
      else if (extra !== undefined) this.#fail(badReply("it wrote more than one line for one request"));
      else this.#pending?.settle(answer);
    }
  }

  #fail(answer: Answer): void {
    this.#failure ??= answer;
    this.#process.stdout.pause();
    this.#pending?.settle(this.#failure);
  }
}
