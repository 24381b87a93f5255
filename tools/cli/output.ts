/** Results go to standard output, and everything else to standard error. */
import { escaped } from "../../conformance/text-layout.ts";

const BATCH_LENGTH = 1 << 16;

// A reader that has seen enough, such as `head`, closes the pipe. That is no error of ours.
let readerHasLeft = false;
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  readerHasLeft = true;
  if (error.code === "EPIPE") return;
  note(`vmspec: cannot write the output: ${error.message}`);
  process.exit(2);
});

/** Keeps a user's text from driving the terminal. The escapes are JSON's, so JSON stays valid. */
export const printable = (text: string): string =>
  text.replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, escaped);

export const write = (data: string | Uint8Array): Promise<void> =>
  new Promise((done) => (readerHasLeft ? done() : process.stdout.write(data, () => done())));

/** Prints lines as they come, at the reader's pace. A generator is always run to its end. */
export async function printLines(lines: Iterable<string>): Promise<void> {
  let batch = "";
  for (const line of lines) {
    if (readerHasLeft) continue;
    batch += `${line}\n`;
    if (batch.length < BATCH_LENGTH) continue;
    await write(printable(batch));
    batch = "";
  }
  await write(printable(batch));
}

export const print = (...lines: readonly string[]): Promise<void> => printLines(lines);

export function note(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}
