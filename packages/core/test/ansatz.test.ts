import { planInLane, plannerFor, planOfWeights } from "@gnna/core/ansatz/planner.ts";
import { initialWeights, weightNames } from "@gnna/core/ansatz/weights.ts";
import { gaussian, randomStream } from "@gnna/core/numeric/random.ts";
import fc from "fast-check";
import { expect, test } from "vitest";
import { networkOf, problemOf, randomEdges } from "../../../test/support/graphs.ts";
import { plainFitness } from "../../../test/support/oracles.ts";
import { problems } from "../../../test/support/random-problems.ts";

const randomWeights = (problem, layers, random) =>
  initialWeights(problem, layers).map((weight) => weight + 0.7 * gaussian(random));

function expectTopItems(problem, weights, plan, budget) {
  expect(plan).toHaveLength(budget);
  expect(plan.every((item) => problem.allowed[item])).toBe(true);
  const fitness = plainFitness(problem, weights);
  const chosen = new Set(plan);
  const lowestIn = Math.min(...fitness.filter((_, item) => chosen.has(item)));
  const highestOut = Math.max(...fitness.filter((_, item) => problem.allowed[item] && !chosen.has(item)));
  // The kernel works in float32.
  expect(lowestIn).toBeGreaterThanOrEqual(highestOut - 1e-5 * Math.max(0, ...fitness.map(Math.abs)));
}

test.each(["nodes", "edges"])("each lane's plan holds the %s of highest fitness", (target) => {
  const cases = fc.tuple(problems("sis", target, { most: 700 }), fc.integer({ min: 1, max: 4 }));
  fc.assert(
    fc.property(cases, ([{ problem, budget, random }, layers]) => {
      const candidates = Array.from({ length: 32 }, () => randomWeights(problem, layers, random));
      const planner = plannerFor(problem);
      expect(planner.plan(candidates, budget)).toBe(-1);
      const plans = candidates.map((_, lane) => planInLane(planner.masks, lane));
      for (const lane of [0, 7, 15, 16, 31]) {
        expectTopItems(problem, candidates[lane], plans[lane], budget);
        expect(planOfWeights(problem, candidates[lane], budget)).toEqual(plans[lane]);
      }
    }),
    { seed: 2, numRuns: 25 },
  );
});

test("a plan is right when the sample misleads about the cut-off", () => {
  // 1,000 nodes are sampled at 5, 15, 25, …, and just those have the high values.
  const ring = Array.from({ length: 1000 }, (_, at) => [at, (at + 1) % 1000]);
  const network = networkOf(1000, ring, { score: (id) => id + (id % 10 === 5 ? 5000 : 0) });
  const problem = problemOf(network, { model: "dismantling", features: ["score"] });
  for (const slope of [1, -1]) {
    const weights = [5, slope, 0, 1, 0, 0, 0];
    expectTopItems(problem, weights, planOfWeights(problem, weights, 300), 300);
  }
});

test("plans stay right when the candidates are alike for long, and then change", () => {
  const random = randomStream(8);
  const problem = problemOf(networkOf(3000, randomEdges(3000, 9000, 8), { luck: random }), {
    model: "dismantling",
    features: ["luck"],
  });
  const planner = plannerFor(problem);
  for (let jump = 0; jump < 4; jump++) {
    const centre = randomWeights(problem, 2, random);
    for (let batch = 0; batch < 3; batch++) {
      const candidates = Array.from({ length: 32 }, () => centre.map((weight) => weight + 1e-3 * random()));
      planner.plan(candidates, 900);
      expectTopItems(problem, candidates[3], planInLane(planner.masks, 3), 900);
    }
  }
});

test("ties go to the higher degree, then to the lower id", () => {
  const network = networkOf(12, [
    [11, 2],
    [11, 10],
    [11, 9],
    [9, 10],
    [3, 4],
  ]);
  const problem = problemOf(network, { model: "dismantling" });
  const plan = planOfWeights(problem, initialWeights(problem, 2), 5);
  expect(Array.from(plan, (node) => network.ids[node])).toEqual(["11", "9", "10", "2", "3"]);
});

test("a candidate with a score that is not finite is rejected, and spares the other lanes", () => {
  const problem = problemOf(networkOf(50, randomEdges(50, 150, 1)), { model: "dismantling" });
  const sound = randomWeights(problem, 2, randomStream(3));
  expect(plannerFor(problem).plan([sound, sound.with(-1, 400), sound], 5)).toBe(0b101);
  expectTopItems(problem, sound, planInLane(plannerFor(problem).masks, 2), 5);
});

test("there are 5L + m + 1 weights, and three more for edges", () => {
  const network = networkOf(2, [[0, 1]], { beta: [0.1, 0.2], age: [5, 6] });
  const settings = { model: "sis", mu: 0.5, features: ["age"] };
  expect(weightNames(problemOf(network, settings), 3)).toHaveLength(5 * 3 + 2 + 1);
  expect(initialWeights(problemOf(network, { ...settings, target: "edges" }), 1)).toEqual([
    1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0,
  ]);
});
