import { packedSamplerOf, samplerOf } from "@gnna/core/models/outbreak/engines/sampler.ts";
import { periodChances } from "@gnna/core/models/outbreak/process/infectious-period.ts";
import { estimateOf } from "@gnna/core/numeric/estimate.ts";
import { randomStream } from "@gnna/core/numeric/random.ts";
import { describe, expect, test } from "vitest";
import { networkOf, planOfIds } from "../../../../test/support/graphs.ts";
import { randomPlan } from "../../../../test/support/random-problems.ts";
import { outbreak, smallNetwork, weightedNetwork } from "./oracles.ts";

const NONE = new Int32Array(0);
const total = (values) => values.reduce((sum, value) => sum + value, 0);

describe.each([
  ["without weights", undefined],
  ["with weights", (leaf) => [0.1, 1, 7.5][leaf % 3]],
  ["with weights that all differ", (leaf) => ((37 * leaf) % 151) ** 2 / 3000],
])("a hub with 150 leaves, %s", (_, weightOf) => {
  const leaves = Array.from({ length: 150 }, (_, at) => at + 1);
  const star = weightOf
    ? weightedNetwork(
        151,
        leaves.map((leaf) => [0, leaf, weightOf(leaf)]),
      )
    : networkOf(
        151,
        leaves.map((leaf) => [0, leaf]),
      );

  test.each([
    ["chances below one in 256", { beta: 2e-4, mu: 0.5 }],
    ["brief contacts that are links in few runs", { beta: 2e-3, mu: 0.25 }],
    ["chances just below 1", { beta: 0.998, mu: 1 }],
    ["periods that often pass 15 days", { beta: 0.02, mu: 0.08 }],
    ["periods that vary little", { beta: 0.03, infectiousDays: 13.5, infectiousSd: 3 }],
  ])("infects as many as it should, in runs that are independent, with %s", (_, disease) => {
    const { beta, mu, infectiousDays, infectiousSd } = disease;
    const periods = mu
      ? Array.from({ length: 500 }, (_, day) => mu * (1 - mu) ** day)
      : periodChances(infectiousDays, infectiousSd);
    const overPeriods = (measure) =>
      total(
        periods.map(
          (share, day) =>
            share * measure(leaves.map((leaf) => 1 - (1 - beta) ** ((day + 1) * (weightOf?.(leaf) ?? 1)))),
        ),
      );
    const mean = overPeriods(total);
    const variance = overPeriods(
      (chances) => total(chances.map((p) => p * (1 - p))) + (total(chances) - mean) ** 2,
    );

    const sampler = packedSamplerOf(outbreak(star, { ...disease, firstCases: { name: "hub", nodes: [0] } }));
    const lanes = sampler.load([NONE]);
    const groups = Array.from(
      { length: 2000 },
      (_, at) => (151 * sampler.sumHarms(0.5, 128 * at, 128 * at + 128, lanes)[0]) / 128 - 1,
    );
    const estimate = estimateOf(groups);
    const error = Math.sqrt(variance / 128 / groups.length);
    expect(Math.abs(estimate.mean - mean)).toBeLessThan(4 * error);
    expect(Math.abs(estimate.standardError / error - 1)).toBeLessThan(0.06);
  });
});

describe.each([
  ["one first case", { weighted: false }, { beta: 0.1, mu: 0.3 }],
  ["rates for each node", { columns: ["beta", "mu", "ifr", "immune"] }, { harm: "deaths", firstCases: "5%" }],
  ["many contacts that are rarely links", {}, { beta: 0.002, mu: 0.3, firstCases: 20 }],
  ["listed first cases", {}, { beta: 0.05, mu: 0.2, firstCases: { name: "two", nodes: [1, 4] } }],
  ["edge plans", { columns: ["immune"] }, { beta: 0.05, mu: 0.2, target: "edges", firstCases: 3 }],
])("with %s", (_, shape, settings) => {
  const problem = outbreak(smallNetwork(90, 3, shape), settings);
  const random = randomStream("plans");
  // The last holds the listed first cases, whom no dose protects.
  const plans = [NONE, randomPlan(problem, 20, random), Int32Array.of(1, 2, 4)];

  test("128 outbreaks at once do the harm of single ones", () => {
    const [many, single] = [packedSamplerOf, samplerOf].map((samplerFor) => {
      const sampler = samplerFor(problem);
      const lanes = sampler.load(plans);
      const batches = Array.from({ length: 100 }, (_, at) =>
        sampler.sumHarms(0.5, 300 * at, 300 * at + 300, lanes),
      );
      return plans.map((_, lane) => estimateOf(batches.map((sums) => sums[lane])));
    });
    many.forEach(({ mean, standardError }, lane) => {
      expect(mean).not.toBe(single[lane].mean);
      expect(Math.abs(mean - single[lane].mean)).toBeLessThan(
        4 * Math.hypot(standardError, single[lane].standardError),
      );
    });
  });

  test("a plan's harm depends neither on the other plans nor on how the runs are split", () => {
    const sampler = packedSamplerOf(problem);
    const together = sampler.sumHarms(0.25, 50, 400, sampler.load(plans));
    plans.forEach((plan, lane) => {
      const alone = sampler.load([plan]);
      const parts = [
        [257, 400],
        [50, 64],
        [65, 257],
        [64, 65],
      ].map(([from, to]) => sampler.sumHarms(0.25, from, to, alone)[0]);
      expect(total(parts)).toBeCloseTo(together[lane], 10);
    });
  });
});

test("each rare contact is a link as often as its own weight says", () => {
  const weights = [0.01, 2.9, 40, 0.7, 1, 0.2, 2];
  const leaves = weights.map((_, at) => at + 1);
  const star = weightedNetwork(
    8,
    weights.map((weight, at) => [0, at + 1, weight]),
  );
  const problem = outbreak(star, { beta: 0.001, mu: 0.25, firstCases: { name: "hub", nodes: [0] } });
  const sampler = packedSamplerOf(problem);
  const plans = leaves.map((open) =>
    planOfIds(
      star,
      leaves.filter((leaf) => leaf !== open),
    ),
  );
  const runs = 2e6;
  const sums = sampler.sumHarms(0.5, 0, runs, sampler.load(plans));
  weights.forEach((weight, at) => {
    const escapes = 0.999 ** weight;
    const chance = 1 - (0.25 * escapes) / (1 - 0.75 * escapes);
    expect(Math.abs(8 * sums[at] - runs - runs * chance)).toBeLessThan(4 * Math.sqrt(runs * chance));
  });
});
