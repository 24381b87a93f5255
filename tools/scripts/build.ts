/** Builds `dist`: the library file by file with declarations, and the command line as a bundle. */
import { execSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { bundleExplorer } from "../explorer/bundle.ts";

const OPTIONAL_PACKAGES = ["z3-solver", "serialport", "pg"];

rmSync("dist", { recursive: true, force: true });
execSync("tsc --project tsconfig.build.json", { stdio: "inherit" });

// Effect's modules take 0.3 s to import one by one. Splitting keeps what a command does not use unloaded.
await build({
  entryPoints: ["tools/vmspec.ts"],
  outdir: "dist/bin",
  bundle: true,
  splitting: true,
  minifySyntax: true,
  minifyWhitespace: true,
  platform: "node",
  format: "esm",
  target: "node20",
  external: OPTIONAL_PACKAGES,
  // For bundled CommonJS packages, which `require` Node's own modules.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  logLevel: "warning",
});
chmodSync("dist/bin/vmspec.js", 0o755);

await bundleExplorer();
