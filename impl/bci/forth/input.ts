import type { Place } from "../../../spec/errors.ts";
import { CODES, ForthError } from "./errors.ts";

/** Source text that is being interpreted: a whole file, or a line from the keyboard. */
export class Input {
  readonly file: string | undefined;
  /** Where a comment began that the text does not close. */
  openComment: Place | undefined;
  readonly #text: string;
  #at = 0;
  #line: number | undefined;

  /** `text` has LF line ends. With `openComment`, it starts inside a comment that began there. */
  constructor(text: string, { file, line }: Place, openComment?: Place) {
    this.#text = text;
    this.file = file;
    this.#line = line;
    if (openComment) this.skipComment(openComment);
  }

  get place(): Place {
    return { file: this.file, line: this.#line };
  }

  /** The next word, or nothing at the end. */
  word(): string | undefined {
    this.#take(/\s*/uy);
    return this.#take(/\S*/uy) || undefined;
  }

  /** The word that `user` takes, which must be on the same line. A file's name may be in double quotes. */
  name(user: string, { quotable = false }: { readonly quotable?: boolean } = {}): string {
    this.#take(/[^\S\n]*/uy);
    const name = (quotable && this.#take(/"[^"\n]+"/uy).slice(1, -1)) || this.#take(/\S*/uy);
    if (name === "") throw new ForthError(CODES.NO_NAME, `${user} needs a name after it`);
    return name;
  }

  /** What stands between the next blank and `close`. */
  until(close: '"' | ")"): string {
    const end = this.#text.indexOf(close, this.#at);
    const text = this.#text.slice(this.#at + 1, end);
    if (end < 0 || (close === '"' && text.includes("\n"))) {
      throw new ForthError(CODES.UNEXPECTED_END, `the closing ${close} is missing`);
    }
    this.#moveTo(end + 1);
    return text;
  }

  skipComment(start: Place = this.place): void {
    if (!this.#take(/[^)]*\)?/uy).endsWith(")")) this.openComment = start;
  }

  skipLine(): void {
    this.#take(/[^\n]*/uy);
  }

  #take(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    const [found = ""] = pattern.exec(this.#text) ?? [];
    this.#moveTo(this.#at + found.length);
    return found;
  }

  #moveTo(end: number): void {
    for (; this.#at < end; this.#at++) if (this.#line !== undefined && this.#text[this.#at] === "\n") this.#line++;
  }
}
