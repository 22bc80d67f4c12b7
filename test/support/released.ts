// What the earlier releases wrote, and what is promised of it: a given plan keeps its score, the walk and the
// baselines keep their plans, and a refined plan may change if it is no worse. Fields and columns may be added.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { parse } from "csv-parse/sync";
import { expect } from "vitest";
import { gnna, ROOT } from "./command.ts";

const readText = (...path) => readFileSync(join(...path), "utf8");

/** Both called themselves 0.1.0, so their commits name them. */
export const RELEASES = [
  { commit: "b928e87", name: "released", studies: ["spread", "simulated"] },
  { commit: "425f062", name: "released-425f062", studies: ["outbreaks", "orders"] },
].map(({ name, ...release }) => {
  const path = (...parts) => join(ROOT, "test/fixtures/stored/v1", name, ...parts);
  return {
    ...release,
    path,
    read: (file) => JSON.parse(readText(path(file))),
    /** Copies the networks, node tables and study files into a folder, and returns it. */
    withInputs(folder) {
      cpSync(path("inputs"), folder, { recursive: true });
      return folder;
    },
  };
});

/** Runs a command line that must succeed, and resolves to its stdout. */
export async function runIn(cwd, line) {
  const { status, stdout, stderr } = await gnna(line.split(" "), { cwd });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Two estimates of one mean differ by more than this many standard errors once in 16,000 times. */
const MOST_ERRORS = 4;

export const monteCarloMargin = (...standardErrors) => MOST_ERRORS * Math.hypot(...standardErrors);

const REFINED_METHODS = ["refined", "group"];

/** A search that gives other plans must raise a version, or it would go on from stale checkpoints. */
const isSameCode = (versions = {}, released = {}) => isDeepStrictEqual(versions, released);

/** By what the search minimises: the cost of reaching a target, the area of an order, or else the objective. */
function expectNoWorse(now, then, hasTarget) {
  if (hasTarget) expect(now.cost ?? now.size).toBeLessThanOrEqual(then.cost ?? then.size);
  else if (then.area !== undefined) expect(now.area).toBeLessThanOrEqual(then.area);
  else {
    const margin = monteCarloMargin(now.standardError ?? 0, then.standardError ?? 0);
    expect(now.objective).toBeLessThanOrEqual(then.objective + margin);
  }
}

/** With `isPlanted`, the expected result came from false checkpoints, so a new search need not match it. */
export function expectPlan(folder, { plan, groups, result: { versions, ...then } }, isPlanted = false) {
  const now = JSON.parse(readText(folder, "result.json"));
  const { run, network, settings, comparison, walk } = then;
  const isRefined = groups !== undefined || REFINED_METHODS.includes(settings.method);
  if (!isRefined || isSameCode(now.versions, versions)) {
    expect(readText(folder, "plan.csv")).toBe(plan);
    if (groups) expect(readText(folder, "groups.csv")).toBe(groups);
    expect(now).toMatchObject(then);
    return;
  }
  expect(now).toMatchObject({ run, network, settings, comparison: { none: comparison.none } });
  const hasTarget = settings.until !== undefined;
  if (!hasTarget && now.versions?.walk === versions?.walk) expect(now.walk).toEqual(walk);
  if (isPlanted) return;
  if (isDeepStrictEqual(now.plan, then.plan)) expect(now.objective).toBe(then.objective);
  expectNoWorse(now, then, hasTarget);
}

function figuresOf({ budget, cost, area, objective, simulated, simulated_se }) {
  const standardError = objective === simulated ? Number(simulated_se) : 0;
  return {
    size: Number(cost || budget),
    area: area ? Number(area) : undefined,
    objective: +objective,
    standardError,
  };
}

/** Compares results.csv, the plans, the loss surfaces and the held-out days. Returns whether no version was raised. */
export function expectStudy(folder, { results, plans, surfaces, versions = [], heldOut = [] }) {
  const { experiments } = JSON.parse(readText(folder, "study-result.json"));
  const raised = experiments.filter(({ outcome }, at) => !isSameCode(outcome.versions, versions[at]));
  const texts = [readText(folder, "results.csv"), results.join("\n")];
  const [rows, released] = texts.map((text) => parse(text, { columns: true }));
  const columns = results[0].split(",");
  expect(Object.keys(rows[0]).slice(0, columns.length)).toEqual(columns);
  expect(rows.map((row) => row.plan)).toEqual(released.map((row) => row.plan));
  const files = readdirSync(join(folder, "plans"), { recursive: true }).filter((name) =>
    name.endsWith(".csv"),
  );
  expect(files.sort()).toEqual(Object.keys(plans).sort());

  for (const [at, then] of released.entries()) {
    const now = rows[at];
    const isSamePlan = readText(folder, then.plan) === plans[then.plan.slice("plans/".length)];
    if (REFINED_METHODS.includes(then.method) && raised.some(({ name }) => name === then.experiment)) {
      expect(now.no_plan_objective).toBe(then.no_plan_objective);
      if (isSamePlan) expect(now.objective).toBe(then.objective);
      expectNoWorse(figuresOf(now), figuresOf(then), Boolean(then.until));
    } else {
      expect(isSamePlan, then.plan).toBe(true);
      // A note may be reworded.
      expect({ ...now, note: Boolean(now.note) }).toMatchObject({ ...then, note: Boolean(then.note) });
    }
  }
  const all = (field) => experiments.flatMap(({ outcome }) => outcome[field] ?? []);
  expect(all("surface")).toMatchObject(surfaces);
  expect(all("heldOut").map(unrefinedScores)).toEqual(heldOut.map(unrefinedScores));
  return raised.length === 0;
}

function unrefinedScores({ days, unprotected, budgets }) {
  const plans = budgets
    .flatMap(({ plans }) => plans)
    .filter(({ method }) => !REFINED_METHODS.includes(method));
  return { days, unprotected, scores: plans.map(({ method, objective }) => [method, objective]) };
}
