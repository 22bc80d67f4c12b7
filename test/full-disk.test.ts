// A limit on the size of files cuts a write short as a full disk does, and needs no root.
import { execFile } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { QUICK, writeFiles } from "./plans/files.ts";
import { CLI, gnna, scratchFolders } from "./support/command.ts";
import { resultsIn } from "./support/study-files.ts";

const newFolder = scratchFolders();

/** Runs the command with no file larger than so many blocks of 512 bytes. */
function limited(blocks, args, options, redirection = "") {
  const script = `ulimit -f ${blocks}; exec "$@" ${redirection}`;
  return new Promise((resolve) =>
    execFile(
      "sh",
      ["-c", script, "sh", process.execPath, CLI, ...args.map(String)],
      options,
      (error, _, stderr) => resolve({ status: error?.code ?? 0, stderr }),
    ),
  );
}

const filesIn = (folder) => readdirSync(folder, { recursive: true }).sort();

/** The command fails and leaves the results in `out` as they were. With room, it then replaces them. */
async function expectAllOrNothing(blocks, args, here) {
  const out = join(here.cwd, "out");
  const results = () =>
    Object.entries(existsSync(out) ? resultsIn(out) : {}).filter(([name]) => !name.includes("unfinished"));
  const before = results();
  const { status, stderr } = await limited(blocks, args, here);
  expect(stderr).toMatch(/^error: Cannot write out.*size of a file\. Make room/m);
  expect(status).toBe(1);
  expect(results()).toEqual(before);
  const left = filesIn(here.cwd);
  expect(left.filter((name) => name.endsWith(".tmp"))).toEqual([]);
  expect(await gnna(args, here)).toMatchObject({ status: 0 });
  expect(results()).not.toEqual(before);
  return left;
}

describe.skipIf(process.platform === "win32").concurrent("with no room", () => {
  test("optimize keeps the earlier result and its checkpoints", async () => {
    const here = writeFiles(newFolder());
    const args = ["optimize", "net.txt", "--model", "dismantling", ...QUICK, "--threads", 1, "--out", "out"];
    await expectAllOrNothing(16, [...args, "--budget", 5], here);
    const left = await expectAllOrNothing(16, [...args, "--budget", 9, "--force"], here);
    expect(left.some((name) => name.endsWith(".msgpack"))).toBe(true);
  });

  test("sweep keeps the earlier result, whether a checkpoint or the report is too large, and so does report", async () => {
    const here = writeFiles(newFolder());
    const sweep = (blocks, budgets, ...more) => {
      const study = { networks: "net.txt", models: "dismantling", methods: "degree", budgets };
      writeFileSync(join(here.cwd, "study.json"), JSON.stringify(study));
      return expectAllOrNothing(
        blocks,
        ["sweep", "study.json", "--threads", 1, "--out", "out", ...more],
        here,
      );
    };
    await sweep(8, [5, 6]);
    await sweep(8, [7, 8], "--force");
    await sweep(2, [7, 8, 290]);
    writeFileSync(join(here.cwd, "out/report.html"), "An earlier page");
    await expectAllOrNothing(8, ["report", "out"], here);
  });

  test.each([
    [["generate", "erdos-renyi", "--size", 500, "--out", "out"]],
    [["generate", "rates", "net.txt", "--beta", 0.5, "--mu", 0.5, "--out", "out/rates.csv"]],
    [["export", "net.txt", "--out", "out/net.gexf"]],
  ])("%j leaves nothing", async (args) => {
    expect(await expectAllOrNothing(8, args, writeFiles(newFolder()))).toEqual(["net.txt", "people.csv"]);
  });

  test.each(["> printed.txt", ...(existsSync("/dev/full") ? ["> /dev/full"] : [])])(
    "output %s fails",
    async (redirection) => {
      for (const args of [
        ["inspect", "net.txt", "--json"],
        ["optimize", "--help"],
      ]) {
        const { status, stderr } = await limited(1, args, writeFiles(newFolder()), redirection);
        expect(stderr).toMatch(/^error: Cannot write standard output/m);
        expect(status).toBe(1);
      }
    },
  );

  test("the code cache is skipped", async () => {
    const here = writeFiles(newFolder());
    const env = { ...process.env, XDG_CACHE_HOME: join(here.cwd, "cache"), NODE_DISABLE_COMPILE_CACHE: "" };
    expect(await limited(1, ["--version"], { ...here, env })).toEqual({ status: 0, stderr: "" });
    const cached = readdirSync(env.XDG_CACHE_HOME, { recursive: true, withFileTypes: true });
    expect(cached.filter((entry) => entry.isFile())).toEqual([]);
  });
});
