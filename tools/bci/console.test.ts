import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder, vmspec } from "../testing/vmspec.ts";
import { served } from "./testing/server.ts";

const KEYS = ["--keys", "impl/bci/link/fixtures/counting.keys"];

test("keygen makes a private file, and never overwrites one", () => {
  const file = join(scratchFolder(), "board.keys");
  expect(vmspec(["keygen", "bci", file]).status).toBe(0);
  const written = readFileSync(file, "utf8");
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(vmspec(["keygen", "bci", file]).status).toBe(2);
  expect(readFileSync(file, "utf8")).toBe(written);
});

test("there is no link without keys", () => {
  expect(vmspec(["serve", "bci", "--port", "0"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--keys"),
  });
});

test("text goes to standard output, and throws to standard error", () => {
  expect(vmspec(["console", "bci"], ": f 65 emit 27 emit -10 throw ;\nf\nt{ 1 -> 1 }t 2 .")).toEqual({
    status: 1,
    stdout: "A\\u001b2 ",
    stderr: "dialect: manual\nstdin:2: division by zero (-10): f\ntests: 1 passed, 0 failed\n",
  });
});

test("the example runs over TCP, and again after kill -9", async () => {
  const serve = ["serve", "bci", ...KEYS, "--port", "0", "--speed", "10000", "--flash", join(scratchFolder(), "flash")];
  const on = ({ place }, ...args) => vmspec(["console", "bci", ...KEYS, "--port", place.split(":")[1], ...args]);
  const first = await served(serve);
  expect(first.place).toMatch(/^127\.0\.0\.1:/u);
  expect(on(first, "examples/bci/counter.f")).toMatchObject({ status: 0, stdout: "*****\n" });
  await first.stop("SIGKILL");

  const second = await served(serve);
  expect(Number(on(second, "-e", "1 @ .").stdout)).toBeGreaterThan(0);
  expect(await second.stop("SIGTERM")).toBe(0);
});
