import { defineConfig } from "vitest/config";
import base from "./vitest.config.ts";

// The tests that need more than Node. `.ci/run` installs what they need.
export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ["**/*.system.test.ts"],
    exclude: ["node_modules/**"],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
