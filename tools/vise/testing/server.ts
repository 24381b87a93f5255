/** Starts the built `serve vise` on loopback, and talks to it as a gateway would. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { Agent, request } from "node:http";
import { text as textOf } from "node:stream/consumers";
import { packagePath } from "../../../conformance/package-files.ts";

const REQUEST_TIMEOUT_MS = 60_000;

export type Server = {
  readonly process: ChildProcess;
  /** Gives the status and the body, or rejects if the connection fails. */
  readonly post: (phoneNumber: string, sessionId: string, text: string) => Promise<string>;
  /** All that it has printed so far. */
  readonly log: () => string;
  /** Gives the exit status. */
  readonly stop: (signal?: NodeJS.Signals) => Promise<number | null>;
};

/** `shell` is run first, in the same process. */
export async function startServer(args: readonly string[], shell = ":"): Promise<Server> {
  const words = [process.execPath, packagePath("dist/bin/vmspec.js"), "serve", "vise", ...args, "--port", "0"];
  const child = spawn("sh", ["-c", `${shell} && exec "$@"`, "sh", ...words], { cwd: packagePath() });
  const abandon = (): void => void child.kill("SIGKILL");
  process.once("exit", abandon);
  const closed = once(child, "close").finally(() => process.off("exit", abandon));
  const agent = new Agent({ keepAlive: true, maxFreeSockets: Infinity });
  let log = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      log += chunk;
    });
  }
  const failed = closed.then(() => Promise.reject(new Error(`the server has stopped: ${log}`)));
  const url = new URL(String((await Promise.race([once(child.stdout, "data"), failed]))[0]));

  function post(phoneNumber: string, sessionId: string, text: string): Promise<string> {
    const headers = { "content-type": "application/x-www-form-urlencoded" };
    return new Promise((resolve, reject) => {
      const sent = request(url, { method: "POST", agent, headers, timeout: REQUEST_TIMEOUT_MS }, (response) => {
        textOf(response).then((body) => resolve(`${response.statusCode} ${body}`), reject);
      });
      sent.on("error", reject).on("timeout", () => sent.destroy(new Error("no reply in time")));
      sent.end(String(new URLSearchParams({ sessionId, phoneNumber, serviceCode: "*384#", text })));
    });
  }

  async function stop(signal: NodeJS.Signals = "SIGTERM"): Promise<number | null> {
    child.kill(signal);
    const [status] = await closed;
    agent.destroy();
    return status;
  }
  return { process: child, post, log: () => log, stop };
}
