// Runs the built command as a user would.
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/cli.js");

/** Resolves to { status, stdout, stderr } whatever the exit status. */
export function gnna(args, { input, ...options } = {}) {
  return new Promise((resolve) => {
    const child = execFile(
      process.execPath,
      [CLI, ...args.map(String)],
      { maxBuffer: 1 << 28, ...options },
      (error, stdout, stderr) =>
        resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    child.stdin.on("error", () => {}).end(input);
  });
}

/** Like `gnna`, for a command that gets the signal as soon as `folder` holds `count` checkpoints. */
export function gnnaStopped(args, { cwd, ...stop }) {
  const env = {
    ...process.env,
    ...preloading("stop-at-checkpoints"),
    STOP_AT_CHECKPOINTS: JSON.stringify(stop),
  };
  return gnna(args, { cwd, env });
}

/** The environment in which Node first runs one of the scripts beside this file. */
export const preloading = (name) => ({
  NODE_OPTIONS: `--require ${JSON.stringify(join(ROOT, "test/support", `${name}.cjs`))}`,
});

/** Runs a command with --json, and throws its message unless it succeeds. */
export async function gnnaJson(args, options) {
  const { status, stdout, stderr } = await gnna([...args, "--json"], options);
  if (status !== 0) throw new Error(`gnna ${args.join(" ")} exited with ${status}:\n${stderr}`);
  return JSON.parse(stdout);
}

/** Call at the top of a test file. Returns a maker of empty folders, all removed when the file is done. */
export function scratchFolders() {
  const parent = mkdtempSync(join(tmpdir(), "gnna-test-"));
  afterAll(() => rmSync(parent, { recursive: true, force: true }));
  return () => mkdtempSync(join(parent, "case-"));
}
