import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { excerpt } from "../impl/text/decode.ts";
import { InputError } from "../spec/errors.ts";
import type { Answer } from "./adapter.ts";
import { LineSplitter } from "./lines.ts";
import { isTooDeep, MAX_DEPTH, Reply, type Request } from "./protocol.ts";
import { parseJson, validate } from "./schema.ts";

const LOG_TAIL_LENGTH = 600;
/** How long an adapter has to exit once its input has ended, and to close its pipes once it has exited. */
const GRACE_MS = 500;
const HAS_PROCESS_GROUPS = process.platform !== "win32";
const START_ERRORS: Readonly<Record<string, string>> = { ENOENT: "no such program", EACCES: "it is not executable" };
const TOO_SOON = " before its input had ended";
const REPLY_SHAPE = 'a reply is one line of JSON, with "id" and one of "observed", "unsupported" and "error"';

const badReply = (detail: string): Answer => ({ kind: "bad-reply", detail });

function judgeLine(line: string, request: Request): Answer {
  try {
    const reply = validate(Reply, parseJson(line), "reply");
    if (isTooDeep(reply)) return badReply(`its reply is nested more than ${MAX_DEPTH} deep`);
    if (reply.id === request.id || reply.id === null) return { kind: "reply", reply };
    return badReply(`it replied for the id ${excerpt(reply.id)} when ${excerpt(request.id)} was due`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (line === JSON.stringify(request)) return badReply("it echoed the request");
    const advice = line.startsWith("{") ? REPLY_SHAPE : "logs belong on standard error";
    return badReply(`it wrote ${excerpt(line)}, which is not a reply; ${advice}`);
  }
}

/** Requests that have been sent, with the answers so far. */
type Pending = {
  readonly requests: readonly Request[];
  readonly answers: Answer[];
  readonly timeoutMs: number;
  readonly settle: (answers: Answer[]) => void;
};

/** One life of an adapter process. After any answer but a reply it is of no more use, and must be killed. */
export class Child {
  readonly #process: ChildProcessWithoutNullStreams;
  readonly #splitter = new LineSplitter();
  readonly #closed: Promise<void>;
  #pending: Pending | undefined;
  #timer: NodeJS.Timeout | undefined;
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
        gone(signal ? `it was ended by ${signal}` : `it exited with status ${code}${code === 0 ? TOO_SOON : ""}`);
      this.#process.on("error", (error: NodeJS.ErrnoException) =>
        gone(`${program} cannot be started: ${START_ERRORS[error.code ?? ""] ?? error.code}`),
      );
      this.#process.on("close", exited);
      // Something that it started may hold the pipes open.
      this.#process.on("exit", (code, signal) => setTimeout(exited, GRACE_MS, code, signal).unref());
    });
  }

  /** Each reply has `timeoutMs` from the one before, and the first has `firstTimeoutMs`. */
  ask(requests: readonly Request[], timeoutMs: number, firstTimeoutMs: number): Promise<Answer[]> {
    if (this.#failure) return Promise.resolve([this.#failure]);
    return new Promise((settle) => {
      this.#pending = { requests, answers: [], timeoutMs, settle };
      this.#log = "";
      this.#expectReply(firstTimeoutMs);
      this.#process.stdin.write(requests.map((request) => `${JSON.stringify(request)}\n`).join(""));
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

  #expectReply(timeoutMs: number): void {
    const seconds = Number((timeoutMs / 1000).toPrecision(3));
    const detail = `it gave no reply within ${seconds} s; does it end each reply with a newline, and flush?`;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#fail({ kind: "hang", detail }), timeoutMs);
  }

  #receive(chunk: Buffer): void {
    if (this.#failure) return;
    const pending = this.#pending;
    const lines = this.#splitter.push(chunk).filter((line) => line !== "");
    if (this.#splitter.overflowed) lines.push(undefined);
    for (const line of lines) {
      const answer = this.#take(line);
      if (answer.kind !== "reply") return void this.#fail(answer);
      pending?.answers.push(answer);
    }
    if (pending === undefined || lines.length === 0) return;
    if (pending.answers.length === pending.requests.length) this.#settle();
    else this.#expectReply(pending.timeoutMs);
  }

  #take(line: string | undefined): Answer {
    if (line === undefined) return badReply("it wrote an endless line");
    if (this.#pending === undefined) return badReply(`it wrote ${excerpt(line)} without being asked`);
    const { requests, answers } = this.#pending;
    const request = requests[answers.length];
    if (request) return judgeLine(line, request);
    answers.pop();
    return badReply(`it wrote more than one line for one request: ${excerpt(line)}`);
  }

  #fail(answer: Answer): void {
    this.#failure ??= answer;
    this.#process.stdout.pause();
    this.#pending?.answers.push(this.#failure);
    this.#settle();
  }

  #settle(): void {
    clearTimeout(this.#timer);
    this.#pending?.settle(this.#pending.answers);
    this.#pending = undefined;
  }
}
