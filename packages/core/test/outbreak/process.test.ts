import { planInLane, plannerFor } from "@gnna/core/ansatz/planner.ts";
import { initialWeights } from "@gnna/core/ansatz/weights.ts";
import { deathsFromDoses } from "@gnna/core/models/epidemic.ts";
import { courseTask } from "@gnna/core/models/outbreak/course.ts";
import { reproductionNumberTask } from "@gnna/core/models/outbreak/diagnosis.ts";
import { effectSamplerOf } from "@gnna/core/models/outbreak/engines/effects.ts";
import { keyOfSeries } from "@gnna/core/models/outbreak/engines/engine.ts";
import { samplerOf } from "@gnna/core/models/outbreak/engines/sampler.ts";
import { timedKernel } from "@gnna/core/models/outbreak/engines/timed.ts";
import { periodChances } from "@gnna/core/models/outbreak/process/infectious-period.ts";
import { pairedDifference, proportionOf } from "@gnna/core/numeric/estimate.ts";
import { gaussian, randomStream } from "@gnna/core/numeric/random.ts";
import { flagsOfPlan, planOfFlags, setOf } from "@gnna/core/problem/plan.ts";
import { simulatePlans } from "@gnna/core/study/simulate-plans.ts";
import { describe, expect, test } from "vitest";
import { completeEdges, networkOf, randomEdges } from "../../../../test/support/graphs.ts";
import { inlineContext } from "../../../../test/support/inline-executor.ts";
import { plainFitness } from "../../../../test/support/oracles.ts";
import { randomPlan } from "../../../../test/support/random-problems.ts";
import { share } from "../../../../test/support/share.ts";
import {
  exactObjective,
  growthOf,
  outbreak,
  plainOutbreaks,
  sampledHarm,
  smallNetwork,
  weightedNetwork,
} from "./oracles.ts";

const NONE = new Int32Array(0);
const RATES = { beta: 0.25, mu: 0.4 };
const ALL_COLUMNS = ["beta", "mu", "ifr", "risk", "immune", "eligible", "efficacy"];

const KINDS = [
  ["plain", { weighted: false }, RATES],
  ["weights", {}, RATES],
  ["certain infection", {}, { beta: 1, mu: 1 }],
  ["every column", { columns: ALL_COLUMNS }, { harm: "deaths", firstCases: "20%" }],
  ["leaky doses without weights", { weighted: false, columns: ["efficacy"] }, { ...RATES, firstCases: 2 }],
  ["listed first cases", { columns: ["efficacy"] }, { ...RATES, firstCases: { name: "two", nodes: [1, 4] } }],
  ["edge plans", { columns: ALL_COLUMNS }, { target: "edges", harm: "deaths", firstCases: 3 }],
  ["a spread of periods", { columns: ["efficacy"] }, { beta: 0.15, infectiousDays: 3.5, infectiousSd: 1.2 }],
];

describe.each(KINDS)("%s", (_, shape, settings) => {
  const periods = settings.infectiousSd && periodChances(settings.infectiousDays, settings.infectiousSd);

  test("the mean harm is that of exact enumeration", async () => {
    for (let seed = 1; seed <= 3; seed++) {
      const context = inlineContext();
      const problem = await share(context, smallNetwork(7, seed, shape), {
        model: "outbreak",
        target: "nodes",
        ...settings,
      });
      const plans = [NONE, randomPlan(problem, 2, randomStream("plan", seed))];
      const simulated = await simulatePlans(context, problem, plans.map(setOf), { runs: 100_000, seed });
      simulated.forEach(({ estimate: { mean, standardError } }, at) => {
        expect(Math.abs(mean - exactObjective(problem, plans[at], periods))).toBeLessThan(
          4 * standardError + 1e-6,
        );
      });
    }
  });

  test("so is that of the timed engine", () => {
    for (let seed = 1; seed <= 3; seed++) {
      const problem = outbreak(smallNetwork(7, seed, shape), { ...settings, latentDays: 0.7 * seed });
      const plan = randomPlan(problem, 2, randomStream("plan", seed));
      const { mean, standardError } = sampledHarm(problem, timedKernel, plan, 100_000);
      const exact = exactObjective(problem, plan, periods) - deathsFromDoses(problem, plan) / 7;
      expect(Math.abs(mean - exact)).toBeLessThan(4 * standardError + 1e-6);
    }
  });

  test("each item's effect is what it changes, outbreak by outbreak", () => {
    const problem = outbreak(smallNetwork(40, 1, shape), settings);
    const plan = randomPlan(problem, 8, randomStream("plan"));
    const flags = flagsOfPlan(problem, plan);
    const effects = effectSamplerOf(problem).effectsUnder(flags, "test", 1e5).slice();
    const { count } = effectSamplerOf(problem).sample("test", 1e5);
    const sampler = samplerOf(problem);
    const key = randomStream("outbreaks", "test")();
    const risks = problem.features.get("risk");
    for (const item of planOfFlags(problem.allowed)) {
      const lanes = sampler.load([0, 1].map((flag) => planOfFlags(flags.with(item, flag))));
      const [without, within] = sampler.sumHarms(key, 0, count, lanes);
      expect(effects[item]).toBeCloseTo((40 * (without - within)) / count - (risks?.[item] ?? 0), 7);
    }
  });

  test("an outbreak has the same size whatever plans share its pass", () => {
    const problem = outbreak(smallNetwork(40, 2, shape), { ...settings, harm: "cases", latentDays: 1.5 });
    const random = randomStream("plans");
    const plans = Array.from({ length: 32 }, (_, size) => randomPlan(problem, size >> 1, random));
    const sampler = samplerOf(problem);
    const together = sampler.sumHarms(randomStream("outbreaks", "test")(), 0, 50, sampler.load(plans));
    for (const lane of [0, 9, 31]) {
      const [alone] = sampler.sumHarms(keyOfSeries("test"), 0, 50, sampler.load([plans[lane]]));
      expect(together[lane]).toBe(alone);
    }
  });
});

test("with the paper's settings it is the SIRD simulation", async () => {
  const context = inlineContext();
  const network = networkOf(800, randomEdges(800, 3200, 1), { age: (id) => id % 100 });
  const simulate = async (settings) => {
    const problem = await share(context, network, { target: "nodes", beta: 0.1, mu: 0.5, ...settings });
    return simulatePlans(context, problem, [NONE, Int32Array.of(0, 1, 2, 3, 50)].map(setOf), {
      runs: 20_000,
    });
  };
  const [ours, papers] = [
    await simulate({ model: "outbreak", firstCases: "0.1%", harm: "deaths" }),
    await simulate({ model: "sird" }),
  ];
  ours.forEach(({ estimate }, at) => {
    const other = papers[at].estimate;
    expect(estimate.standardError).toBeLessThan(0.015 * estimate.mean);
    expect(Math.abs(estimate.mean - other.mean)).toBeLessThan(
      3.5 * Math.hypot(estimate.standardError, other.standardError),
    );
  });
});

test.each([0, 2])("cases by day follow a plain simulation, with %i latent days", (latentDays) => {
  const problem = outbreak(smallNetwork(12, 1, { columns: ["efficacy"] }), { ...RATES, latentDays });
  const plan = Int32Array.of(0, 1, 5);
  const course = courseTask.run(problem, { allocation: setOf(plan), seed: 1 });
  const plain = Array.from({ length: 8000 }, plainOutbreaks(problem, plan, randomStream("plain")));
  for (let day = 0; day < 7; day++) {
    const counts = plain.map((days) => days.filter((each) => each === day).length);
    const mean = counts.reduce((a, b) => a + b) / counts.length;
    const error =
      Math.hypot(...counts.map((count) => count - mean)) * Math.sqrt((1 / 8000 + 1 / course.runs) / 8000);
    expect(Math.abs(course.daily.mean[day] - mean), `day ${day}`).toBeLessThanOrEqual(4 * error);
  }
  const large = plain.filter((days) => days.length - 1 >= 1.2).length / plain.length;
  expect(Math.abs(course.large / course.runs - large)).toBeLessThan(0.035);
  expect(course.sizes.reduce((sum, [, runs]) => sum + runs, 0)).toBe(course.runs);
});

test.each([100, 2000])(
  "over many seeds, 95% of the intervals from %i runs hold the exact value",
  async (runs) => {
    const context = inlineContext();
    const problem = await share(context, smallNetwork(7, 1), {
      model: "outbreak",
      target: "nodes",
      ...RATES,
    });
    const plans = [Int32Array.of(0), Int32Array.of(1)];
    const [a, b] = plans.map((plan) => exactObjective(problem, plan));
    const covered = [0, 0];
    for (let seed = 0; seed < 400; seed++) {
      const both = await simulatePlans(context, problem, plans.map(setOf), { runs, seed });
      [
        [both[0].estimate, a],
        [pairedDifference(...both), a - b],
      ].forEach(([{ low, high }, exact], at) => {
        covered[at] += low <= exact && exact <= high;
      });
    }
    for (const count of covered) expect(Math.abs(count - 380)).toBeLessThan(14);
  },
);

test("a proportion has Wilson's interval", () => {
  // The worked examples of Newcombe (1998).
  const ends = ({ low, high }) => [low, high].map((end) => Number(end.toFixed(4)));
  expect(ends(proportionOf(81, 263))).toEqual([0.2553, 0.3662]);
  expect(ends(proportionOf(0, 20))).toEqual([0, 0.1611]);
});

test.each([
  [4, 0],
  [4, 0.5],
  [4, 1.7],
  [4, Math.sqrt(3)],
  [4.6, 0.6],
  [1.3, 0.5],
  [2, 6],
  [300, 10],
  [365, 365],
])("infectious periods have the mean %d and the deviation %d", (mean, deviation) => {
  const chances = periodChances(mean, deviation);
  const moment = (power) => chances.reduce((sum, chance, day) => sum + chance * (day + 1 - mean) ** power, 0);
  expect(chances.every((chance) => chance >= 0)).toBe(true);
  expect([moment(0), moment(1), Math.sqrt(moment(2))].map((value) => Number(value.toFixed(5)) + 0)).toEqual([
    1,
    0,
    Number(deviation.toFixed(5)),
  ]);
});

describe("R0", () => {
  const ring = (count) => Array.from({ length: count }, (_, node) => [node, (node + 1) % count]);
  const bipartite = [0, 1, 2].flatMap((a) => [3, 4, 5, 6, 7].map((b) => [a, b]));
  const ever = (daily, mu = RATES.mu) => daily / (daily + mu - daily * mu);
  const T = ever(RATES.beta);
  const weights = [0.5, 1, 2, 3, 8];
  const aroundRing = weights.reduce((product, weight) => product * ever(1 - 0.75 ** weight), 1) ** (1 / 5);

  test.each([
    ["a clique", 9, completeEdges(9), 7 * T],
    ["a ring with a tail", 12, [...ring(10), [0, 10], [10, 11]], T],
    ["a complete bipartite graph", 8, bipartite, Math.sqrt(2 * 4) * T],
    [
      "the larger of two cliques",
      9,
      [...completeEdges(4), ...completeEdges(5).map(([a, b]) => [a + 4, b + 4])],
      3 * T,
    ],
    ["a weighted ring", 5, ring(5).map((edge, at) => [...edge, weights[at]]), aroundRing],
    [
      "a tree",
      4,
      [
        [0, 1],
        [1, 2],
        [1, 3],
      ],
      0,
    ],
  ])("of %s has its closed form", (_, nodeCount, edges, expected) => {
    expect(growthOf(outbreak(weightedNetwork(nodeCount, edges), RATES))).toBeCloseTo(expected, 6);
  });

  test("leaves out immune nodes, and follows the periods", () => {
    const clique = weightedNetwork(9, completeEdges(9), { immune: (id) => Number(id < 2) });
    const problem = outbreak(clique, { beta: 0.1, infectiousDays: 3, infectiousSd: 0 });
    expect(growthOf(problem)).toBeCloseTo(5 * (1 - 0.9 ** 3), 6);
  });

  test.each([0.3, 0.98, 1.02, 1.6, 3])(
    "of %s is exact for the notice only where it is near or below 1",
    (r0) => {
      for (let seed = 0; seed < 10; seed++) {
        const problem = outbreak(smallNetwork(200, seed, { columns: ["mu"] }), { r0 });
        const found = reproductionNumberTask.run(problem, { nearOne: true });
        expect(Math.abs(found / r0 - 1)).toBeLessThan(r0 < 1.5 ? 5e-4 : 0.1);
      }
    },
  );

  test("gives beta, or the reason why it cannot", () => {
    const clique = weightedNetwork(9, completeEdges(9));
    expect(outbreak(clique, { r0: 7 * T, mu: RATES.mu }).settings.beta).toBeCloseTo(RATES.beta, 6);
    expect(outbreak(clique, { r0: 7, mu: 1 }).settings.beta).toBe(1);
    const uneven = outbreak(smallNetwork(60, 1, { columns: ["mu"] }), { r0: 1.5 });
    expect(growthOf(uneven)).toBeCloseTo(1.5, 4);
    expect(() => outbreak(clique, { r0: 8, mu: 1 })).toThrow(/out of reach.* gives 7\./);
    expect(() =>
      outbreak(
        weightedNetwork(3, [
          [0, 1],
          [1, 2],
        ]),
        { r0: 2, mu: 1 },
      ),
    ).toThrow("no cycle");
  });
});

test("the ansatz weighs each neighbour by its chance of infection, and sees reach", () => {
  const problem = outbreak(smallNetwork(60, 1), RATES);
  const { offsets } = problem.graph;
  const relative = problem.model.rankings?.neighborWeights(problem);
  const reach = problem.features.get("reach");
  const rowSum = (node) => relative.subarray(offsets[node], offsets[node + 1]).reduce((a, b) => a + b);
  expect(rowSum(5) / rowSum(0)).toBeCloseTo(reach[5] / reach[0], 5);
  const random = randomStream("weights");
  for (let draw = 0; draw < 20; draw++) {
    const weights = initialWeights(problem, 2).map((weight) => weight + 0.5 * gaussian(random));
    const fitness = plainFitness(problem, weights, (node, at) => relative[offsets[node] + at]);
    plannerFor(problem).plan([weights], 10);
    const least = Math.min(...Array.from(planInLane(plannerFor(problem).masks, 0), (node) => fitness[node]));
    expect(least).toBeCloseTo(fitness.toSorted((a, b) => b - a)[9], 4);
  }
});
