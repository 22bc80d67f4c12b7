packages:
  - packages/*
  - test

# These ship working prebuilt or pure JavaScript fallbacks, so no install script has to run.
ignoredBuiltDependencies:
  - cpu-features
  - esbuild
  - msgpackr-extract
  - protobufjs
  - ssh2

# An install from git fetches every development dependency of the root, and would compile some. So the tools for
# tests, checks and benchmarks are declared in test/package.json, and hoisted for the whole repository to use.
publicHoistPattern:
  - "@biomejs/biome"
  - "@kubernetes-models/keda"
  - "ajv"
  - "fast-check"
  - "graphology-components"
  - "graphology-gexf"
  - "graphology-graphml"
  - "graphology-metrics"
  - "kubernetes-models"
  - "pickleparser"
  - "playwright-core"
  - "testcontainers"
  - "tsx"
  - "vitest"
  - "write-excel-file"
