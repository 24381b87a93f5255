/** The explorer in Chromium. What is common to all machines is tried on Grunt. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import axe from "axe-core";
import { describe, expect, onTestFinished, test } from "vitest";
import { BIN } from "../testing/vmspec.ts";
import { tabsOf } from "./browser/masthead.tsx";
import { linkTo, pageLink, readRoute, ruleLink, runLink } from "./browser/routes.ts";
import { panel, settled, useExplorer, visit } from "./testing/browser.ts";
import { library, shortfallsOf } from "./testing/library.ts";

const open = useExplorer();
const fired = async (page) => (await page.locator(".what").first().innerText()).replace(/\s+/gu, " ");
const button = (page, name) => page.getByRole("button", { name, exact: true });
const poll = (read) => expect.poll(read, { timeout: 20_000 });

const HOSTILE = "</script><img src=x onerror=alert(1)><a href=javascript:alert(2)>";

const SETTINGS = {
  "wide and light": {},
  "narrow and dark": { viewport: { width: 360, height: 740 }, colorScheme: "dark" },
};

async function expectAccessible(page, link) {
  await visit(page, link);
  const found = await page.evaluate(async () => ({
    violations: (await window.axe.run({ resultTypes: ["violations"], preload: false })).violations.map(
      ({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`,
    ),
    overflows: document.documentElement.scrollWidth > innerWidth,
    alerts: document.querySelectorAll("[role=alert]").length,
  }));
  expect.soft(found, link).toEqual({ violations: [], overflows: false, alerts: 0 });
}

describe.for(Object.entries(SETTINGS))("%s", ([, options]) => {
  const common = [linkTo(["licences"]), linkTo(["search"], { q: "stack overflow" }), "#nowhere", linkTo([])];
  const ofMachine = (volume) => [
    ...tabsOf(volume).map(({ link }) => link),
    // The chapters are all set alike, but each may have a table that is too wide.
    ...(options.viewport ? volume.pages.slice(1, -1).map(({ file }) => pageLink(volume.name, file)) : []),
    ruleLink([...volume.rules.keys()][0]),
    runLink(volume.name, { compare: 1, step: "end" }),
  ];

  test.for([["common", common], ...library.volumes.map((volume) => [volume.name, ofMachine(volume)])])(
    "the %s screens fit, and pass axe's checks",
    async ([, links]) => {
      const page = await open("", options);
      await page.evaluate(axe.source);
      for (const link of links) await expectAccessible(page, link);
    },
  );
});

test.for(library.volumes)("each rule of $name has a page, whose first vector opens at that rule", async (volume) => {
  const page = await open("");
  for (const id of volume.rules.keys()) {
    await visit(page, ruleLink(id));
    const [code, link] = await page.evaluate(() => [
      document.querySelector(".code mark").textContent,
      document.querySelector(".vectors a")?.hash,
    ]);
    expect(code).toContain(`"${id}"`);
    expect(link !== undefined).toBe([...volume.vectors.values()].some(({ rules }) => rules.includes(id)));
    if (link === undefined) continue;
    await visit(page, link);
    expect.soft(await page.locator(".what .rule-id").allInnerTexts(), link).toEqual([id]);
  }
});

test.for(library.volumes)("every vector of $name gives what it expects in the stepper", ({ vectors }) => {
  expect([...vectors.values()].flatMap(shortfallsOf)).toEqual([]);
});

test.for(library.volumes)("each vector that the errata of $name cite can be shown in both dialects", async (volume) => {
  const page = await open(pageLink(volume.name, "errata.md"));
  const links = await page.locator('main a[href*="vector="]').evaluateAll((all) => all.map(({ hash }) => hash));
  expect(links.length).toBeGreaterThan(0);
  for (const link of new Set(links)) {
    await visit(page, `${link}&step=end`);
    const text = await page.locator("main").innerText();
    const expects = volume.vectors.get(readRoute(link).query.get("vector")).expect !== undefined;
    expect.soft(text.includes("The run gives what the vector expects"), link).toBe(expects);
    expect.soft(text, link).not.toContain("Cannot go on");
  }
});

describe("reading", () => {
  test("from search to a rule, its code, an erratum and its vector", async () => {
    const page = await open("");
    await page.keyboard.press("/");
    await page.keyboard.type("output boolean");
    await page.getByText("for “output boolean”").waitFor();
    await page.keyboard.press("Enter");
    await page.keyboard.press("Enter");
    await poll(() => page.title()).toBe("GRUNT-OUTPUT-BOOLEAN · vmspec");
    expect(await page.locator(".statement").innerText()).toMatch(/^Drop the Boolean.*From the manual\.$/su);

    await page.locator(".code").getByRole("link", { name: "next", exact: true }).click();
    await poll(() => page.locator(".code mark").innerText()).toContain("export const next");
    await page.goBack();
    await page.getByRole("link", { name: "lowerCaseBooleans" }).click();
    await poll(() => page.locator(":focus").innerText()).toMatch(/^1\.\d+ lowerCaseBooleans$/u);
    await page.getByRole("link", { name: "manual/output/booleans" }).click();
    await page.getByText("The run gives what the vector expects").waitFor();
    await button(page, "Go to where they part").click();
    await poll(() => panel(page, "Message", "mark")).toEqual(["True", "true"]);
  });

  test("dark mode follows the system", async () => {
    const page = await open("");
    const paper = () => page.evaluate(() => parseInt(getComputedStyle(document.body).backgroundColor.slice(4), 10));
    expect(await paper()).toBeGreaterThan(200);
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await paper()).toBeLessThan(50);
  });

  test("vmspec explore serves the same page until it is interrupted", async () => {
    const server = spawn(process.execPath, [BIN, "explore", "--port", "0"]);
    onTestFinished(() => server.kill());
    const [url] = await once(server.stdout, "data");
    const page = await open(`${String(url).trim()}#GRUNT-ADD`);
    expect(await page.locator("h1").innerText()).toBe("GRUNT-ADD");
    server.kill("SIGINT");
    expect(await once(server, "exit")).toEqual([0, null]);
  });
});

describe("stepping", () => {
  test("a typed program steps forward and back by keyboard, and its link brings back the step", async () => {
    const page = await open(runLink("grunt"), { permissions: ["clipboard-read", "clipboard-write"] });
    await page.getByLabel("Program").fill("INPUT 1\nPUSHN 5\nADD\nNOT");
    await page.getByLabel("Table").fill("07");
    await page.getByText("of 4", { exact: true }).waitFor();
    await page.keyboard.press("ArrowRight");
    expect(await fired(page)).toBe("Next INPUT 1");

    await button(page, "Step").focus();
    for (const key of ["Enter", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
    await poll(() => fired(page)).toBe("Step 3 ADD GRUNT-ADD");
    expect(await panel(page, "Argument stack", "mark")).toEqual(["12"]);
    expect(await panel(page, "Argument stack", "del")).toEqual(["7", "5"]);
    await page.keyboard.press("Shift+ArrowRight");
    await poll(() => fired(page)).toBe("Step 4 NOT GRUNT-NOT-TYPE");
    for (const _ of [3, 2, 1]) await page.keyboard.press("ArrowLeft");
    await poll(() => panel(page, "Input", "mark")).toEqual(["07"]);

    await button(page, "Copy link").click();
    await button(page, "Copied").waitFor();
    const copied = await page.evaluate(() => navigator.clipboard.readText());
    await poll(() => page.url()).toBe(copied);
    expect(await fired(await open(copied))).toBe("Step 1 INPUT 1 GRUNT-INPUT");
  });

  test("Back returns to the same program and step, from a rule or another example", async () => {
    const page = await open(runLink("grunt", { program: "PUSHN 1\nPUSHN 2\nSUB" }));
    await button(page, "End").click();
    await page.locator(".what a").click();
    await page.locator(".statement").waitFor();
    await page.goBack();
    await poll(() => fired(page)).toBe("Step 3 SUB GRUNT-SUB-NEGATIVE");
    await page.getByLabel("Open", { exact: true }).selectOption("heaters-good");
    await poll(() => page.url()).toContain("example=heaters-good");
    await page.goBack();
    await poll(() => fired(page)).toBe("Step 3 SUB GRUNT-SUB-NEGATIVE");
  });

  test("a mistake names its field and line", async () => {
    const page = await open(runLink("grunt", { program: "NOT\nFROB" }));
    expect(await page.getByRole("alert").innerText()).toBe('Program:2: "FROB" is not an instruction');
  });

  test("a run of a billion steps leaves the page alive, and can be stopped and stepped back", async () => {
    const levels = Array.from({ length: 29 }, (_, n) => `r${n}: CALL r${n + 1}\nCALL r${n + 1}\nRETURN\n`);
    const page = await open(runLink("grunt", { program: `${levels.join("")}r29: RETURN`, compare: 1 }));
    await page.getByText("Still running after 100,000 steps.").waitFor();
    await page.getByLabel("Step number").fill("9000000");
    await page.keyboard.press("Enter");
    // A page that was frozen until step 9,000,000 would no longer have this button.
    await button(page, "Stop").click();
    await settled(page);
    const stopped = Number(await page.getByLabel("Step number").inputValue());
    expect(stopped).toBeGreaterThan(100_000);
    expect(stopped).toBeLessThan(9_000_000);
    await button(page, "Back").click();
    await poll(() => fired(page)).toContain(`Step ${(stopped - 1).toLocaleString("en-US")} `);
  });
});

describe("hostile text stays text", () => {
  const everyField = ({ name, view }) => view.fields.map((field) => runLink(name, { [field.name]: HOSTILE }));

  test("in a program's output", async () => {
    const page = await open(runLink("grunt", { program: `PUSHS "${HOSTILE}"\nOUTPUT\nFLUSH 1, 2`, step: "end" }));
    expect(await panel(page, "Events")).toEqual([`event type 1, id 2: "${HOSTILE}"`]);
  });

  test("in any part of a link", async () => {
    const page = await open("");
    const links = [
      ...library.volumes.flatMap(everyField),
      ...["vector", "example", "step", "rule"].map((name) => runLink("grunt", { [name]: HOSTILE })),
      linkTo(["search"], { q: `${HOSTILE} ([*\\` }),
      linkTo(["grunt", "vectors"], { q: HOSTILE }),
      linkTo(["grunt"], { at: HOSTILE }),
      ...[HOSTILE, "%E0%A4%A", "__proto__", "/grunt/constructor", "/grunt/model/__proto__"].map((path) => `#${path}`),
    ];
    for (const link of links) {
      await visit(page, link);
      expect(await page.locator("img, a[href^=javascript]").count(), link).toBe(0);
      expect(await page.locator("h1").count(), link).toBe(1);
    }
  });
});
