/** Feeding a Forth from a keyboard or from a pipe. */
import { appendFileSync, existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { PassThrough, type Readable, type Writable } from "node:stream";
import { InputError } from "../../../spec/errors.ts";
import { MAX_SOURCE_SIZE, sourceText } from "../../text/decode.ts";
import type { Forth } from "../forth/forth.ts";

const HISTORY_SIZE = 1000;
const MAX_HISTORY_BYTES: number = 2 ** 20;
const LINE_FEED = 0x0a;

export type TerminalOptions = {
  readonly input: Readable & { setRawMode?(raw: boolean): unknown };
  /** For the prompt and the line being edited. */
  readonly output: Writable;
  readonly historyFile?: string | undefined;
  /** Called before each prompt. */
  readonly onPrompt?: (() => void) | undefined;
};

/** History is a convenience, so a file that cannot be used does not stop the console. */
function usingHistory<T>(file: string | undefined, act: (file: string) => T): T | undefined {
  try {
    return file === undefined ? undefined : act(file);
  } catch {
    return undefined;
  }
}

function readHistory(file: string): string[] {
  if (!existsSync(file) || !statSync(file).isFile()) return [];
  const text = readFileSync(file, "utf8");
  const recent = text.split("\n").filter(Boolean).slice(-HISTORY_SIZE);
  if (text.length > MAX_HISTORY_BYTES) writeFileSync(file, `${recent.join("\n")}\n`);
  return recent.reverse();
}

/** Node 20's readline puts text that is pasted into the middle of a line at its end, unless it comes a key at a time. */
function keyByKey(input: TerminalOptions["input"]): TerminalOptions["input"] {
  const keys = new PassThrough({ objectMode: true });
  const split = (text: string): void => {
    // A pasted tab is a blank, and does not ask for completion.
    for (const key of text.length > 1 ? text.replaceAll("\t", " ") : text) keys.write(key);
  };
  input.setEncoding("utf8").on("data", split);
  input.once("end", () => keys.end());
  keys.once("close", () => input.off("data", split).pause());
  return Object.assign(keys, { setRawMode: (raw: boolean) => input.setRawMode?.(raw) });
}

/** A prompt with line editing, history and completion. Ctrl-C drops the line; it ends at `bye` or Ctrl-D. */
export async function runTerminal(
  forth: Forth,
  { input, output, historyFile, onPrompt }: TerminalOptions,
): Promise<void> {
  const completer = (line: string): [string[], string] => {
    const start = line.split(/\s/u).at(-1) ?? "";
    return [forth.words.filter((word) => word.startsWith(start.toLowerCase())), start];
  };
  const history = usingHistory(historyFile, readHistory) ?? [];
  const keys = keyByKey(input);
  const terminal = createInterface({
    input: keys,
    output,
    terminal: true,
    completer,
    history,
    historySize: HISTORY_SIZE,
  });
  let open = true;
  const prompt = (): void => {
    onPrompt?.();
    terminal.setPrompt(forth.compiling ? "  ... " : `${forth.side}> `);
    if (open) terminal.prompt();
  };
  terminal.on("close", () => {
    open = false;
  });
  terminal.on("SIGINT", () => {
    if (terminal.line === "") return terminal.close();
    terminal.write(null, { ctrl: true, name: "e" });
    terminal.write(null, { ctrl: true, name: "u" });
  });
  try {
    prompt();
    for await (const line of terminal) {
      if (line.trim() !== "") usingHistory(historyFile, (file) => appendFileSync(file, `${line}\n`, { mode: 0o600 }));
      await forth.evaluate(line);
      if (forth.finished) break;
      prompt();
    }
  } finally {
    terminal.close();
    keys.destroy();
  }
}

/** Yields runs of whole lines as they arrive. UTF-16 cannot be cut at a byte, so it waits for the end. */
async function* piecesOf(input: Readable): AsyncGenerator<Buffer> {
  let [pending, size, wide]: [Buffer[], number, boolean | undefined] = [[], 0, undefined];
  for await (const data of input) {
    const chunk = Buffer.from(data);
    wide ??= chunk.subarray(0, 8).includes(0);
    size += chunk.length;
    const end = size > MAX_SOURCE_SIZE ? chunk.length : wide ? 0 : chunk.lastIndexOf(LINE_FEED) + 1;
    if (end > 0) {
      yield Buffer.concat([...pending, chunk.subarray(0, end)]);
      [pending, size] = [[], chunk.length - end];
    }
    pending.push(chunk.subarray(end));
  }
  if (size > 0) yield Buffer.concat(pending);
}

async function* linesOf(input: Readable, file: string): AsyncGenerator<{ text: string; line: number }> {
  let line = 1;
  for await (const piece of piecesOf(input)) {
    try {
      for (const text of sourceText(piece).replace(/\n$/u, "").split("\n")) yield { text, line: line++ };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.reason, { file, line: line - 1 + (error.line ?? 1) });
    }
  }
}

/** Interprets a stream line by line. After an error it goes on with the next line, or after the broken definition. */
export async function runScript(forth: Forth, input: Readable, file: string = "stdin"): Promise<void> {
  const lastMark = (text: string): string | undefined =>
    text
      .replace(/(?:^|\s)\\(?:\s.*)?$/su, "")
      .split(/\s/u)
      .findLast((word) => word === ":" || word === ";");
  let skipping = false;
  for await (const { text, line } of linesOf(input, file)) {
    if (skipping && !/^\s*:\s/u.test(text)) {
      skipping = lastMark(text) !== ";";
      continue;
    }
    const wasCompiling = forth.compiling;
    const succeeded = await forth.evaluate(text, { file, line });
    skipping = !succeeded && (lastMark(text) ?? (wasCompiling ? ":" : ";")) === ":";
    if (forth.finished) return;
  }
  await forth.end();
}
