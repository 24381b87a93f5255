import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Fate } from "./judge.ts";
import type { Job, Message } from "./worker.ts";

/** For a mutant that is stuck where its work is not counted, as in a loop inside a built-in. */
const LAST_RESORT_MS = 300_000;
const HEAP_MIB = 1024;

/** Adds to `fates` until the job is done, or a mutant takes the worker with it. */
function work(job: Job, fates: Fate[], onFate: () => void): Promise<void> {
  const execArgv = [...process.execArgv, `--max-old-space-size=${HEAP_MIB}`];
  const worker = fork(fileURLToPath(new URL("worker.ts", import.meta.url)), { execArgv, silent: true });
  const kill = (): boolean => worker.kill("SIGKILL");
  let timer: NodeJS.Timeout | undefined;
  let log = "";
  process.on("exit", kill);
  worker.stderr?.on("data", (chunk: Buffer) => {
    log += chunk;
  });
  worker.on("message", (message: Message) => {
    clearTimeout(timer);
    timer = setTimeout(kill, LAST_RESORT_MS);
    if (message !== "ready") fates.push(message);
    onFate();
  });
  worker.send({ ...job, ids: job.ids.slice(fates.length) });
  return new Promise((done, failed) =>
    worker.on("close", (_status, signal) => {
      clearTimeout(timer);
      process.off("exit", kill);
      const mutantsFault = timer !== undefined && (worker.killed || signal === "SIGABRT" || signal === "SIGTRAP");
      if (fates.length < job.ids.length && !mutantsFault) return failed(new Error(`the worker failed:\n${log}`));
      if (fates.length < job.ids.length) fates.push("looped");
      done();
    }),
  );
}

/** The fate of each mutant of the job, in order. */
export async function fatesOf(job: Job, onProgress: (judged: number) => void): Promise<Fate[]> {
  const fates: Fate[] = [];
  while (fates.length < job.ids.length) await work(job, fates, () => onProgress(fates.length));
  return fates;
}
