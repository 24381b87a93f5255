/** The package as a user gets it: packed, and installed in an empty folder outside the checkout. */
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { packagePath } from "../../conformance/package-files.ts";
import manifest from "../../package.json" with { type: "json" };
import { API_LISTING, publicApi } from "./public-api.ts";

const folder = mkdtempSync(join(tmpdir(), "vmspec-user-"));
const subpaths = Object.keys(manifest.exports)
  .filter((subpath) => subpath !== "./package.json")
  .map((subpath) => `vmspec${subpath.slice(1)}`);

function shell(line, cwd = folder) {
  const env = { ...process.env, PATH: [join(folder, "node_modules/.bin"), process.env.PATH].join(delimiter) };
  const { status, stdout, stderr } = spawnSync("bash", ["-o", "pipefail", "-c", line], {
    cwd,
    env,
    encoding: "utf8",
    timeout: 300_000,
  });
  return { status, output: stdout + stderr };
}

function succeeds(line, cwd) {
  const { status, output } = shell(line, cwd);
  expect(status, `${line}\n${output}`).toBe(0);
  return output;
}

beforeAll(() => {
  // Packing runs the build, which would pull `dist` from under the other tests. So it is done on a copy.
  const copy = join(folder, "copy");
  cpSync(packagePath(), copy, { recursive: true, filter: (path) => !/\/(?:node_modules|\.git)$/u.test(path) });
  succeeds(`ln -s "${packagePath("node_modules")}" node_modules && npm pack --silent --pack-destination ..`, copy);
  rmSync(copy, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  succeeds("npm install --no-audit --prefer-offline ./vmspec-*.tgz");
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test("the listing of the public API is up to date (npm run api)", () => {
  expect(publicApi()).toBe(readFileSync(packagePath(API_LISTING), "utf8"));
});

test("the suites pass, and the explorer builds", () => {
  expect(succeeds("vmspec conform")).toMatch(/^\d{4,} passed, 0 failed/mu);
  succeeds("vmspec explore --out site");
  expect(existsSync(join(folder, "site/index.html"))).toBe(true);
});

test("no solver, serial driver or database client comes with it", () => {
  expect(Object.keys(manifest.peerDependencies)).toEqual(expect.arrayContaining(["pg", "serialport", "z3-solver"]));
  expect(readdirSync(join(folder, "node_modules")).filter((name) => name in manifest.peerDependencies)).toEqual([]);
});

test("every subpath imports from JavaScript, and with its types from TypeScript", () => {
  const imports = subpaths
    .map((subpath, index) => `import * as m${index} from "${subpath}";\nvoid m${index};\n`)
    .join("");
  writeFileSync(join(folder, "all.js"), imports);
  succeeds("node all.js");
  const typed =
    'import { prepare } from "vmspec/impl/grunt";\n// @ts-expect-error: a number is no program\nprepare(1);\n';
  writeFileSync(join(folder, "all.ts"), imports + typed);
  const nodeTypes = `--typeRoots "${packagePath("node_modules/@types")}" --types node`;
  succeeds(`"${packagePath("node_modules/.bin/tsc")}" --noEmit --strict --module nodenext ${nodeTypes} all.ts`);
});

test("models and engines bundle for a browser, without Effect", async () => {
  const portable = subpaths.filter((subpath) => /^vmspec\/(?:spec|model|impl)\/\w+$/u.test(subpath));
  const contents = portable.map((subpath, index) => `export * as m${index} from "${subpath}";`).join("\n");
  const options = { bundle: true, write: false, metafile: true, platform: "browser", format: "esm" };
  const { metafile } = await build({ ...options, stdin: { contents, resolveDir: folder } });
  expect(portable).toHaveLength(12);
  expect(Object.keys(metafile.inputs).filter((path) => /node_modules\/(?:effect|fast-check)\//u.test(path))).toEqual(
    [],
  );
});

describe("with the optional packages", () => {
  const pages = ["README.md", ...readdirSync(packagePath("docs")).map((name) => `docs/${name}`)].filter((name) =>
    name.endsWith(".md"),
  );
  const blocks = (page, language) =>
    [
      ...readFileSync(packagePath(page), "utf8").matchAll(
        new RegExp(`^\`\`\`${language}\\n([\\s\\S]*?)^\`\`\``, "gmu"),
      ),
    ].map(([, text]) => text);

  beforeAll(() => {
    for (const name of Object.keys(manifest.peerDependencies))
      succeeds(`ln -s "${packagePath("node_modules", name)}" node_modules/`);
    cpSync(join(folder, "node_modules/vmspec/examples"), join(folder, "examples"), { recursive: true });
  });

  // A command that is meant to fail says so in its comment: "# exits with 1". Those of npm are CI's own.
  const scriptOf = (block) =>
    block
      .replace(/^npm .*/gmu, "")
      .replace(/^(.*?)\s+#.*exits with (\d).*/gmu, "status=0; $1 || status=$$?; test $$status = $2");

  const runnable = pages.filter((page) => blocks(page, "(?:sh|js)").length > 0);

  test.for(runnable)("the commands and code of %s run", (page) => {
    for (const block of blocks(page, "sh")) succeeds(`set -e\n${scriptOf(block)}`);
    for (const code of blocks(page, "js")) {
      writeFileSync(join(folder, "snippet.js"), code);
      succeeds("node snippet.js");
    }
  });
});
