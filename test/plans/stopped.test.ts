// What a stopped optimize leaves, from the first moment on.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { background, newServer } from "../cluster/site.ts";
import { gnna, gnnaJson, gnnaStopped, scratchFolders } from "../support/command.ts";
import { until } from "../support/until.ts";
import { read, writeFiles } from "./files.ts";

const folder = scratchFolders();
const UNFINISHED = "out/plan.unfinished.csv";
const optimize = (flags) => `optimize net.txt ${flags}`.split(" ");
const nodesIn = (here, file) => parse(read(here, file), { columns: true }).map(({ node }) => node);
const stopAt = (here, args, signal, count) =>
  gnnaStopped([...args, "--out", "out"], { ...here, signal, folder: "out/.unfinished", count });

test.each(["SIGINT", "SIGKILL"])("after %s the same command ends with the same result", async (signal) => {
  const here = writeFiles(folder());
  const args = optimize(
    "--model dismantling --method gnna --budget 30 --trials 20 --iterations 500 --threads 1",
  );
  const whole = gnna([...args, "--out", "whole"], here);
  expect((await stopAt(here, args, signal, 8)).status).toBe(signal === "SIGINT" ? 1 : signal);
  const exists = (file) => existsSync(join(here.cwd, file));
  expect([exists("out/result.json"), exists(UNFINISHED)]).toEqual([false, signal === "SIGINT"]);
  if (signal === "SIGINT") expect(nodesIn(here, UNFINISHED)).toHaveLength(30);
  await Promise.all([whole, gnnaJson([...args, "--out", "out"], here)]);
  for (const file of ["plan.csv", "result.json"])
    expect(read(here, `out/${file}`)).toBe(read(here, `whole/${file}`));
  expect([exists(UNFINISHED), exists("out/.unfinished")]).toEqual([false, false]);
});

/** With no worker, no task ever ends. */
async function stopBeforeAnyTask(context, here, flags) {
  const { url } = await newServer(context);
  const [command, network, ...rest] = optimize(flags);
  const run = background(context, [
    command,
    join(here.cwd, network),
    ...rest,
    "--out",
    join(here.cwd, "out"),
    "--nats",
    url,
  ]);
  await until("the wait for a worker", () => run.stderr.includes("Waiting for a worker"));
  run.signal("SIGINT");
  expect(await run.exited).toBe(1);
  return run.stderr;
}

test.concurrent("Ctrl-C before any task has ended writes the degree baseline's list", async (context) => {
  const here = writeFiles(folder());
  const flags = "--model pairs --cost degree --budget 60 --order";
  const [stderr, { plan }] = await Promise.all([
    stopBeforeAnyTask(context, here, flags),
    gnnaJson(optimize(`${flags} --method degree --threads 1`), here),
  ]);
  expect(stderr).toMatch(/No plan had been scored.*degree baseline/);
  expect(nodesIn(here, UNFINISHED)).toEqual(plan);
});

test.concurrent("and says that there is none for a target", async (context) => {
  const here = writeFiles(folder());
  expect(await stopBeforeAnyTask(context, here, "--model pairs --until 10%")).toContain(
    "No plan had met the target",
  );
  expect(existsSync(join(here.cwd, UNFINISHED))).toBe(false);
});
