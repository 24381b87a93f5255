/** The part of `npm run build` that bundles the browser code. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";
import { BUNDLE_PATH, type Bundle, type Notice } from "./content.ts";
import { readFolder } from "./folder.ts";

function noticeIn(folder: string): Notice {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/iu.test(name));
  if (file === undefined) throw new Error(`${folder} has no licence to pass on`);
  const { name } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  return { name, licence: readFileSync(`${folder}/${file}`, "utf8") };
}

export async function bundleExplorer(): Promise<void> {
  const { outputFiles, metafile } = await build({
    entryPoints: ["tools/explorer/browser/main.tsx"],
    tsconfig: "tsconfig.browser.json",
    outdir: dirname(BUNDLE_PATH),
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2023",
    loader: { ".woff2": "dataurl" },
    write: false,
    metafile: true,
    logLevel: "warning",
  });
  const output = (extension: string): string => outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? "";
  const packages = Object.keys(metafile.inputs).flatMap(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/u.exec(path) ?? [],
  );
  const machines = readdirSync("model", { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const bundle: Bundle = {
    // In an inline script, `<!--` changes how HTML finds the end. It occurs only in strings and patterns.
    script: output(".js").replace(/(?<!\(\?)<!--/gu, "\\x3C!--"),
    style: output(".css"),
    models: Object.fromEntries(machines.map(({ name }) => [name, readFolder(`model/${name}`, /(?<!\.test)\.ts$/u)])),
    notices: [".", ...new Set(packages.sort())].map(noticeIn),
  };
  mkdirSync(dirname(BUNDLE_PATH), { recursive: true });
  writeFileSync(BUNDLE_PATH, JSON.stringify(bundle));
}
