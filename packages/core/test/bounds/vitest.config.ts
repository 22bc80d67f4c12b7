// Runs the tests of the kernels again, on a build with bounds checks.
import { defineConfig } from "vitest/config";
import base from "../../../../vitest.config.ts";
import { checkedKernels } from "./checked-build.mjs";

const TESTS = [
  "bounds/*",
  "{ansatz,models,screens,versions}",
  "baselines/centralities",
  "outbreak/{process,packed-samples,engines}",
  "refine/{dismantling,epidemic,pairs-costs-orders}",
  "simulation/*",
];

export default defineConfig({
  ...base,
  plugins: [checkedKernels],
  test: {
    ...base.test,
    include: TESTS.map((name) => `packages/core/test/${name}.test.ts`),
    exclude: [],
    setupFiles: ["packages/core/test/bounds/guard-gaps.ts"],
  },
});
