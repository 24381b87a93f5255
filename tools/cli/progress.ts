import { note } from "./output.ts";

const REDRAW_MS = 100;
const LOG_MS = 10_000;

/** One line on standard error, redrawn on a terminal. A log gets a plain line now and then. */
export class Progress {
  readonly #onTerminal: boolean = process.stderr.isTTY === true && process.env.TERM !== "dumb";
  #shownAt: number = performance.now();

  show(describe: () => string): void {
    if (performance.now() - this.#shownAt < (this.#onTerminal ? REDRAW_MS : LOG_MS)) return;
    this.#shownAt = performance.now();
    if (this.#onTerminal) process.stderr.write(`\r${describe().slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    else note(describe());
  }

  clear(): void {
    if (this.#onTerminal) process.stderr.write("\r\x1b[K");
  }
}
