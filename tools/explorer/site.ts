/** The explorer as one HTML file, made of the bundle and of the package's specifications, vectors and examples. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Machine } from "../../conformance/machine.ts";
import { MACHINES } from "../../conformance/machines.ts";
import { packagePath } from "../../conformance/package-files.ts";
import { shippedSuite } from "../../conformance/suite.ts";
import { InputError } from "../../spec/errors.ts";
import { usingFile, writeWhole } from "../cli/files.ts";
import { BUNDLE_PATH, type Bundle, CONTENT_ID, type Content, type MachineContent } from "./content.ts";
import { readFolder } from "./folder.ts";

const GENERATOR = '<meta name="generator" content="vmspec explore">';
const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect width="16" height="16" rx="2" fill="#1d4f91"/><path d="M4 4l5 4-5 4zM10 4h2v8h-2z" fill="#fff"/></svg>',
)}`;

const readJson = <T>(path: string): T => usingFile(path, () => JSON.parse(readFileSync(path, "utf8")));

export const readBundle = (): Bundle => readJson(packagePath(BUNDLE_PATH));

const machineContent = ({ name, title, dialects, switches }: Machine, bundle: Bundle): MachineContent => ({
  name,
  title,
  dialects: Object.keys(dialects),
  switches,
  pages: readFolder(packagePath("spec", name), /\.md$/u),
  model: bundle.models[name] ?? {},
  examples: readFolder(packagePath("examples", name), /./u, "base64"),
  vectors: shippedSuite(name),
});

export const gatherContent = (bundle: Bundle): Content => ({
  version: readJson<{ version: string }>(packagePath("package.json")).version,
  machines: MACHINES.map((machine) => machineContent(machine, bundle)),
  notices: bundle.notices,
});

const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** The policy lets the page run its own script and style, and reach nothing. */
export function renderPage(bundle: Bundle = readBundle(), content: Content = gatherContent(bundle)): string {
  const { script, style } = bundle;
  const allowed = `script-src ${hashOf(script)}; style-src ${hashOf(style)}; font-src data:; img-src data:`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
${GENERATOR}
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; ${allowed}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="referrer" content="no-referrer">
<title>vmspec</title>
<link rel="icon" href="${ICON}">
<style>${style}</style>
</head>
<body>
<noscript>The vmspec explorer runs the models in your browser, so it needs JavaScript.</noscript>
<script type="application/json" id="${CONTENT_ID}">${JSON.stringify(content).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}

/** Writes `index.html`, and gives its path. It replaces only a page that we wrote. */
export function writeSite(folder: string): string {
  const file = join(folder, "index.html");
  if (existsSync(file) && !usingFile(file, () => readFileSync(file, "utf8")).includes(GENERATOR)) {
    throw new InputError("this is not an explorer's page; move it, or choose another folder", { file });
  }
  usingFile(folder, () => (existsSync(folder) ? readdirSync(folder) : mkdirSync(folder, { recursive: true })));
  writeWhole(file, renderPage());
  return file;
}
