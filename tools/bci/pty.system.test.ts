/** Over real ptys, which socat makes. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, constants, existsSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { createPty } from "../../impl/bci/host/index.ts";
import { BIN, scratchFile, scratchFolder, vmspec } from "../testing/vmspec.ts";
import { served } from "./testing/server.ts";

const KEYS = ["--keys", "impl/bci/link/fixtures/counting.keys"];
const PATIENCE = { timeout: 30_000 };
const on = (device, args, input) => vmspec(["console", "bci", ...KEYS, "--device", device, ...args], input);

test.for(["manual", "ok"])(
  "%s: a target on its own pty serves one host after another, and survives kill -9",
  async (dialect) => {
    const serve = ["serve", "bci", ...KEYS, "--pty", "--dialect", dialect, "--flash", join(scratchFolder(), "flash")];
    const first = await served(serve);
    expect(on(first.place, ["examples/bci/counter.f"])).toMatchObject({ status: 0, stdout: "*****\n" });
    await first.stop("SIGKILL");

    const second = await served([...serve, "--max-steps", "1000000000000"]);
    expect(Number(on(second.place, ["-e", "1 @ ."]).stdout)).toBeGreaterThan(0);
    expect(on(second.place, ["--timeout", "2"], ": f begin again ; f\n6 7 * .")).toMatchObject({
      status: 1,
      stdout: "42 ",
      stderr: expect.stringContaining("timed out after 2 s"),
    });
    expect(await second.stop("SIGTERM")).toBe(0);
  },
);

test("both ends can be devices", async () => {
  const [a, b] = ["a", "b"].map((name) => join(scratchFolder(), name));
  const cable = spawn("socat", [`PTY,rawer,link=${a}`, `PTY,rawer,link=${b}`]);
  onTestFinished(() => void cable.kill());
  await vi.waitFor(() => expect(existsSync(a) && existsSync(b)).toBe(true), PATIENCE);
  const server = await served(["serve", "bci", ...KEYS, "--device", a, "--flash", `${a}.board`]);
  expect(on(b, ["-e", ": f 6 7 * ; f ."])).toMatchObject({ status: 0, stdout: "42 " });
  expect(await server.stop("SIGTERM")).toBe(0);
  expect(on(b, ["--timeout", "0.3"])).toMatchObject({ status: 2, stderr: expect.stringContaining("timed out") });
});

test("a keyboard has line editing, completion, and a history that outlasts the console", async () => {
  const history = scratchFile("history", "20 22 + .\n");
  const { line, path } = await createPty();
  onTestFinished(() => void line.destroy());
  let screen = "";
  line
    .on("error", () => {})
    .on("data", (chunk) => {
      screen += chunk;
    });
  const terminal = openSync(path, constants.O_RDWR | constants.O_NOCTTY);
  const child = spawn(process.execPath, [BIN, "console", "bci", "--history", history], {
    stdio: [terminal, terminal, terminal],
    env: { ...process.env, TERM: "xterm" },
  });
  closeSync(terminal);
  onTestFinished(() => void child.kill());
  const type = async (keys, expected) => {
    line.write(keys);
    await vi.waitFor(() => expect(screen).toContain(expected), PATIENCE);
  };

  await type("", "local> ");
  await type("\x1b[A\r", "42 ");
  await type("11 * .\x01111 \r", "1221 ");
  await type("mistake", "mistake");
  await type("\x03987 neg", "987 neg");
  await type("\t", "ate");
  await type(" .\r", "-987 ");
  line.write("\x04");
  expect((await once(child, "exit"))[0]).toBe(0);
  expect(readFileSync(history, "utf8")).toBe("20 22 + .\n20 22 + .\n111 11 * .\n987 negate .\n");
});
