import { expect, test } from "vitest";
import { runLink } from "../../explorer/browser/routes.ts";
import { panel, useExplorer, visit } from "../../explorer/testing/browser.ts";

const open = useExplorer();

test("BCI shows its registers, memory and decoded replies in each dialect", async () => {
  const page = await open(runLink("bci", { example: "pointers", compare: 1, step: "parting" }));
  expect(await panel(page, "Memory")).toEqual(["data 0x0010 42", "bus 0x0010 42"]);
  expect((await panel(page, "Registers"))[0]).toContain("T 42 N 0 R 0 A 0 B 16");

  await visit(page, runLink("bci", { example: "pointers", compare: 1, step: "end" }));
  expect(await panel(page, "Replies", "mark")).toEqual([
    "read 1 at 0x10: ok [42] 01 00 00 00 2a fe",
    "read 1 at 0x10: ok [0] fc 01 01 00 00 00 00 00 00",
  ]);
});

test("a program that emits for ever is ended before it fills the memory", async () => {
  const page = await open(runLink("bci", { program: "main: '<' emit\nbran main", step: 1_000_000 }));
  expect(await page.locator(".verdict").innerText()).toContain("at most 65,536 bytes of emitted text");
});
