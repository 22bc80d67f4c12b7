import { initialWeights } from "@gnna/core/ansatz/weights.ts";
import { gaussian, randomStream } from "@gnna/core/numeric/random.ts";
import fc from "fast-check";
import { expect, test } from "vitest";
import { networkOf, problemOf } from "../../../test/support/graphs.ts";
import { EVERY_KIND, problems } from "../../../test/support/random-problems.ts";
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
