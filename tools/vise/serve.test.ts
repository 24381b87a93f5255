import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratchFile, scratchFolder, vmspec } from "../testing/vmspec.ts";
import { startServer } from "./testing/server.ts";

const NUMBER = "+254700000001";
const GROWERS = "examples/vise/growers";
const WITH_FUNCTIONS = [GROWERS, "--functions", `${GROWERS}/functions.js`];

async function start(args, shell) {
  const server = await startServer(args, shell);
  onTestFinished(() => server.stop("SIGKILL"));
  return { ...server, send: (text, call = "call") => server.post(NUMBER, call, text) };
}

test("the example counts wrong PINs across retries and a kill, keeps none, and can be repaired", async () => {
  const folder = scratchFolder();
  const session = (...args) => vmspec(["session", "vise", ...args, "--store", folder]);
  const first = await start([...WITH_FUNCTIONS, "--store", folder]);
  expect(await first.send("")).toMatch(/^200 CON Umoja Growers\n/);
  await first.send("2");
  expect(await first.send("2*739105")).toMatch(/Tries left: 2/);
  await first.stop("SIGKILL");

  const { send, log } = await start([...WITH_FUNCTIONS, "--store", folder]);
  expect(await send("2*739105")).toMatch(/Tries left: 2/);
  for (const text of ["", "2", "2*739105", "2*739105*1"]) await send(text, "next");
  expect(await send("2*739105*1*739105", "next")).toMatch(/^200 END Your account is locked/);
  expect(await send("#739105", "third")).toMatch(/^500 END Sorry/);
  expect(first.log() + log() + readFileSync(join(folder, `@${NUMBER}`), "latin1")).not.toContain("739105");

  expect(session("show", GROWERS, "254700000001").stdout).toMatch(/is_locked \(9\)\n.*stored +wrong_pins = "3"\n$/s);
  const rebuilt = session("rebuild", GROWERS, NUMBER, "--at", "pin", "--clear", "is_locked", "--value", "name=Amina");
  expect(rebuilt.stdout).toMatch(/path +root\/pin\n/);
  expect(await send("", "fourth")).toMatch(/^200 CON Enter your PIN/);
  expect(await send("1234", "fourth")).toMatch(/^200 CON Your balance/);
  expect(session("reset", GROWERS, NUMBER, "--forget").status).toBe(0);
  expect(session("show", GROWERS, NUMBER)).toMatchObject({ status: 1, stderr: expect.stringContaining("no session") });
});

test("under run, the example's store lasts as long as the saved state", () => {
  const args = ["run", "vise", ...WITH_FUNCTIONS, "--state", join(scratchFolder(), "state")];
  expect(vmspec(args, "2\n1111\n1\n").stdout).toContain("Tries left: 2");
  expect(vmspec(args, "1111\n").stdout).toContain("Tries left: 1");
});

test("a server outlives a full disk, a damaged file and stray errors, and finishes its turn at SIGTERM", async () => {
  const folder = scratchFolder();
  const module = scratchFile(
    "functions.mjs",
    `setInterval(() => {}, 1000);
     export async function tally({ input, store }) {
       if (input === "big") store.set("big", "x".repeat(100_000));
       if (input === "stray") Promise.reject(new Error("739105"));
       if (input === "slow") await new Promise((go) => (process.once("SIGTERM", () => setTimeout(go, 50)), console.log("waiting")));
       return store.keys().length + " " + input;
     }`,
  );
  // A limit on the size of files cuts a write short, as a full disk does.
  const { send, log, stop } = await start(
    ["tools/vise/testing/tally", "--functions", module, "--store", folder],
    "ulimit -f 32",
  );
  writeFileSync(join(folder, `@${NUMBER}`), "garbage");
  expect(await send("7")).toBe("200 CON 0 \n1:Again");
  const before = readFileSync(join(folder, `@${NUMBER}`));
  expect(await send("7*big")).toMatch(/^503 END Sorry/);
  expect(readFileSync(join(folder, `@${NUMBER}`))).toEqual(before);
  expect(await send("7*stray")).toMatch(/^200 CON 0 stray/);
  const slow = send("7*stray*slow");
  await expect.poll(log, { timeout: 10_000 }).toContain("waiting");
  expect([await stop(), await slow]).toEqual([0, expect.stringMatching(/^200 CON 0 slow/)]);
  expect(log()).toMatch(/damaged-state \+254700000001.*store-failed.*stray-error.*functions\.mjs:4/s);
  expect(log()).not.toContain("739105");
  expect(readdirSync(join(folder, ".locks"), { recursive: true }).filter((name) => name.includes("~"))).toEqual([]);
});
