import { expect, test } from "vitest";
import { runLink } from "../../explorer/browser/routes.ts";
import { panel, useExplorer, visit } from "../../explorer/testing/browser.ts";

const open = useExplorer();

test("HIF shows its stack, labels and return stack, and what a step changed", async () => {
  const page = await open(runLink("hif", { example: "chunks", rule: "HIF-CALL" }));
  expect(await panel(page, "Stack")).toEqual(["0 4"]);
  expect(await panel(page, "Labels")).toEqual(["label 0 offset 5"]);
  expect(await panel(page, "Return stack", "mark")).toEqual(["Success [48 65 6c 6c]"]);

  await visit(page, runLink("hif", { example: "full", step: "end" }));
  expect(await page.locator(".verdict").innerText()).toContain("Fault.ReturnStackOverflow");
});

test("an endless HIF program pauses, and can be stepped past the pause", async () => {
  const page = await open(runLink("hif", { program: "again:\nBranchAlways again", step: "end" }));
  await page.getByText("Still running after 100,000 steps.").waitFor();
  await page.keyboard.press("ArrowRight");
  await page.getByText("Step 100,001").waitFor();
});
