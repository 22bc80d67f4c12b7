import { randomStream } from "@gnna/core/numeric/random.ts";
import fc from "fast-check";
import { networkOf, problemOf, randomEdges } from "./graphs.ts";

/** A network with hubs and isolated nodes. With `rich`, it has every node column that a model can use. */
export function randomNetwork(nodeCount, seed, rich) {
  const random = randomStream("test columns", seed);
  const columns = {
    beta: () => (random() < 0.05 ? 0 : 0.6 * random()),
    mu: () => 0.1 + 0.9 * random(),
    eligible: () => Number(random() < 0.85),
    immune: () => Number(random() < 0.08),
    efficacy: () => (random() < 0.3 ? 1 : random()),
    risk: () => 1e-3 * random(),
  };
  const edges = randomEdges(nodeCount, Math.round(nodeCount * (1 + 2 * random())), seed);
  return networkOf(nodeCount, edges, { ifr: () => random() ** 3, ...(rich ? columns : {}) });
}

export function randomSettings(model, target, rich) {
  return { model, target, ...(rich || model === "dismantling" ? {} : { beta: 0.23, mu: 0.6 }) };
}

/** A fast-check arbitrary of { problem, budget, random }. */
export function problems(model, target, { least = 2, most = 60 } = {}) {
  return fc
    .record({ nodeCount: fc.integer({ min: least, max: most }), seed: fc.nat(), rich: fc.boolean() })
    .map(({ nodeCount, seed, rich }) => {
      const problem = problemOf(randomNetwork(nodeCount, seed, rich), randomSettings(model, target, rich));
      const random = randomStream("test case", seed);
      return { problem, random, budget: Math.floor(random() ** 2 * (problem.allowedCount + 1)) };
    });
}

export function randomPlan({ allowed }, budget, random) {
  const items = [...allowed.keys()].filter((item) => allowed[item]).map((item) => [random(), item]);
  return Int32Array.from(items.sort(([a], [b]) => a - b).slice(0, budget), ([, item]) => item).sort();
}

export const EVERY_KIND = ["dismantling", "sis", "sird"].flatMap((model) => [
  [model, "nodes"],
  [model, "edges"],
]);
