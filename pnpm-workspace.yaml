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
