// Runs gnna and other programs, and times them.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/cli.js");
const SCRATCH = mkdtempSync(join(tmpdir(), "gnna-bench-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

let [cli, env] = [CLI, process.env];

type Arguments = readonly (string | number)[];
/** Flags by name. `true` is a switch, and an undefined or empty value leaves the flag out. */
export type Flags = Readonly<Record<string, string | number | true | undefined>>;

export interface Timing {
  /** Wall-clock time of the whole process. */
  readonly seconds: number;
  readonly stdout: string;
}

export interface Run {
  readonly seconds: number;
  /** Peak resident memory, threads included. */
  readonly megabytes: number;
  /** The fields of `--json` that benchmarks read. */
  readonly result: { objective: number; standardError: number; plan: string[] };
}

export function newFolder(): string {
  return mkdtempSync(join(SCRATCH, "out-"));
}

export function newFile(name: string, content: string | Uint8Array): string {
  const file = join(newFolder(), name);
  writeFileSync(file, content);
  return file;
}

export function argumentsOf(flags: Flags): Arguments {
  return Object.entries(flags).flatMap(([name, value]) => {
    if (value === undefined || value === "") return [];
    return value === true ? [`--${name}`] : [`--${name}`, value];
  });
}

/** Throws with the program's last words unless it succeeds. */
export function timeProcess(command: string, args: Arguments): Timing {
  const started = performance.now();
  const { status, signal, error, stdout, stderr } = spawnSync(command, args.map(String), {
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - started) / 1000;
  if (error) throw new Error(`${command} could not be run: ${error.message}`);
  if (status === 0) return { seconds, stdout };
  const lines = stderr.trim().split("\n");
  const cause = lines.findLast((line) => /error:/i.test(line)) ?? lines.at(-1);
  throw new Error(cause?.replace(/^error: /i, "") || `${command} ended with ${signal ?? status}.`);
}

/** Does the work with the command of another clone. It caches its code apart, or each build would replace the other's. */
export function withBuild<T>(clone: string, work: () => T): T {
  [cli, env] = [join(clone, "dist/cli.js"), { ...process.env, XDG_CACHE_HOME: join(SCRATCH, "cache") }];
  try {
    return work();
  } finally {
    [cli, env] = [CLI, process.env];
  }
}

/** Runs the built command. */
export function gnna(command: string, subject: string, flags: Flags): Run {
  const peak = join(SCRATCH, "peak");
  const hook = `import fs from "node:fs";
    process.on("exit", () => fs.writeFileSync(${JSON.stringify(peak)}, String(process.resourceUsage().maxRSS)));`;
  const preload = `--import=data:text/javascript,${encodeURIComponent(hook)}`;
  const args = [preload, cli, command, subject, ...argumentsOf(flags), "--json"];
  const { seconds, stdout } = timeProcess(process.execPath, args);
  return {
    seconds,
    megabytes: (Number(readFileSync(peak, "utf8")) * 1024) / 1e6,
    result: JSON.parse(stdout),
  };
}

/** `gnna optimize`, with its plan and report written to a new folder. */
export function optimize(network: string, flags: Flags): Run & { out: string; plan: string } {
  const out = newFolder();
  return { ...gnna("optimize", network, { ...flags, out }), out, plan: join(out, "plan.csv") };
}

/** Compiles a C++ file of bench/, once, and returns the program's path. */
export function compile(source: string): string {
  const program = join(SCRATCH, basename(source, ".cpp"));
  const args = ["-O3", "-march=native", "-std=c++17", join(ROOT, "bench", source), "-o", program];
  if (!existsSync(program)) timeProcess("g++", args);
  return program;
}
