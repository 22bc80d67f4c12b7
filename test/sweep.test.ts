import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gnna, gnnaJson, gnnaStopped, ROOT, scratchFolders } from "./support/command.ts";
import { readRows, writeStudy } from "./support/studies.ts";

const newFolder = scratchFolders();
const SWEEP = ["sweep", "study.json", "--out", "out", "--threads", "1"];
const read = (...path) => readFileSync(join(...path), "utf8");
const filesIn = (...path) => (existsSync(join(...path)) ? readdirSync(join(...path)) : []);

function folderWith(changes, nodeCount) {
  const cwd = newFolder();
  writeStudy(cwd, changes, nodeCount);
  return cwd;
}

/** Starts the sweep and signals it once it has this many checkpoints. */
async function interrupt(cwd, signal, count) {
  const { stderr } = await gnnaStopped(SWEEP, { cwd, signal, folder: "out/checkpoints", count });
  expect(existsSync(join(cwd, "out/results.csv"))).toBe(false);
  return stderr;
}

test("a sweep stopped by Ctrl-C and then by kill -9 goes on to the same results", async () => {
  const study = {
    models: ["dismantling", { model: "sird", beta: 0.2, mu: 0.5, simulate: { runs: 256 } }],
    budgets: [10, 20, 40],
    methods: ["refined", "gnna", "betweenness"],
    iterations: 200,
    effort: 0.05,
  };
  const [whole, stopped] = [folderWith(study, 400), folderWith(study, 400)];
  await gnnaJson([...SWEEP.slice(0, -1), "2"], { cwd: whole });
  const checkpoints = filesIn(whole, "out/checkpoints").length;

  expect(await interrupt(stopped, "SIGINT", checkpoints / 5)).toMatch(/Run the same command to go on/);
  await interrupt(stopped, "SIGKILL", checkpoints / 2);
  const { cells, reused } = await gnnaJson(SWEEP, { cwd: stopped });
  expect(reused).toBeGreaterThan(0);
  expect(reused).toBeLessThan(cells);
  const plans = readRows(whole, "out/results.csv").map(({ plan }) => plan);
  for (const file of ["results.csv", "study-result.json", "report.html", ...plans]) {
    expect(read(stopped, "out", file), file).toBe(read(whole, "out", file));
  }
});

test("a study may grow in its folder, but a changed one needs --force and reuses nothing stale", async () => {
  const cwd = folderWith({});
  await gnnaJson(SWEEP, { cwd });
  const first = readRows(cwd, "out/results.csv");

  writeStudy(cwd, { budgets: [5, 8, "10%"] });
  expect(await gnnaJson([...SWEEP, "--dry-run"], { cwd })).toMatchObject({
    cells: 6,
    finished: 4,
    walkSteps: 240,
  });
  expect(await gnnaJson(SWEEP, { cwd })).toMatchObject({ cells: 6, reused: 4 });
  expect(readRows(cwd, "out/results.csv").filter(({ budget }) => budget !== "8")).toEqual(first);

  const grown = read(cwd, "out/results.csv");
  writeStudy(cwd, { budgets: 5, trials: 3 });
  expect((await gnna(SWEEP, { cwd })).stderr).toMatch(
    /budgets no longer has 8, 12; trials has changed.*--force/,
  );
  appendFileSync(join(cwd, "town.txt"), "118 119\n");
  expect(await gnna(SWEEP, { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/network town .* changed/),
  });
  expect(read(cwd, "out/results.csv")).toBe(grown);

  const forced = await gnna([...SWEEP, "--force", "--json"], { cwd });
  expect(forced.stderr).toMatch(/notice: Since the last run in this folder, the network town .* changed/);
  expect(JSON.parse(forced.stdout)).toMatchObject({ cells: 2, reused: 0 });
  expect(filesIn(cwd, "out/plans/town-sis-beta0.2-mu0.5")).toHaveLength(2);
  expect(filesIn(cwd, "out/figures").filter((name) => name.includes("convergence"))).toHaveLength(1);
});

test("evaluate gives each row's objective from its plan file", async () => {
  const models = [{ model: "sis", target: "edges", beta: 0.2, mu: 0.5 }, "dismantling"];
  const cwd = folderWith({ models, budgets: 9, methods: "gnna" });
  await gnnaJson(SWEEP, { cwd });
  const rows = readRows(cwd, "out/results.csv");
  expect(rows.map(({ target }) => target)).toEqual(["edges", "nodes"]);
  for (const { plan, model, beta, mu, objective } of rows) {
    const flags = ["--nodes", "people.csv", "--model", model, ...(beta ? ["--beta", beta, "--mu", mu] : [])];
    const scored = await gnnaJson(["evaluate", "town.txt", "--plan", join("out", plan), ...flags], { cwd });
    expect(scored.objective).toBeCloseTo(Number(objective), 9);
  }
});

test("a dry run, a fault in the last model and a folder of other results all write nothing", async () => {
  const cwd = folderWith({});
  expect((await gnna([...SWEEP, "--dry-run"], { cwd })).stdout).toMatch(/town-sis-beta0.2-mu0.5 +4 +160/);
  writeFileSync(join(cwd, "results.csv"), "mine");
  expect((await gnna(["sweep", "study.json", "--out", "."], { cwd })).stderr).toMatch(
    /holds other results \(results.csv\)/,
  );
  writeStudy(cwd, { models: ["dismantling", "sis"] });
  expect((await gnna(SWEEP, { cwd })).status).toBe(2);
  expect(filesIn(cwd).sort()).toEqual(["people.csv", "results.csv", "study.json", "town.txt"]);
});

test("the frozen study file and study result of version 1 still open, and a newer result is refused", async () => {
  const cwd = newFolder();
  cpSync(join(ROOT, "test/fixtures/stored/v1/study"), cwd, { recursive: true });
  const work = await gnnaJson(["sweep", "study.yaml", "--dry-run"], { cwd });
  expect(work).toMatchObject({ cells: 14, simulations: 12, surfacePoints: 25 });

  await gnnaJson(["report", "."], { cwd });
  expect(read(cwd, "report.html")).toContain("SIRD on village (β 0.3, μ 0.5, seeing age)");
  expect(filesIn(cwd, "figures")).toContain("village-sird-beta0.3-mu0.5-surface.svg");

  writeFileSync(
    join(cwd, "study-result.json"),
    read(cwd, "study-result.json").replace('"formatVersion":1', '"formatVersion":2'),
  );
  expect(await gnna(["report", "."], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/newer gnna/),
  });
});
