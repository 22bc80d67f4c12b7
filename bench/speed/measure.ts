import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const SCRATCH = mkdtempSync(join(tmpdir(), "gnna-bench-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

export interface Timing {
  /** Wall-clock time of the whole process. */
  readonly seconds: number;
  readonly stdout: string;
}

/** Throws with the program's last words unless it succeeds. */
export function timeProcess(command: string, args: readonly (string | number)[]): Timing {
  const started = performance.now();
  const { status, error, stdout, stderr } = spawnSync(command, args.map(String), {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - started) / 1000;
  if (error || status !== 0) throw new Error(error?.message ?? stderr.trim().split("\n").at(-1));
  return { seconds, stdout };
}

/** Runs the built command, and also gives its peak resident memory, threads included. */
export function timeGnna(args: readonly (string | number)[]): Timing & { megabytes: number } {
  const file = join(SCRATCH, "peak");
  const hook = `import fs from "node:fs";
    process.on("exit", () => fs.writeFileSync(${JSON.stringify(file)}, String(process.resourceUsage().maxRSS)));`;
  const preload = `--import=data:text/javascript,${encodeURIComponent(hook)}`;
  const timing = timeProcess(process.execPath, [preload, join(ROOT, "dist/cli.js"), ...args]);
  return { ...timing, megabytes: (Number(readFileSync(file, "utf8")) * 1024) / 1e6 };
}

/** Compiles bench/peers/NAME.cpp, and returns the program's path. */
export function compilePeer(name: string): string {
  const program = join(SCRATCH, name);
  timeProcess("g++", [
    "-O3",
    "-march=native",
    "-std=c++17",
    join(ROOT, `bench/peers/${name}.cpp`),
    "-o",
    program,
  ]);
  return program;
}

export function dataFile(path: string): string {
  if (process.env.GNNA_DATA) return resolve(process.env.GNNA_DATA, path);
  console.error("Set GNNA_DATA to the folder of the real networks. docs/benchmarks.md says what it holds.");
  return process.exit(2);
}

export function newFolder(): string {
  return mkdtempSync(join(SCRATCH, "out-"));
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function printMachine(): void {
  const memory = Math.round(totalmem() / 2 ** 30);
  console.log(`${cpus().length} × ${cpus()[0].model}, ${memory} GiB, Node ${process.version}\n`);
}

export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHeader(...names: string[]): void {
  printRow(...names);
  printRow(...names.map(() => "---"));
}

export function formatSeconds(seconds: number): string {
  return seconds < 1 ? `${(1000 * seconds).toPrecision(3)} ms` : `${seconds.toPrecision(3)} s`;
}
