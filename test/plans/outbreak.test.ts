// --model outbreak through the commands and the library.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { searchRequest } from "@gnna/api/plans/request.ts";
import { graphSource } from "@gnna/api/problem/source.ts";
import { loadFile } from "@gnna/cli/files/load-file.ts";
import { evaluate, optimize } from "@gnna/cli/library/index.ts";
import { spell } from "@gnna/core/spelling.ts";
import { UndirectedGraph } from "graphology";
import { expect, test } from "vitest";
import { gnna, gnnaJson, scratchFolders } from "../support/command.ts";
import { networkOf, randomEdges } from "../support/graphs.ts";
import { readRows } from "../support/studies.ts";

const cwd = scratchFolders()();
const read = (path) => readFileSync(join(cwd, path), "utf8");
const rows = randomEdges(60, 240, 1).map(([a, b], at) => `p${a},p${b},${1 + ((at * at) % 40)}\n`);
writeFileSync(join(cwd, "meetings.csv"), `from,to,minutes\n${rows.join("")}`);
writeFileSync(join(cwd, "reversed.csv"), `from,to,minutes\n${rows.toReversed().join("")}`);
writeFileSync(join(cwd, "ill.txt"), "p0\np7\n");

const DISEASE = "--edge-weight minutes --model outbreak --r0 2 --infectious-days 4 --runs 2000";
const QUICK = "--budget 6 --iterations 64 --trials 2 --effort 0.001";
const run = (line) => gnna(line.split(" "), { cwd });
const json = (line) => gnnaJson(line.split(" "), { cwd });

test("one plan on any number of threads, with its beta, error, leads and figures", async () => {
  const [result, { stdout }] = await Promise.all([
    json(`optimize meetings.csv ${DISEASE} ${QUICK} --threads 1 --out one`),
    run(`optimize reversed.csv ${DISEASE} ${QUICK} --threads 3 --out three`),
  ]);
  expect(read("three/plan.csv")).toBe(read("one/plan.csv"));
  expect(stdout).toContain(`β ${result.settings.beta}, R₀ 2`);
  expect(result.baselines.map(({ method }) => method).sort()).toEqual([
    "adaptive-degree",
    "degree",
    "reach",
    "strength",
  ]);
  for (const { objective, difference } of result.baselines)
    expect(objective + difference.mean).toBeCloseTo(result.objective, 12);
  for (const name of ["cases-by-day", "outbreak-sizes", "large-outbreak"])
    expect(read("one/report.html")).toContain(`figures/${name}.svg`);

  const [scored, applied, inspected] = await Promise.all([
    json(`evaluate meetings.csv ${DISEASE} --plan one/plan.csv`),
    json("apply meetings.csv --edge-weight minutes --weights one/result.json --budget 6 --mu 0.5"),
    json(`inspect meetings.csv --edge-weight minutes --beta ${result.settings.beta} --mu 0.25`),
  ]);
  expect(scored).toMatchObject({ objective: result.objective, interval: result.interval });
  expect(applied.settings).toMatchObject({ r0: 2, mu: 0.5 });
  expect(applied.settings.beta).toBeGreaterThan(result.settings.beta);
  expect(inspected.outbreak.r0).toBeCloseTo(2, 4);
});

test("a study sweeps R0 from listed first cases, who get no dose", async () => {
  const study = {
    networks: { file: "meetings.csv", edgeWeight: "minutes" },
    models: { model: "outbreak", r0: [0.5, 2], infectiousDays: 4, firstCases: "ill.txt" },
    budgets: [3, 58],
    methods: ["gnna", "reach"],
    iterations: 32,
    trials: 1,
    simulate: { runs: 1000 },
  };
  writeFileSync(join(cwd, "study.json"), JSON.stringify(study));
  const { stderr } = await run("sweep study.json --out study");
  expect(stderr).toContain("R0 is 0.5, yet with no plan");
  const results = readRows(cwd, "study/results.csv");
  expect(results).toHaveLength(8);
  for (const { budget, objective, simulated, plan, beta } of results) {
    expect(objective).toBe(simulated);
    expect(Number(beta)).toBeGreaterThan(0);
    expect(read(`study/${plan}`)).not.toMatch(/^p[07]$/m);
    if (budget === "58") expect(60 * objective).toBeCloseTo(2, 9);
  }
  expect(read("study/report.html")).toContain("New cases by day");
});

test("the library takes weights from a graph, and first cases as ids", async () => {
  const graph = new UndirectedGraph();
  graph.mergeEdge("ann", "bo", { hours: 2 });
  graph.mergeEdge("ann", "cy", { hours: 0.1 });
  const options = {
    model: "outbreak",
    beta: 0.5,
    mu: 1,
    edgeWeight: "hours",
    firstCases: ["ann"],
    threads: 1,
  };
  const { objective, standardError } = await evaluate(graph, { ...options, plan: ["cy"] });
  expect(Math.abs(3 * objective - 1.75)).toBeLessThan(4 * 3 * standardError);
  expect((await optimize(graph, { ...options, budget: 1, iterations: 10, effort: 0.01 })).plan).toEqual([
    "bo",
  ]);
  await expect(
    optimize(graph, { model: "sis", beta: 0.5, mu: 1, edgeWeight: "hours", budget: 1 }),
  ).rejects.toThrow("The sis model does not take edgeWeight. That is for outbreak.");
});

test.each([
  [{ mu: 0.5 }, "needs --r0, or --beta"],
  [{ r0: 2 }, "needs --infectious-days, or --mu"],
  [{ r0: 2, beta: 0.1, mu: 0.5 }, "Give --r0 or --beta, not both"],
  [{ r0: 2, infectiousDays: 4, mu: 0.5 }, "Give --infectious-days or --mu, not both"],
  [{ r0: 2, infectiousSd: 1, mu: 0.5 }, "--infectious-sd is the spread of --infectious-days"],
  [{ r0: 2, infectiousDays: 0.5 }, "--infectious-days must be a number of days from 1"],
  [{ r0: 2, mu: 0.5, firstCases: 0.001 }, "write a percentage"],
  [{ r0: 2, mu: 0.5, firstCases: 31 }, "at most all 30 nodes"],
  [{ r0: 2, mu: 0.5, firstCases: "nowhere.txt" }, /--first-cases takes.*no such file/],
  [{ r0: 2, mu: 0.5, firstCases: ["zed"] }, /The list names "zed"/],
  [{ r0: 2, mu: 0.5, firstCases: [3] }, 'Node "3" is a first case, and also immune'],
  [{ r0: 2, mu: 0.5, harm: "deaths" }, "with an ifr or an age column"],
  [{ r0: 2, mu: 0.5, harm: "days" }, "with the column days"],
  [{ r0: 2, mu: 0.5, harm: "balance" }, "must be a number of 0 or more"],
  [{ model: "sis", r0: 2, mu: 0.5 }, "The sis model does not take --r0"],
  [{ model: "sis", beta: 0.1, mu: 0.5, runs: 100 }, "--runs is for outbreak"],
])("%j is refused with the cause", async (options, cause) => {
  const network = networkOf(30, randomEdges(30, 120, 1), {
    immune: (id) => Number(id === 3),
    balance: (id) => id - 5,
  });
  const request = async () =>
    searchRequest(graphSource(loadFile, network), { model: "outbreak", budget: 2, ...options });
  const error = await request().catch((thrown) => thrown);
  expect(spell(error, "flags")).toMatch(cause);
});

test("inspect gives no unweighted threshold for a weighted network", async () => {
  const { stdout } = await run("inspect meetings.csv --edge-weight minutes --r0 1 --mu 0.5");
  expect(stdout).not.toContain("eigenvalue");
  expect(stdout).toMatch(/R0 = 1, with beta = 0\.00\d/);
});
