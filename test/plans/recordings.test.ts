// From a file of timed contacts to a report: held-out days, replay, group rules and the picture.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadStudy } from "@gnna/cli/files/load-study.ts";
import { runShard, runStudy } from "@gnna/core/study/run-study.ts";
import { joinShards, splitStudy } from "@gnna/core/study/shards.ts";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { randomRows } from "../../packages/core/test/outbreak/recordings.ts";
import { gnna, gnnaJson, scratchFolders } from "../support/command.ts";
import { inlineContext } from "../support/inline-executor.ts";

const cwd = scratchFolders()();
const read = (path) => readFileSync(join(cwd, path), "utf8");
const run = (line) => gnna(line.split(" "), { cwd });
const json = (line) => gnnaJson(line.split(" "), { cwd });

const ROLES = ["nurse", "<img src=x onerror=alert(1)>", "=1+1"];
const roleOf = (id) => ROLES[id < 6 ? 0 : 1 + (id % 2)];
// Everybody meets the six nurses.
const rows = randomRows(36, 700, 1, (a, below) => (a < 6 ? undefined : below(6)));
writeFileSync(join(cwd, "ward.dat"), rows.map((row) => `${row.join(" ")}\n`).join(""));
writeFileSync(
  join(cwd, "roles.csv"),
  `id,role\n${Array.from({ length: 36 }, (_, id) => `${id},${roleOf(id)}\n`).join("")}`,
);

const WARD =
  "ward.dat --nodes roles.csv --time-column 1 --edge-weight count --model outbreak --r0 2 --infectious-days 3 --runs 2000";
const QUICK = "--iterations 32 --trials 1 --effort 0.002";

test("a group rule is checked on held-out days, drawn, and the same on any number of threads", async () => {
  const line = `optimize ${WARD} ${QUICK} --budget 5 --group role`;
  const [result, { stdout }] = await Promise.all([
    json(`${line} --threads 1 --out one`),
    run(`${line} --threads 2 --out two`),
  ]);
  for (const name of ["plan.csv", "groups.csv", "picture.json"])
    expect(read(`two/${name}`)).toBe(read(`one/${name}`));
  expect(result.groups.rows.find(({ group }) => group === "nurse")).toMatchObject({ people: 6, doses: 5 });
  expect(read("one/groups.csv")).toContain("'=1+1");
  const objectiveOf = (name) => result.baselines.find(({ method }) => method === name).objective;
  expect(result.objective).toBeLessThan(objectiveOf("random") / 1.5);
  expect(objectiveOf("individual")).toBeLessThan(1.1 * result.objective);
  expect(result.heldOut.days).toEqual([2, 2]);
  expect(stdout).toContain("On held-out days, the group rule beats random choice");

  const page = read("one/report.html");
  const { document } = parseHTML(page);
  expect(document.querySelectorAll("img, script")).toHaveLength(0);
  expect(document.body.textContent).toContain(ROLES[1]);
  expect(page).toContain("figures/network-groups.svg");
  await run("report one");
  expect(read("one/report.html")).toBe(page);
});

test("the headline says so when a baseline wins on the held-out days", async () => {
  // The earlier days' long contacts never recur, and the people with many short ones take over.
  const pairsOf = (hubs, others, times) =>
    hubs.flatMap((hub) => others.flatMap((other) => Array(times).fill([hub, other])));
  const others = Array.from({ length: 20 }, (_, at) => 10 + at);
  const days = [
    [...pairsOf([0, 1], others.slice(0, 12), 10), ...pairsOf([2, 3], others, 1)],
    pairsOf([2, 3], others, 7),
  ];
  const lines = days.flatMap((pairs, day) =>
    pairs.map(([a, b], at) => `${day * 86_400 + 36_000 + 20 * ((at * 97) % 280)} ${a} ${b}\n`),
  );
  writeFileSync(join(cwd, "turn.dat"), lines.join(""));
  const flags =
    "--time-column 1 --edge-weight count --model outbreak --beta 0.02 --mu 0.5 --runs 2000 --budget 2";
  const { stdout } = await run(`optimize turn.dat ${flags} ${QUICK} --out turn`);
  const { document } = parseHTML(read("turn/report.html"));
  for (const text of [stdout, document.querySelector(".finding").textContent])
    expect(text).toMatch(/loses to degree/);
});

test("evaluate replays a recording, and needs its times for that", async () => {
  writeFileSync(join(cwd, "nurses.txt"), "0\n1\n2\n3\n4\n5\n");
  const line = `evaluate ${WARD} --plan nurses.txt --replay`;
  const [one, two, refused] = await Promise.all([
    json(`${line} --threads 1`),
    json(`${line} --threads 2`),
    run(line.replace("--time-column 1", "--columns 2,3")),
  ]);
  expect(two).toEqual(one);
  // The others meet nurses alone, so a first case is the only one.
  expect(Math.abs(36 * one.objective - 30 / 36)).toBeLessThan(0.04);
  expect(refused.stderr).toMatch(/--replay.*--time-column/);
});

test("a rule has no order", async () => {
  const { status, stderr } = await run(`optimize ${WARD} --budget 5 --group role --order`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--group.*--order/)]);
});

test("a study checks every budget on held-out days, in shards as in one run", async () => {
  const design = {
    networks: { file: "ward.dat", timeColumn: 1, edgeWeight: "count" },
    models: { model: "outbreak", r0: 2, infectiousDays: 3 },
    budgets: [2, 3, 4],
    seeds: [1, 2],
    methods: ["reach", "random"],
    simulate: { runs: 400 },
  };
  writeFileSync(join(cwd, "study.json"), JSON.stringify(design));
  const study = await loadStudy(join(cwd, "study.json"));
  const whole = await runStudy(inlineContext(), study);
  expect(whole.experiments[0].heldOut.budgets.map(({ budget }) => budget)).toEqual([2, 3, 4]);
  const shards = splitStudy(study).map(async (shard) => ({
    ...shard,
    ...(await runShard(inlineContext(), study, shard)),
  }));
  expect(JSON.stringify(joinShards(study, await Promise.all(shards)))).toBe(JSON.stringify(whole));
});

test("a folder's rule does not pass for that of other groups with the same labels", async () => {
  const moved = read("roles.csv").replace("0,nurse", "0,=1+1");
  writeFileSync(join(cwd, "moved.csv"), moved);
  const line = `optimize ${WARD} ${QUICK} --budget 5 --group role --method degree --out regrouped`;
  expect((await run(line)).status).toBe(0);
  const { status, stderr } = await run(line.replace("roles.csv", "moved.csv"));
  expect([status, stderr]).toEqual([2, expect.stringContaining("from another run")]);
});
