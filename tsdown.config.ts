import { defineConfig, type UserConfig } from "tsdown";
import { licenceNotices } from "./scripts/licence-notices.mjs";

// Node takes longer to find a library's many files than to run them. So most libraries are development
// dependencies, which tsdown bundles. These two are also needed as packages: for their types, or a native add-on.
const ALSO_BUNDLED = /^(zod|msgpackr\/pack)$/;

const shared: UserConfig = {
  deps: {
    alwaysBundle: (id, importer) => !importer?.endsWith(".d.ts") && ALSO_BUNDLED.test(id),
    onlyBundle: false,
  },
  platform: "node",
  target: "node20",
  fixedExtension: false,
  logLevel: "error",
};

export default defineConfig([
  {
    ...shared,
    entry: {
      cli: "packages/cli/src/launch.ts",
      index: "packages/cli/src/library/index.ts",
      thread: "packages/worker/src/launch-thread.ts",
      "capped-thread": "packages/worker/src/capped-thread.ts",
      "pool-process": "packages/worker/src/pool-process.ts",
    },
    // Declarations take most of the build's time, and only the installed package needs them.
    dts: process.env.GNNA_SKIP_TYPES === undefined,
  },
  // What the two launchers run. Node 20 can keep the compiled code of CommonJS only.
  {
    ...shared,
    entry: { "cli-main": "packages/cli/src/main.ts", "thread-main": "packages/worker/src/thread.ts" },
    format: "cjs",
    // With no hash in their names, a new build's files replace the last one's in the cache.
    outputOptions: { exports: "named", chunkFileNames: "[name].cjs" },
    dts: false,
    plugins: [licenceNotices],
  },
]);
