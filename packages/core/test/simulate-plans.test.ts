import { InputError } from "@gnna/core/input-error.ts";
import { sirdOutbreaks } from "@gnna/core/models/mean-field/sird/outbreaks.ts";
import { estimateOf, pairedDifference, studentQuantile } from "@gnna/core/numeric/estimate.ts";
import { NO_PLAN, setOf } from "@gnna/core/problem/plan.ts";
import { simulationSettingsSchema } from "@gnna/core/problem/simulation.ts";
import { simulatePlans } from "@gnna/core/study/simulate-plans.ts";
import { expect, test } from "vitest";
import { completeEdges, networkOf, randomEdges } from "../../../test/support/graphs.ts";
import { InlineExecutor, inlineContext } from "../../../test/support/inline-executor.ts";
import { share } from "../../../test/support/share.ts";

const network = networkOf(200, randomEdges(200, 600, 1), { ifr: (id) => id / 1000 });
const NONE = new Int32Array(0);
const DOSES = Int32Array.of(20, 30, 40);
const SHORT = { runs: 1000, relaxationSteps: 200, samplingSteps: 3000 };

async function setUp(model, options = {}, source = network) {
  const context = inlineContext(options);
  const problem = await share(context, source, { model, target: "nodes", beta: 0.2, mu: 0.5 });
  return {
    problem,
    simulate: (plans, settings) => simulatePlans(context, problem, plans.map(setOf), settings),
  };
}

test("the defaults are the paper's", () => {
  expect(simulationSettingsSchema.parse({})).toEqual({
    seed: 1,
    runs: 20_000,
    relaxationSteps: 20_000,
    samplingSteps: 20_000,
    replicas: 1,
  });
});

test.each([
  ["sis", {}],
  ["sis", { replicas: 3, samplingSteps: 1000 }],
  ["sird", {}],
])("%s %o: errors match the spread over seeds, for plans and for differences", async (model, extra) => {
  const { simulate } = await setUp(model);
  const results = [];
  for (let seed = 0; seed < 200; seed++)
    results.push(await simulate([NONE, DOSES], { ...SHORT, ...extra, seed }));
  const [alone, differences] = [
    results.map(([a]) => a.estimate),
    results.map(([a, b]) => pairedDifference(a, b)),
  ];
  const [aloneSpread, pairedSpread] = [alone, differences].map((estimates) => {
    const overall = estimateOf(estimates.map(({ mean }) => mean));
    const spread = overall.standardError * Math.sqrt(estimates.length);
    const claimed =
      Math.hypot(...estimates.map(({ standardError }) => standardError)) / Math.sqrt(estimates.length);
    expect(claimed / spread).toBeGreaterThan(0.85);
    expect(claimed / spread).toBeLessThan(1.18);
    const covering = estimates.filter(({ low, high }) => low < overall.mean && overall.mean < high);
    expect(covering.length).toBeGreaterThanOrEqual(178);
    return spread;
  });
  // Without shared draws the difference would vary √2 times as much as one plan.
  expect(pairedSpread).toBeLessThan(0.6 * aloneSpread);
});

test("sis: intervals widen where the epidemic dies out and flares up over thousands of steps", async () => {
  const context = inlineContext();
  const source = networkOf(4, completeEdges(4));
  const problem = await share(context, source, { model: "sis", target: "nodes", beta: 0.12, mu: 0.04 });
  const results = [];
  for (let seed = 0; seed < 100; seed++)
    results.push(...(await simulatePlans(context, problem, [NO_PLAN], { seed })));
  const overall = estimateOf(results.map(({ estimate }) => estimate.mean)).mean;
  const coverage = (estimates) => estimates.filter(({ low, high }) => low < overall && overall < high).length;
  // Out of their order, the batches look independent.
  const shuffled = results.map(({ batches }) => estimateOf(batches.map((_, at) => batches[(7 * at) % 25])));
  expect(coverage(shuffled)).toBeLessThan(65);
  expect(coverage(results.map(({ estimate }) => estimate))).toBeGreaterThan(75);
});

test.each(["sis", "sird"])("%s: a plan is simulated once, and its company changes nothing", async (model) => {
  const executor = new InlineExecutor();
  const progress = [];
  const { simulate } = await setUp(model, { executor, onProgress: (report) => progress.push(report) });
  const [first] = await simulate([DOSES], SHORT);
  const [, again] = await simulate([NONE, DOSES, NONE], SHORT);
  expect(again).toEqual(first);
  expect(executor.tasks).toHaveLength(2);
  expect(progress.at(-1)).toEqual({ stage: "simulate", done: 300, total: 300 });
  expect(await (await setUp(model)).simulate([DOSES], SHORT)).toEqual([first]);
  expect((await simulate([DOSES], { ...SHORT, seed: 2 }))[0].estimate.mean).not.toBe(first.estimate.mean);
});

test.each(["sis", "sird"])("%s: vaccinating everyone gives exactly 0", async (model) => {
  const { simulate } = await setUp(model);
  const [result] = await simulate([Int32Array.from(network.ids.keys())], SHORT);
  expect(result.estimate).toEqual({ mean: 0, standardError: 0, low: 0, high: 0 });
});

test("SIRD tasks merge to the plain average of all runs", async () => {
  const executor = new InlineExecutor();
  const small = networkOf(20, randomEdges(20, 50, 1), { ifr: () => 0.5 });
  const { problem, simulate } = await setUp("sird", { executor }, small);
  const runs = 140_001;
  const [result] = await simulate([NONE], { runs });
  const { deaths, minorCount } = sirdOutbreaks(problem, NONE, { seed: 1, firstGroup: 0, runs });
  expect(executor.tasks).toHaveLength(3);
  expect(result.estimate.mean).toBeCloseTo(deaths.reduce((sum, count) => sum + count) / runs / 20, 12);
  expect(result.earlyExtinction).toBe(minorCount / runs);
});

test("an interval uses Student's t", () => {
  const { mean, standardError, high } = estimateOf(Array.from({ length: 25 }, (_, at) => (12 * at) % 25));
  expect(mean).toBeCloseTo(12, 12);
  expect(standardError).toBeCloseTo(Math.sqrt(26 / 12), 12);
  expect((high - mean) / standardError).toBeCloseTo(2.0639, 4);
});

test("dismantling has nothing to simulate", async () => {
  await expect((await setUp("dismantling")).simulate([NONE])).rejects.toThrow(InputError);
});

test("Student's quantile agrees with the printed tables", () => {
  const table = { 2: 4.302653, 3: 3.182446, 5: 2.570582, 10: 2.228139, 24: 2.063899, 120: 1.97993 };
  for (const [freedom, quantile] of Object.entries(table)) {
    expect(Math.abs(studentQuantile(+freedom) / quantile - 1)).toBeLessThan(freedom < 10 ? 0.01 : 1e-5);
  }
});

test.each([
  ["sird", { runs: 25 }],
  ["sird", { runs: 100 }],
  ["sird", { runs: 1000 }],
  ["sis", { relaxationSteps: 100, samplingSteps: 25 }],
  ["sis", { relaxationSteps: 100, samplingSteps: 500 }],
])("%s %o: where cases are rare, intervals still hold the true value", async (model, settings) => {
  const tiny = networkOf(7, randomEdges(7, 9, 1), { ifr: (id) => (id === 3 ? 0.5 : 0.01) });
  const { simulate } = await setUp(model, {}, tiny);
  const plans = [NONE, Int32Array.of(0)];
  const truth = await simulate(plans, { runs: 2e6, samplingSteps: 2e6, seed: -1 });
  const holds = ({ low, high }, value) => Number(low <= value && value <= high);
  const covered = { alone: 0, paired: 0 };
  for (let seed = 0; seed < 200; seed++) {
    const [a, b] = await simulate(plans, { ...settings, seed });
    expect(a.estimate.low).toBeGreaterThanOrEqual(0);
    covered.alone += holds(a.estimate, truth[0].estimate.mean);
    covered.paired += holds(pairedDifference(a, b), pairedDifference(...truth).mean);
  }
  expect(covered.alone).toBeGreaterThanOrEqual(185);
  expect(covered.paired).toBeGreaterThanOrEqual(185);
});
