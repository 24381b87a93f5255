#!/usr/bin/env node
import manifest from "../package.json" with { type: "json" };

const args = process.argv.slice(2);
// Answered before anything else is loaded, because scripts use it to see whether vmspec is there.
if (args.length === 1 && args[0] === "--version") console.log(`vmspec v${manifest.version}`);
else process.exitCode = await (await import("./cli/main.ts")).main(args, manifest.version);
