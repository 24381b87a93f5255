import { createInterface, type Interface } from "node:readline";
import { sourceText } from "../../impl/text/decode.ts";
import { InputError, readingAt } from "../../spec/errors.ts";
import { print } from "../cli/output.ts";

const MAX_LINE_SIZE = 2 ** 20;

/** Lines from a pipe as they come, so that another program can hold the conversation. */
async function* pipedLines(): AsyncGenerator<string> {
  const decode = (bytes: Uint8Array): string => readingAt({ file: "standard input" }, () => sourceText(bytes));
  let held = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    held = Buffer.concat([held, chunk]);
    // UTF-16 comes from a file, and is read whole.
    const isWide = held.subarray(0, 4).some((byte) => byte === 0 || byte >= 0xfe);
    const end = isWide ? 0 : held.lastIndexOf("\n") + 1;
    if (end > 0) yield* decode(held.subarray(0, end)).slice(0, -1).split("\n");
    held = held.subarray(end);
    if (held.length > MAX_LINE_SIZE) throw new InputError("a line is longer than 1 MiB", { file: "standard input" });
  }
  if (held.length > 0) yield* decode(held).replace(/\n$/u, "").split("\n");
}

/** The user's lines. A script's are echoed after their prompt, so that the output reads as a session does. */
export class Keyboard {
  #terminal: Interface | undefined;
  #lines: AsyncIterator<string> | undefined;
  #hasEnded = false;

  /** Gives nothing at the end of the input. */
  async ask(prompt: string): Promise<string | undefined> {
    if (this.#hasEnded) return undefined;
    if (process.stdin.isTTY) this.#terminal ??= createInterface({ input: process.stdin, output: process.stderr });
    this.#lines ??= this.#terminal?.[Symbol.asyncIterator]() ?? pipedLines();
    this.#terminal?.setPrompt(prompt);
    this.#terminal?.prompt();
    const { done = false, value } = await this.#lines.next();
    this.#hasEnded = done;
    if (!done && !this.#terminal && prompt !== "") await print(prompt + value);
    return done ? undefined : value;
  }

  close(): void {
    this.#terminal?.close();
    if (this.#lines) process.stdin.destroy();
  }
}
