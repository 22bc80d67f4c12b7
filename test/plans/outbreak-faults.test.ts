// Ordinary commands that once gave a wrong figure without a word, with the right one.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { gnna, gnnaJson, scratchFolders } from "../support/command.ts";
import { completeEdges, randomEdges } from "../support/graphs.ts";

const newFolder = scratchFolders();

function folderWith(files) {
  const cwd = newFolder();
  for (const [name, lines] of Object.entries({ "none.csv": ["node"], ...files }))
    writeFileSync(join(cwd, name), `${lines.join("\n")}\n`);
  return cwd;
}

const words = (line) => `${line} --model outbreak --threads 1`.split(" ");
const pairs = (edges) => edges.map((edge) => edge.join(" "));

test("weights in days give what weights in minutes give", async () => {
  const rows = randomEdges(100, 400, 1).map(([a, b], at) =>
    [a, b, 1 + (at % 30), (1 + (at % 30)) / 1440 / 365].join(),
  );
  const cwd = folderWith({ "units.csv": ["source,target,minutes,years", ...rows] });
  const command = (unit) =>
    words(`evaluate units.csv --edge-weight ${unit} --r0 2 --infectious-days 4 --plan none.csv --runs 4000`);
  const [minutes, years] = await Promise.all(
    ["minutes", "years"].map((unit) => gnnaJson(command(unit), { cwd })),
  );
  expect(years.objective / minutes.objective).toBeCloseTo(1, 2);
  expect((await gnna(command("years"), { cwd })).stdout).toMatch(/With R₀ 2, hazard \d+/);
});

test("immune people lower the cases of the same disease, and the summary gives both numbers", async () => {
  const people = Array.from({ length: 22 }, (_, id) => `${id},${Number(id < 10)}`);
  const cwd = folderWith({ "all.txt": pairs(completeEdges(22)), "people.csv": ["id,immune", ...people] });
  const problem = "all.txt --nodes people.csv --mu 1 --runs 2000";
  const [byR0, byBeta, effective] = await Promise.all(
    ["--r0 3", "--beta 0.15", "--r-effective 1.5"].map((rate) =>
      gnnaJson(words(`evaluate ${problem} ${rate} --plan none.csv`), { cwd }),
    ),
  );
  expect([byR0.objective, effective.objective]).toEqual([byBeta.objective, byBeta.objective]);
  const { stdout } = await gnna(words(`optimize ${problem} --r0 3 --budget 2 --method degree`), { cwd });
  expect(stdout).toContain(
    "R₀ is 3 with nobody immune. Among those who are not immune, the effective R is 1.5.",
  );
});

describe("a replay", () => {
  const rows = ["04", "05"].flatMap((day) =>
    Array.from({ length: 10 }, (_, minute) => `p1,p2,2024-03-${day} 09:0${minute},30`),
  );
  const files = {
    "rows.csv": ["from,to,time,w", ...rows],
    "people.csv": ["id,efficacy", "p1,0.7", "p2,0.7"],
    "first.csv": ["node", "p1"],
    "plan.csv": ["node", "p2"],
  };
  const command =
    "evaluate rows.csv --nodes people.csv --time-column time --edge-weight w --first-cases first.csv --plan plan.csv --replay";

  test("lets a leaky vaccine act on the day, however many rows that has", async () => {
    const { objective, standardError } = await gnnaJson(words(`${command} --beta 0.005 --mu 1`), {
      cwd: folderWith(files),
    });
    expect(Math.abs(objective - (1 + 0.3 * (1 - 0.995 ** 600)) / 2)).toBeLessThan(4 * standardError);
  });

  test("ends even if cases stay infectious for a billion days", async () => {
    const options = {
      cwd: folderWith(files),
      env: { ...process.env, NODE_OPTIONS: "--max-old-space-size=300" },
      timeout: 120_000,
    };
    expect((await gnnaJson(words(`${command} --beta 0.005 --mu 1e-9`), options)).objective).toBeCloseTo(1, 4);
  });
});

test.each(["outbreak", "sis", "sird"])("%s says how many people have no contact", async (model) => {
  const people = Array.from({ length: 10 }, (_, id) => `${id},50`);
  const cwd = folderWith({ "some.txt": pairs(completeEdges(7)), "people.csv": ["id,age", ...people] });
  const problem = `some.txt --nodes people.csv --model ${model} --beta 0.3 --mu 0.5 --threads 1`;
  for (const command of [
    `evaluate ${problem} --plan none.csv`,
    `optimize ${problem} --budget 1 --method degree`,
  ]) {
    const { notices } = await gnnaJson(command.split(" "), { cwd });
    expect(notices).toContainEqual(expect.stringMatching(/no contact in the network: 3 of 10\..*too low/));
  }
});

test("a tree on which all fall ill is not said to have small outbreaks", async () => {
  const cwd = folderWith({ "tree.txt": pairs(Array.from({ length: 30 }, (_, at) => [at >> 1, at + 1])) });
  const { objective, notices } = await gnnaJson(
    words("evaluate tree.txt --beta 1 --mu 1 --plan none.csv --runs 200"),
    { cwd },
  );
  expect(objective).toBeCloseTo(1, 9);
  expect(notices.join()).toContain("100% of outbreaks reach");
  expect(notices.join()).not.toContain("stay small");
});
