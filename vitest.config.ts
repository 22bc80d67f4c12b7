import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
  resolve: { alias: [{ find: /^@gnna\/(\w+)\/(.*)$/, replacement: `${packages}/$1/src/$2` }] },
  test: {
    include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"],
    // These have a configuration of their own.
    exclude: ["packages/core/test/bounds", "**/node_modules"],
    // Most tests compute, so one file a core keeps a small machine busy.
    maxWorkers: "100%",
    // Tests that are marked concurrent mostly wait.
    maxConcurrency: 8,
    testTimeout: 180_000,
    hookTimeout: 120_000,
  },
});
