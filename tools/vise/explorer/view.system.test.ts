import { expect, test } from "vitest";
import { runLink } from "../../explorer/browser/routes.ts";
import { panel, useExplorer } from "../../explorer/testing/browser.ts";

const open = useExplorer();
const display = (page) => page.locator(".display").innerText();

test("the phone shows the screen, its bytes, the path and the flags, and takes a reply", async () => {
  const page = await open(runLink("vise", { example: "prices", rule: "VISE-RENDER" }));
  const home = await display(page);
  expect(home).toContain("Hello Amina\n1:Market prices");
  expect(await page.locator(".budget").innerText()).toBe(`${home.length} of 160 bytes`);

  await page.getByLabel("Reply").fill("2");
  await page.keyboard.press("Enter");
  await expect.poll(() => panel(page, "Path")).toEqual(["root pin"]);
  expect(await page.getByLabel("Inputs").inputValue()).toBe("\n2");
  for (const input of ["9999", "1", "1234"]) {
    await page.keyboard.type(input);
    await page.keyboard.press("Enter");
  }
  await expect.poll(() => display(page)).toContain("KES 12,450");
  expect(await panel(page, "Flags", "dd")).toContain("pin_is_right");
});

test("an example is rewritten for the dialect that is chosen, and back", async () => {
  const page = await open(runLink("vise", { example: "prices", step: "end" }));
  const home = await display(page);
  for (const [dialect, line] of Object.entries({ "go-vise-0.3": "INCMP prices 1", manual: "INCMP 1 prices" })) {
    await page.getByLabel("Dialect", { exact: true }).selectOption(dialect);
    await expect.poll(() => page.getByLabel("Nodes").inputValue()).toContain(line);
    expect(await display(page)).toBe(home);
  }
});

test("markup on the screen stays text", async () => {
  const templates = "<img src=x onerror=alert(1)>";
  expect(await display(await open(runLink("vise", { program: "HALT", templates, step: "end" })))).toBe(templates);
});
