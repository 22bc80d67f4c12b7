import { initialWeights } from "@gnna/core/ansatz/weights.ts";
import { coreLayout } from "@gnna/core/models/fragmentation/dismantling/core.ts";
import { DeathBounds } from "@gnna/core/models/mean-field/sird/death-bounds.ts";
import { expectedDeaths } from "@gnna/core/models/mean-field/sird/objective.ts";
import { gaussian, randomStream } from "@gnna/core/numeric/random.ts";
import { flagsOfPlan } from "@gnna/core/problem/plan.ts";
import fc from "fast-check";
import { expect, test } from "vitest";
import { networkOf, problemOf } from "../../../test/support/graphs.ts";
import { EVERY_KIND, problems, randomPlan } from "../../../test/support/random-problems.ts";
import { checkScreening } from "../../../test/support/screening.ts";

test.each(EVERY_KIND)(
  "the %s screen never rejects a better plan of %s, and rejects most worse ones",
  (model, target) => {
    const total = { better: 0, worse: 0, worseRejected: 0 };
    fc.assert(
      fc.property(problems(model, target, { least: 20, most: 400 }), ({ problem, budget, random }) => {
        const weights = initialWeights(problem, 2).map((weight) => weight + 0.5 * gaussian(random));
        const tally = checkScreening(problem, budget, weights, [0.5, 0.05, 0.01], random);
        for (const name in total) total[name] += tally[name];
      }),
      { seed: 4, numRuns: 25 },
    );
    expect(total.better).toBeGreaterThan(100);
    expect(total.worseRejected).toBeGreaterThan(0.8 * total.worse);
  },
);

const shuffledRing = (count, random) => {
  const order = [...Array(count).keys()].map((node) => [random(), node]).sort(([a], [b]) => a - b);
  return order.map(([, node], at) => [node, order.at(at - 1)[1]]);
};

// Floods crawl along rings. Just above the threshold, one dose is felt far away and only after many sweeps.
test.each([
  ["dismantling", 1, 0],
  ["sis", 1, 0.255],
  ["sis", 2, 0.128],
])("the %s screen holds on %d shuffled rings, with beta %d", (model, rings, beta) => {
  const random = randomStream(5);
  const edges = Array.from({ length: rings }, () => shuffledRing(700, random)).flat();
  const problem = problemOf(networkOf(700, edges, { luck: random }), {
    model,
    beta,
    mu: 0.5,
    features: ["luck"],
  });
  const tally = { better: 0 };
  for (let round = 0; round < 3; round++) {
    const weights = initialWeights(problem, 2).map((weight) => weight + 0.5 * gaussian(random));
    tally.better += checkScreening(problem, 8, weights, [0.5, 0.1], random).better;
  }
  expect(tally.better).toBeGreaterThan(0);
});

/** Small cliques that share members, as households and workplaces do. Most of their nodes are outside the core. */
const overlappingCliques = (nodeCount, random) => {
  const edges = [];
  for (let first = 1; first < nodeCount; ) {
    const fresh = Math.min(nodeCount - first, 1 + Math.floor(3 * random()));
    const known = Array.from({ length: 1 + Math.floor(2.5 * random()) }, () =>
      Math.floor(first * random() ** 2),
    );
    const members = [...known, ...Array.from({ length: fresh }, () => first++)];
    edges.push(...members.flatMap((a, at) => members.slice(0, at).map((b) => [a, b])));
  }
  return edges.filter(([a, b]) => a !== b);
};

test.each([3, 40, 250])("the dismantling screen is exact on a network of cliques, for %d nodes", (budget) => {
  const random = randomStream(budget);
  const network = networkOf(900, overlappingCliques(900, random), {
    luck: random,
    immune: () => Number(random() < 0.02),
  });
  expect(coreLayout(network.graph, 900).coreCount).toBeLessThan(450);
  const problem = problemOf(network, { model: "dismantling", features: ["luck"] });
  const weights = initialWeights(problem, 2).map((weight) => weight + 0.5 * gaussian(random));
  // The core is laid out after the first few batches.
  const tally = checkScreening(problem, budget, weights, [0.1, 0.1, 0.5, 0.5, 0.2, 0.05], random);
  expect(tally.better).toBeGreaterThan(0);
  expect(tally.worseRejected).toBe(tally.worse);
});

test("the core of a fan of triangles is empty, and that of a ring is all of it", () => {
  const fan = [1, 2, 3, 4]
    .flatMap((node) => [
      [0, node],
      [node, node + 1],
    ])
    .concat([[0, 5]]);
  expect(coreLayout(networkOf(6, fan).graph, 6).coreCount).toBe(0);
  const ring = networkOf(9, shuffledRing(9, randomStream(1))).graph;
  expect(coreLayout(ring, 9).coreCount).toBe(9);
  expect(coreLayout(ring, 8)).toBeUndefined();
});

test.each(["nodes", "edges"])(
  "the final-size equation never exceeds the deaths under a plan of %s",
  (target) => {
    const shares = [];
    fc.assert(
      fc.property(problems("sird", target, { least: 5, most: 300 }), ({ problem, budget, random }) => {
        const plan = randomPlan(problem, budget, random);
        const bounds = new DeathBounds(problem);
        bounds.setMasks(new Int32Array(flagsOfPlan(problem, plan)).map((flag) => flag << 9));
        const [least] = bounds.byFinalSize([9], Infinity);
        const deaths = expectedDeaths(problem, plan);
        // The exact model leaves out the deaths of its last 10⁻⁴ cases.
        expect(least).toBeLessThanOrEqual(deaths * (1 + 1e-5) + 1e-4);
        shares.push(least / deaths);
      }),
      { seed: 6, numRuns: 60 },
    );
    expect(shares.sort()[30]).toBeGreaterThan(0.85);
  },
);
