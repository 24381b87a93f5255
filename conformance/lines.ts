import { MAX_LINE_SIZE } from "./protocol.ts";

const NEWLINE = 0x0a;

/** Cuts a byte stream into lines, and never holds more than the protocol's longest. */
export class LineSplitter {
  #pieces: Buffer[] = [];
  #size = 0;

  /** Whether the unfinished line is already too long. */
  get overflowed(): boolean {
    return this.#size > MAX_LINE_SIZE;
  }

  /** The lines that `chunk` completes. One that was too long is `undefined`. */
  push(chunk: Buffer): (string | undefined)[] {
    const lines: (string | undefined)[] = [];
    let from = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, from)) {
      this.#hold(chunk.subarray(from, end));
      lines.push(this.end());
      from = end + 1;
    }
    this.#hold(chunk.subarray(from));
    return lines;
  }

  /** Ends the current line. Trimming also takes a carriage return and a byte-order mark. */
  end(): string | undefined {
    const line = this.overflowed ? undefined : Buffer.concat(this.#pieces).toString().trim();
    this.#pieces = [];
    this.#size = 0;
    return line;
  }

  #hold(piece: Buffer): void {
    this.#size += piece.length;
    if (!this.overflowed && piece.length > 0) this.#pieces.push(piece);
  }
}
