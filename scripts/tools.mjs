import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const read = (path) => (existsSync(join(ROOT, path)) ? readFileSync(join(ROOT, path), "utf8") : undefined);

function run(command, args, env = process.env) {
  // Output goes to stderr, because `npm pack --json` and others own stdout. On Windows npx is a batch file.
  const options = {
    cwd: ROOT,
    env,
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32" && command === "npx",
  };
  const { status, error } = spawnSync(command, args, options);
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

export function hasBuildTools() {
  return ["tsdown", "assemblyscript"].every((name) => existsSync(join(ROOT, "node_modules", name)));
}

/** Fetches the pinned pnpm and installs with it, unless the installed packages match the lockfile. */
export function install() {
  if (hasBuildTools() && read("node_modules/.pnpm/lock.yaml") === read("pnpm-lock.yaml")) return;
  const { packageManager } = JSON.parse(read("package.json"));
  // An outer `npm install --global` passes its settings down, and they are not meant for this install.
  const outer = /^npm_config_(global|prefix|location|omit|install_links|dry_run)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !outer.test(name)));
  const flags = [
    "--frozen-lockfile",
    "--ignore-scripts",
    "--prod=false",
    "--config.confirmModulesPurge=false",
  ];
  run("npx", ["--yes", packageManager, "install", ...flags], env);
}

function isBuilt() {
  const modified = (path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = readdirSync(join(ROOT, "packages"), { recursive: true })
    .filter((path) => /^\w+.src/.test(path))
    .map((path) => join("packages", path));
  const inputs = [
    ...sources,
    "package.json",
    "pnpm-lock.yaml",
    "tsdown.config.ts",
    "scripts/build-kernels.mjs",
    "scripts/compile-kernel.mjs",
    "scripts/kernel-types.mjs",
  ];
  return inputs.every((path) => modified(path) < modified("dist/index.d.ts"));
}

/** Builds the kernels and dist, unless nothing has changed since the last build. */
export function build() {
  if (isBuilt()) return;
  run(process.execPath, ["scripts/build-kernels.mjs"]);
  run(process.execPath, [
    "--input-type=module",
    "--eval",
    'await (await import("tsdown")).build({ logLevel: "error" })',
  ]);
}
