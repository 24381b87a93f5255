import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../conformance/package-files.ts";

const pages = ["docs", "spec", "proofs-notes", "examples"]
  .flatMap((folder) => readdirSync(packagePath(folder), { recursive: true }).map((name) => join(folder, name)))
  .filter((name) => name.endsWith(".md"));

const anchorsOf = (markdown) =>
  [...markdown.matchAll(/^#+ (.*)/gmu)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/gu, "")
      .replaceAll(" ", "-"),
  );

test("every link between pages leads somewhere", () => {
  const broken = ["README.md", ...pages].flatMap((page) => {
    const prose = readFileSync(packagePath(page), "utf8").replace(/```[\s\S]*?```|`[^`\n]*`/gu, "");
    return [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/gu)].flatMap(([link, path, anchor]) => {
      const target = packagePath(path === "" ? page : join(dirname(page), path));
      const found = existsSync(target) && (!anchor || anchorsOf(readFileSync(target, "utf8")).includes(anchor));
      return found ? [] : [`${page}: ${link}`];
    });
  });
  expect(broken).toEqual([]);
});
