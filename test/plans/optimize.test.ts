import { readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { gnna, gnnaJson, scratchFolders } from "../support/command.ts";
import { randomEdges } from "../support/graphs.ts";
import { EDGES, lines, QUICK, read, SIS, writeFiles } from "./files.ts";

const folder = scratchFolders();
const SIRD = ["--model", "sird", "--beta", 0.2, "--mu", 0.5, "--nodes", "people.csv"];

test.each([
  ["dismantling", ["--model", "dismantling"], "nodes"],
  ["sis", SIS, "edges"],
  ["sird", SIRD, "nodes"],
])(
  "plan.csv for %s is the same on 1, 2 and 3 threads and with the rows reversed",
  async (_, model, target) => {
    const reversed = EDGES.map(([a, b]) => [b, a]).reverse();
    const here = writeFiles(folder(), { "reversed.txt.gz": gzipSync(lines(reversed, " ")) });
    const runs = [
      ["net.txt", 1],
      ["net.txt", 2],
      ["reversed.txt.gz", 3],
    ];
    const results = [];
    for (const [file, threads] of runs) {
      const flags = [...model, ...QUICK, "--target", target, "--budget", "10%", "--threads", threads];
      results.push(await gnnaJson(["optimize", file, ...flags, "--out", threads], here));
    }
    expect(read(here, "2/plan.csv")).toBe(read(here, "1/plan.csv"));
    expect(read(here, "3/plan.csv")).toBe(read(here, "1/plan.csv"));

    const [result] = results;
    expect(JSON.parse(read(here, "1/result.json"))).toEqual(result);
    expect(result.size).toBe(Math.round(result.network[target] / 10));
    expect(result.objective).toBeLessThanOrEqual(result.walk.objective);
    expect(result.walk.objective).toBeLessThan(result.comparison.degree);
    const scored = await gnnaJson(["evaluate", "net.txt", ...model, "--plan", "1/plan.csv"], here);
    expect(scored).toMatchObject({ objective: result.objective, size: result.size, target });
  },
);

test("the summary and plan.csv say what the plan does and why each node is in it", async () => {
  const here = writeFiles(folder());
  const { stdout } = await gnna(["optimize", "net.txt", ...SIRD, ...QUICK, "--budget", 20], here);
  expect(stdout).toMatch(
    /on 302 nodes[\s\S]*Doses +Deaths +Share\nNo vaccination +0 +[\d.]+ +[\d.]+%\nDegree plan +20/,
  );
  const out = stdout.match(/are in (.*)/)[1];
  expect(readdirSync(join(here.cwd, out)).sort()).toEqual([
    "figures",
    "picture.json",
    "plan.csv",
    "report.html",
    "result.json",
  ]);
  const rows = parse(read(here, `${out}/plan.csv`), { columns: true, cast: true });
  expect(Object.keys(rows[0])).toEqual(["node", "effect", "degree", "age", "ifr"]);
  expect(rows.map(({ effect }) => effect)).toEqual(rows.map(({ effect }) => effect).sort((a, b) => b - a));
  for (const { node, degree, age } of rows) {
    expect(age).toBe((node * 37) % 95);
    expect(degree).toBe(new Set(EDGES.filter((edge) => edge.includes(node)).flat()).size - 1);
  }
});

test("budgets of 0 and N, one edge, no epidemic and mu of 1 all work", async () => {
  const here = writeFiles(folder(), { "edge.txt": "a b\n", "ages.csv": "id,age\na,80\nb,20\n" });
  const run = (...flags) => gnnaJson(["optimize", ...flags.flat(), ...QUICK], here);
  const [none, all, edge, cut, calm, calmSird, brief] = await Promise.all([
    run("net.txt", SIS, "--budget", 0),
    run("net.txt", SIRD, "--budget", "100%"),
    run("edge.txt", "--model", "dismantling", "--budget", 1),
    run("edge.txt", "--model", "dismantling", "--target", "edges", "--until", 1),
    run("net.txt", "--model", "sis", "--beta", 0.001, "--mu", 0.5, "--budget", 5),
    run("edge.txt", "--nodes", "ages.csv", "--model", "sird", "--beta", 0.1, "--mu", 1, "--budget", 1),
    run("net.txt", "--model", "sis", "--beta", 0.5, "--mu", 1, "--budget", 5),
  ]);
  expect(none).toMatchObject({ plan: [], objective: none.comparison.none });
  expect(all).toMatchObject({ size: 302, objective: 0 });
  expect(edge).toMatchObject({ size: 1, objective: 0.5 });
  expect(cut).toMatchObject({ plan: [["a", "b"]], objective: 0.5 });
  expect(calm).toMatchObject({ size: 5, objective: 0 });
  expect(calmSird.plan).toEqual(["a"]);
  for (const { notices } of [calm, calmSird]) expect(notices.join()).toContain("no epidemic to prevent");
  expect(brief.notices.join()).not.toContain("no epidemic");
  expect(brief.objective).toBeLessThan(brief.comparison.none);
});

test("--until meets its target, with fewer doses than a baseline needs", async () => {
  const here = writeFiles(folder());
  const until = (method) =>
    gnnaJson(["optimize", "net.txt", ...SIS, ...QUICK, "--until", "10%", "--method", method], here);
  const [refined, degree] = await Promise.all([until("refined"), until("degree")]);
  for (const { objective } of [refined, degree]) expect(objective).toBeLessThanOrEqual(0.1);
  expect(refined.size).toBeLessThanOrEqual(refined.walk.size);
  expect(refined.walk.size).toBeLessThan(degree.size);
  const oneFewer = ["optimize", "net.txt", ...SIS, "--budget", degree.size - 1, "--method", "degree"];
  expect((await gnnaJson(oneFewer, here)).objective).toBeGreaterThan(0.1);
});

test("only eligible nodes get doses, and a column that the model cannot use is named", async () => {
  const rows = Array.from({ length: 300 }, (_, id) => [
    id,
    id % 2 ? "yes" : "no",
    Number(id % 3 === 0),
    0.001,
  ]);
  const here = writeFiles(folder(), {
    "campaign.csv": lines([["id", "eligible", "immune", "risk"], ...rows]),
  });
  const flags = [...SIS, ...QUICK, "--nodes", "campaign.csv", "--budget", 30];
  const { plan, notices, weightNames } = await gnnaJson(["optimize", "net.txt", ...flags], here);
  expect(plan.filter((id) => id % 2 === 1 && id % 3 !== 0)).toHaveLength(30);
  expect(notices.join()).toContain("The node column risk is not used");
  expect(weightNames).toEqual(expect.arrayContaining(["w0.eligible", "w0.immune"]));
});

test("apply ranks with saved weights: the walk's own plan again, or one for another network", async () => {
  const here = writeFiles(folder(), { "other.txt": lines(randomEdges(300, 800, 2), " ") });
  const flags = [...SIRD, ...QUICK, "--method", "gnna", "--budget", 30, "--out", "first"];
  const first = await gnnaJson(["optimize", "net.txt", ...flags], here);
  const apply = (file, ...more) => ["apply", file, "--weights", "first/result.json", "--budget", 30, ...more];
  const [same, other, lacking] = await Promise.all([
    gnnaJson(apply("net.txt", "--nodes", "people.csv"), here),
    gnnaJson(apply("other.txt", "--nodes", "people.csv", "--out", "second"), here),
    gnna(apply("other.txt", "--model", "sis"), here),
  ]);
  expect(same).toMatchObject({ plan: first.plan, objective: first.objective });
  expect(other.objective).toBeLessThan(other.comparison.degree);
  expect(lacking).toMatchObject({ status: 2, stderr: expect.stringContaining("node column ifr") });
});

test("an earlier result is kept unless --force is given", async () => {
  const here = writeFiles(folder());
  const run = (budget, ...more) =>
    gnna(
      ["optimize", "net.txt", ...SIS, "--method", "degree", "--budget", budget, "--out", "out", ...more],
      here,
    );
  await run(5);
  const before = [read(here, "out/plan.csv"), read(here, "out/result.json")];
  expect(await run(6)).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
  expect(await run(5)).toMatchObject({ status: 0, stderr: expect.stringContaining("nothing was computed") });
  expect([read(here, "out/plan.csv"), read(here, "out/result.json")]).toEqual(before);
  expect((await run(6, "--force")).status).toBe(0);
  expect(JSON.parse(read(here, "out/result.json")).size).toBe(6);
});
