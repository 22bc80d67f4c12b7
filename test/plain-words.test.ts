// What a person reads must tell things apart, and hold no digits that only rounding made.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatCount, formatShare } from "@gnna/report/numbers.ts";
import { expect, test } from "vitest";
import { gnna, gnnaJson, scratchFolders } from "./support/command.ts";
import { readRows, writeStudy } from "./support/studies.ts";

const newFolder = scratchFolders();
const SWEEP = ["sweep", "study.json", "--out", "out", "--threads", 1];
const OUTBREAK = { model: "outbreak", beta: 0.1, mu: 0.5, simulate: { runs: 200 } };

async function sweep(cwd, model) {
  writeStudy(cwd, { models: [{ ...OUTBREAK, ...model }], budgets: 3, methods: "degree" }, 30);
  await gnnaJson(SWEEP, { cwd });
  return readRows(cwd, "out/results.csv");
}

test("a count and a percentage get their own names and cells, also when a study grows", async () => {
  const cwd = newFolder();
  const name = "town-outbreak-beta0.1-mu0.5-firstcases";
  const [alone] = await sweep(cwd, { firstCases: "1%" });
  expect(alone.experiment).toBe(`${name}1`);
  expect(await sweep(cwd, { firstCases: [1, "1%", "2%"] })).toMatchObject([
    { experiment: `${name}1`, first_cases: "1" },
    { experiment: `${name}1pct`, first_cases: "1%", objective: alone.objective },
    { experiment: `${name}2`, first_cases: "2%" },
  ]);
});

test("so do files of one name, and values beyond the usual length of a name", async () => {
  const cwd = newFolder();
  for (const [id, folder] of ["east", "west"].entries()) {
    mkdirSync(join(cwd, folder));
    writeFileSync(join(cwd, folder, "ill.csv"), `node\n${id}\n`);
  }
  const long = {
    mu: undefined,
    infectiousDays: 3,
    latentDays: 2,
    firstCases: ["east/ill.csv", "west/ill.csv"],
  };
  const rows = await sweep(cwd, { ...long, smoothing: [0, 0.5] });
  expect(rows.map((row) => [row.experiment.split("firstcases")[1], row.first_cases, row.smoothing])).toEqual([
    ["east-ill.csv-smoothing0", "east/ill.csv", "0"],
    ["east-ill.csv-smoothing0.5", "east/ill.csv", "0.5"],
    ["west-ill.csv-smoothing0", "west/ill.csv", "0"],
    ["west-ill.csv-smoothing0.5", "west/ill.csv", "0.5"],
  ]);
});

test("a change that a name is too short to show is still a change", async () => {
  const cwd = newFolder();
  const long = { mu: undefined, infectiousDays: 3, latentDays: 2, firstCases: 2 };
  await sweep(cwd, { ...long, smoothing: 0.1 });
  await expect(sweep(cwd, { ...long, smoothing: 0.2 })).rejects.toThrow("smoothing has changed");
});

/** All that a command printed, and the text of its report. */
async function wordsOf(cwd, args) {
  const { stdout, stderr } = await gnna(args, { cwd });
  const page = readFileSync(join(cwd, "out/report.html"), "utf8");
  return stdout + stderr + page.replace(/<style.*?<\/style>|<[^>]*>/gs, " ");
}

const LONG_FRACTION = /\S*\.\d{10,}\S*/g;

test("a tiny number gets an exponent", () => {
  expect([formatCount(2.134e-9), formatShare(5e-13), formatCount(0.00012)]).toEqual([
    "2.13e-9",
    "5e-11%",
    "0.00012",
  ]);
});

test("outbreaks that are all alike have an error of 0", async () => {
  const flags = "--model outbreak --beta 1 --mu 1 --first-cases 100% --runs 1000";
  const cwd = newFolder();
  writeStudy(cwd, {}, 30);
  const words = await wordsOf(
    cwd,
    `optimize town.txt ${flags} --budget 1 --method degree --threads 1 --out out`.split(" "),
  );
  expect(words).toContain("± 0 ");
  expect(words.match(LONG_FRACTION)).toBeNull();
});

test("a target is named in people when it fails, and when it is taken out", async () => {
  const cwd = newFolder();
  const study = { models: [{ ...OUTBREAK, beta: 1, firstCases: "ill.csv" }], budgets: 2, methods: "degree" };
  writeFileSync(join(cwd, "ill.csv"), "node\n0\n1\n");
  writeStudy(cwd, { ...study, until: 1 }, 30);
  const words = await wordsOf(cwd, SWEEP);
  expect(words).toContain("degree, until 1, seed 1: No plan");
  expect(words.match(LONG_FRACTION)).toBeNull();
  writeStudy(cwd, study, 30);
  expect((await gnna(SWEEP, { cwd })).stderr).toContain("until no longer has 1.");
});
