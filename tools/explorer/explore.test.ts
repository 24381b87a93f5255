import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder, vmspec } from "../testing/vmspec.ts";
import { readPage } from "./browser/outline.ts";
import { definitionsFor, excerptsOf, helpersOf } from "./browser/reader/excerpts.ts";
import { servePage } from "./server.ts";
import { renderPage } from "./site.ts";

test("--out writes one page, and replaces no page but its own", () => {
  const folder = join(scratchFolder(), "new", "site");
  const file = join(folder, "index.html");
  for (const _ of ["first", "again"]) {
    expect(vmspec(["explore", "--out", folder])).toEqual({ status: 0, stdout: `${file}\n`, stderr: "" });
  }
  expect(readdirSync(folder)).toEqual(["index.html"]);
  writeFileSync(file, "mine");
  expect(vmspec(["explore", "--out", folder])).toMatchObject({ status: 2, stderr: expect.stringContaining(file) });
  expect(readFileSync(file, "utf8")).toBe("mine");
});

test("the server has one page, on loopback, and moves on from a port that is taken", async () => {
  const first = await servePage("the page", [0]);
  const { hostname, port } = new URL(first.url);
  const second = await servePage("another", [Number(port), 0]);
  for (const { close } of [first, second]) onTestFinished(close);
  const text = async (url) => (await fetch(url)).text();
  expect([hostname, await text(first.url), await text(second.url)]).toEqual(["127.0.0.1", "the page", "another"]);
  expect((await fetch(`${first.url}package.json`)).status).toBe(404);
  expect((await fetch(first.url, { method: "POST" })).status).toBe(405);
  await expect(servePage("", [Number(port)])).rejects.toThrow(`cannot serve on port ${port}`);
});

test("content cannot end the element that holds it", () => {
  const content = { version: "</script><script>alert(1)</script><!--" };
  const [, json] = /id="content">(.*?)<\/script>/su.exec(renderPage({ script: "", style: "" }, content));
  expect(JSON.parse(json)).toEqual(content);
});

test("sections are numbered, have ids of their own, and hold their rules", () => {
  const { sections } = readPage("", "# T\n## A b\n### C\nOpening.\n\n**X-Y** (manual). Text.\n## C\n```\n# no\n```\n");
  expect(sections.map(({ number, id }) => `${number} ${id}`)).toEqual([" t", "1 a-b", "1.1 c", "2 c-1"]);
  expect(sections[2]).toMatchObject({ text: "Opening.", rules: [{ id: "X-Y", text: "Text." }] });
});

test("an excerpt is the declaration around the rule, shortened if it is long", () => {
  const long = `function long() {\n${"  x;\n".repeat(50)}  "LONG";\n}\n`;
  const source = `import { b } from "./b.ts";\n\n/** Why. */\nexport function a() {\n  b("A");\n}\n\n${long}`;
  const model = new Map(Object.entries({ "a.ts": source, "b.ts": "const c = 1;\nexport const b = 2;\n" }));
  expect(excerptsOf(model, "A")).toEqual([{ file: "a.ts", lines: [3, 4, 5, 6], marked: [5] }]);
  expect(excerptsOf(model, "LONG")[0].lines).toEqual([8, 53, 54, 55, 56, 57, 58, 59, 60]);
  expect([...definitionsFor(model, "a.ts").keys()]).toEqual(["b", "a", "long"]);
});

test("a rule that is only handed on comes with the function that decides", () => {
  const source = [
    'const add = (s) => two(s, { missing: "A" }, (x) => next("B", x));',
    "const two = (s, faults) => take(s, 2, faults);",
    "const take = (s, n, faults) => (s.length < n ? faults.missing : s);",
    "const next = (rule, s) => ({ rule, s });",
  ];
  const model = new Map([["a.ts", source.join("\n")]]);
  expect(helpersOf(model, "A").map(({ lines }) => lines)).toEqual([[2], [3]]);
  expect(helpersOf(model, "B")).toEqual([]);
});
