import { loadNetwork } from "@gnna/cli/files/load-network.ts";
import { refineEpidemic } from "@gnna/core/models/mean-field/refine/refine.ts";
import { randomStream } from "@gnna/core/numeric/random.ts";
import { objectiveOf } from "@gnna/core/problem/objective.ts";
import { checkPlan, planOfFlags } from "@gnna/core/problem/plan.ts";
import { MemoryStore } from "@gnna/core/run/store.ts";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { completeEdges, networkOf, randomEdges } from "../../../../test/support/graphs.ts";
import { InlineExecutor, inlineContext } from "../../../../test/support/inline-executor.ts";
import { realData, realTable } from "../../../../test/support/real-data.ts";
import { share } from "../../../../test/support/share.ts";

const refine = (context, problem, start, settings) =>
  refineEpidemic(context, problem, start, { budget: start.plan.length }, settings);
const shrink = (context, problem, start, until, settings) =>
  refineEpidemic(context, problem, start, { until }, settings);

const DEFAULTS = { seed: 1, effort: 1 };
const solutionOf = (problem, plan) => ({ plan, objective: objectiveOf(problem, plan) });
const degreePlan = (problem, size) => solutionOf(problem, planOfFlags(problem.allowed).slice(0, size));

async function setUp(network, settings, options = {}) {
  const context = inlineContext(options);
  return { context, problem: await share(context, network, { target: "nodes", ...settings }) };
}

function optimum(problem, size) {
  const items = [...planOfFlags(problem.allowed)];
  const lowest = (plan, from) =>
    plan.length === size
      ? objectiveOf(problem, Int32Array.from(plan))
      : Math.min(...items.slice(from).map((item, at) => lowest([...plan, item], from + at + 1)));
  return lowest([], 0);
}

function smallNetwork(target, seed, campaign) {
  const random = randomStream("columns", seed);
  const between = (low, high) => () => low + (high - low) * random();
  const columns = { ifr: between(0, 0.2), beta: between(0.2, 0.7), mu: between(0.2, 0.6) };
  const extra = {
    eligible: (id) => +(id % 5 !== 1),
    immune: (id) => +(id === 3),
    efficacy: between(0.3, 1),
    risk: between(0, 0.02),
  };
  const [nodes, edges] = target === "nodes" ? [14, 30] : [9, 16];
  return networkOf(nodes, randomEdges(nodes, edges, seed), { ...columns, ...(campaign && extra) });
}

function expectValid(problem, found, size) {
  checkPlan(problem, found.plan);
  expect(found.plan).toHaveLength(size);
  expect(found.plan.every((item) => problem.allowed[item])).toBe(true);
  expect(found.objective).toBe(objectiveOf(problem, found.plan));
}

describe.each([
  ["sis", "nodes"],
  ["sis", "edges"],
  ["sird", "nodes"],
  ["sird", "edges"],
])("%s with %s", (model, target) => {
  test.each([false, true])("finds the optimum of small graphs (campaign columns: %s)", async (campaign) => {
    let improved = 0;
    for (let seed = 1; seed <= 6; seed++) {
      const { context, problem } = await setUp(smallNetwork(target, seed, campaign), { model, target });
      const start = degreePlan(problem, 2 + (seed % 3));
      const found = await refine(context, problem, start, DEFAULTS);
      expectValid(problem, found, start.plan.length);
      expect(found.objective).toBeCloseTo(optimum(problem, start.plan.length), 9);
      improved += found.objective < start.objective;
    }
    expect(improved).toBeGreaterThan(0);
  });

  test.each([false, true])("finds the smallest plan that meets a target (campaign: %s)", async (campaign) => {
    const { context, problem } = await setUp(smallNetwork(target, 5, campaign), { model, target });
    const until = optimum(problem, 3) * 1.0001;
    const start = degreePlan(problem, problem.allowedCount - 2);
    expect(start.objective).toBeLessThan(until);
    expect(optimum(problem, 2)).toBeGreaterThan(until);
    const found = await shrink(context, problem, start, until, DEFAULTS);
    expectValid(problem, found, 3);
    expect(found.objective).toBeLessThanOrEqual(until);
  });
});

test("is valid and never worse for any budget, rates and effort", async () => {
  const cases = fc.record({
    model: fc.constantFrom("sis", "sird"),
    target: fc.constantFrom("nodes", "edges"),
    beta: fc.constantFrom(0, 0.01, 0.3, 1),
    mu: fc.constantFrom(0.05, 0.5, 1),
    share: fc.constantFrom(0, 0.1, 0.5, 0.9, 1),
    effort: fc.constantFrom(1e-9, 0.02),
    campaign: fc.boolean(),
    seed: fc.nat(),
  });
  const property = fc.asyncProperty(cases, async ({ share, effort, campaign, seed, ...settings }) => {
    const { context, problem } = await setUp(smallNetwork(settings.target, seed, campaign), settings);
    const start = degreePlan(problem, Math.round(share * problem.allowedCount));
    const found = await refine(context, problem, start, { seed, effort });
    expectValid(problem, found, start.plan.length);
    expect(found.objective).toBeLessThanOrEqual(start.objective);
    const shrunk = await shrink(context, problem, start, start.objective, { seed, effort });
    expectValid(problem, shrunk, Math.min(shrunk.plan.length, start.plan.length));
    expect(shrunk.objective).toBeLessThanOrEqual(start.objective);
  });
  await fc.assert(property, { seed: 1, numRuns: 80 });
});

test("ends an epidemic in a clique with just enough doses to pass its threshold", async () => {
  // A clique of n has an epidemic while beta (n − 1) > mu, so 5 of 20 may stay.
  const { context, problem } = await setUp(networkOf(20, completeEdges(20)), {
    model: "sis",
    beta: 0.11,
    mu: 0.5,
  });
  const found = await shrink(context, problem, degreePlan(problem, 20), 0, DEFAULTS);
  expectValid(problem, found, 15);
});

test("spends doses that must be spent where they do the least harm", async () => {
  const network = networkOf(400, randomEdges(400, 300, 1), {
    ifr: () => 1e-4,
    risk: (id) => (400 - id) / 1e4,
  });
  const { context, problem } = await setUp(network, { model: "sird", beta: 0.05, mu: 1 });
  const { plan } = await refine(context, problem, degreePlan(problem, 100), { seed: 1, effort: 0.1 });
  expect(Math.min(...Array.from(plan, (node) => Number(network.ids[node])))).toBe(300);
});

test("goes on after a stop to the same plan, with its progress reported", async () => {
  const network = networkOf(300, randomEdges(300, 900, 1));
  const refineWith = async (options) => {
    const { context, problem } = await setUp(network, { model: "sis", beta: 0.3, mu: 0.5 }, options);
    return refine(context, problem, degreePlan(problem, 80), { seed: 1, effort: 0.1 });
  };
  const reports = [];
  const whole = await refineWith({ onProgress: (progress) => reports.push(progress) });
  expect(reports.at(-1)).toEqual({ stage: "refine", done: 6, total: 6, best: whole.objective });

  const [store, controller, executor] = [new MemoryStore(), new AbortController(), new InlineExecutor(8)];
  const onProgress = ({ done }) => done === 3 && controller.abort(new Error("stopped"));
  await expect(refineWith({ store, signal: controller.signal, onProgress })).rejects.toThrow("stopped");
  expect(await refineWith({ store, executor })).toEqual(whole);
  expect(executor.tasks).toHaveLength(3);
});

const realRows = realTable("reference/search.csv").filter(
  ({ model, budget }) => model !== "dismantling" && ["170", "496", "3000"].includes(budget),
);
test.each(realRows)("beats the reference on $network at $budget", async (row) => {
  const nodes = row.model === "sird" ? realData(`data/networks/${row.network}.nodes.csv`) : undefined;
  const network = await loadNetwork(realData(`data/networks/${row.network}.txt`), { nodes });
  const { context, problem } = await setUp(network, { model: row.model, beta: +row.beta, mu: +row.mu });
  const found = await refine(context, problem, degreePlan(problem, +row.budget), {
    seed: 1,
    effort: 0.1,
  });
  expect(found.objective).toBeLessThan(Number(row.refined));
});
