import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { BIN } from "../../testing/vmspec.ts";

export type Served = {
  /** What follows "listening on". */
  readonly place: string;
  /** Gives the exit status. */
  stop(signal: NodeJS.Signals): Promise<number | null>;
};

/** Starts a server that lasts until the test ends, and waits until it listens. */
export function served(args: readonly string[]): Promise<Served> {
  const child: ChildProcess = spawn(process.execPath, [BIN, ...args]);
  const ended = once(child, "exit");
  const stop = async (signal: NodeJS.Signals): Promise<number | null> => {
    child.kill(signal);
    return (await ended)[0];
  };
  onTestFinished(async () => void (await stop("SIGKILL")));
  let output = "";
  return new Promise((resolve, reject) => {
    const read = (chunk: Buffer): void => {
      output += chunk.toString();
      const place = /listening on (\S+),/u.exec(output)?.[1];
      if (place !== undefined) resolve({ place, stop });
    };
    child.stdout?.on("data", read);
    child.stderr?.on("data", read);
    void ended.then(() => reject(new Error(`the server ended: ${output}`)));
  });
}
