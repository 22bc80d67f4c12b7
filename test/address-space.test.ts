import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { CLI, gnna, gnnaJson, ROOT, scratchFolders } from "./support/command.ts";
import { until } from "./support/until.ts";

const cwd = scratchFolders()();
const OPTIMIZE = "optimize town/network.txt --model sis --beta 0.1 --mu 0.5 --budget 20".split(" ");
const QUICK = [...OPTIMIZE, ..."--iterations 50 --trials 2 --effort 0.02".split(" ")];
const ENDLESS = [...OPTIMIZE, ..."--iterations 1000000".split(" ")];

/** Starts Node in a process group of its own, under a limit in kB. */
function limited(kilobytes, args) {
  const script = `ulimit -c 0 -v ${kilobytes} && exec "$@"`;
  const child = spawn("bash", ["-c", script, "bash", process.execPath, ...args], { cwd, detached: true });
  onTestFinished(() => void child.kill("SIGKILL"));
  const text = async (stream) => (await stream.setEncoding("utf8").toArray()).join("");
  const ended = Promise.all([once(child, "close"), text(child.stdout), text(child.stderr)]).then(
    ([[status], stdout, stderr]) => ({ status, stdout, stderr }),
  );
  /** Waits for the first checkpoint, and fails with the command's own words if it ends before. */
  const startsIn = (folder) =>
    until("the run", async () => {
      if (child.exitCode !== null || child.signalCode !== null) throw new Error((await ended).stderr);
      return existsSync(join(cwd, folder, ".unfinished"));
    });
  return { pid: child.pid, ended, startsIn };
}

function procFile(path) {
  try {
    return readFileSync(`/proc/${path}`, "utf8");
  } catch {
    return "";
  }
}

const poolOf = (pid) => until("the pool", () => Number(procFile(`${pid}/task/${pid}/children`)));
const isRunning = (pid) => /^State:\s+[^Z\s]/m.test(procFile(`${pid}/status`));

describe.runIf(process.platform === "linux")("under ulimit -v", () => {
  let expected: { plan: string[]; objective: number };
  beforeAll(async () => {
    // Large enough that kernels outgrow their first caps.
    await gnna(["generate", "contact", "--size", 2000, "--out", "town"], { cwd });
    expected = await gnnaJson([...QUICK, "--threads", 1], { cwd });
  });

  test.each([
    [2_000_000, 16],
    [8_000_000, 2],
    [64_000_000, 4],
  ])("%i kB and %i threads give the result of no limit", async (limit, threads) => {
    const { status, stdout, stderr } = await limited(limit, [CLI, ...QUICK, "--json", "--threads", threads])
      .ended;
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout)).toEqual(expected);
  });

  test("the library needs no flag, and obeys its signal", async () => {
    const script = `
      import { evaluate, loadNetwork, optimize } from "${pathToFileURL(join(ROOT, "dist/index.js"))}";
      const network = await loadNetwork("town/network.txt");
      const model = { model: "sis", beta: 0.1, mu: 0.5, threads: 2 };
      const stop = new AbortController();
      const endless = { budget: 20, iterations: 1e6, onProgress: ({ done }) => done > 0 && stop.abort() };
      const stopped = await optimize(network, { ...model, ...endless, signal: stop.signal }).catch((e) => e);
      const { objective } = await evaluate(network, { ...model, plan: ${JSON.stringify(expected.plan)} });
      console.log(stopped.name, objective);`;
    writeFileSync(join(cwd, "script.mjs"), script);
    const { stdout, stderr } = await limited(8_000_000, ["script.mjs"]).ended;
    expect(stdout, stderr).toBe(`AbortError ${expected.objective}\n`);
  });

  test("the tasks of a pool that dies run again", async () => {
    const { pid, ended } = limited(8_000_000, [CLI, ...QUICK, "--json", "--threads", 2]);
    process.kill(await poolOf(pid), "SIGKILL");
    expect(JSON.parse((await ended).stdout)).toEqual(expected);
  });

  test.each(["SIGINT", "SIGKILL"])("%s leaves no process behind", async (signal) => {
    const { pid, ended, startsIn } = limited(8_000_000, [CLI, ...ENDLESS, "--threads", 2, "--out", signal]);
    const pool = await poolOf(pid);
    await startsIn(signal);
    // Ctrl-C reaches the whole process group.
    process.kill(signal === "SIGINT" ? -pid : pid, signal);
    const { status, stderr } = await ended;
    if (signal === "SIGINT") expect([status, stderr]).toEqual([1, expect.stringContaining("same command")]);
    await until("the pool's end", () => !isRunning(pool));
  });

  // Running out of memory for real takes a large network and a minute. The pool ends the same way here.
  test("a pool that dies with one thread gives one plain error", async () => {
    const { pid, ended, startsIn } = limited(8_000_000, [CLI, ...ENDLESS, "--threads", 1, "--out", "dies"]);
    await startsIn("dies");
    process.kill(await poolOf(pid), "SIGKILL");
    const { status, stderr } = await ended;
    expect(status).toBe(1);
    expect(stderr.replace(/^Walking.*\n/gm, "")).toMatch(/^error: Out of memory.*ulimit -v 8000000.*\n$/);
  });
});
