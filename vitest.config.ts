import { defineConfig } from "vitest/config";

export default defineConfig({
  oxc: { jsx: { runtime: "automatic", importSource: "preact" } },
  test: {
    include: ["{spec,model,impl,conformance,proofs-notes,tools}/**/*.test.ts"],
    exclude: ["**/*.system.test.ts"],
    setupFiles: ["conformance/testing/seed.ts"],
    // Tests share no state, and loading Effect once for each worker saves a good part of the run.
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
    coverage: {
      include: ["{spec,model,impl,conformance}/**/*.ts"],
      reporter: [["text", { skipFull: true }]],
      thresholds: { "model/**": { 100: true } },
    },
  },
});
