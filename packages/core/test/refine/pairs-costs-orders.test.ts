import { plannerFor, planOfWeights } from "@gnna/core/ansatz/planner.ts";
import { initialWeights } from "@gnna/core/ansatz/weights.ts";
import { baselineRanking } from "@gnna/core/baselines/baseline-ranking.ts";
import { knapsack } from "@gnna/core/models/fragmentation/anneal/pairs/knapsack.ts";
import { randomStream } from "@gnna/core/numeric/random.ts";
import { costOf, resolveBudget, resolveUntil } from "@gnna/core/problem/budget.ts";
import { areaOf } from "@gnna/core/problem/curve.ts";
import { objectiveOf } from "@gnna/core/problem/objective.ts";
import { unitOf } from "@gnna/core/problem/unit.ts";
import { BestSoFar } from "@gnna/core/study/best-so-far.ts";
import { cellVersions } from "@gnna/core/study/cell-checkpoint.ts";
import { solveCell, withEffects } from "@gnna/core/study/solve-cell.ts";
import { stepsUnderRefinement } from "@gnna/core/walk/short-walk.ts";
import { describe, expect, test } from "vitest";
import { networkOf, problemOf, randomEdges } from "../../../../test/support/graphs.ts";
import { InlineExecutor, inlineContext } from "../../../../test/support/inline-executor.ts";
import { plainFitness } from "../../../../test/support/oracles.ts";
import {
  everyPlan,
  leastArea,
  plainCost,
  plainCount,
  smallNetwork,
} from "../../../../test/support/removals.ts";
import { checkScreening } from "../../../../test/support/screening.ts";
import { share } from "../../../../test/support/share.ts";

const CELL = { method: "refined", iterations: 10, trials: 1, layers: 2, seed: 1, effort: 1 };
const SEEDS = [1, 2, 3];
const KINDS = ["pairs", "dismantling"].flatMap((model) =>
  ["nodes", "edges"].flatMap((target) => [undefined, "price"].map((cost) => ({ model, target, cost }))),
);

describe.each(KINDS)("$model, $target, cost $cost", (settings) => {
  async function* cases() {
    for (const seed of SEEDS) {
      const context = inlineContext();
      const problem = await share(context, smallNetwork(settings.target, seed), settings);
      const plans = everyPlan(problem);
      const { whole } = unitOf(problem.model, problem.graph.nodeCount);
      const floor = plans.at(-1).count;
      const solve = async (cell) => {
        const result = await withEffects(
          context,
          problem,
          await solveCell(context, problem, { ...CELL, ...cell }),
        );
        expect([...result.plan].every((item) => problem.allowed[item])).toBe(true);
        expect(result.objective).toBe(plainCount(problem, result.plan) / whole);
        return result;
      };
      const until = floor + Math.floor(((plans[0].count - floor) * (seed % 3)) / 5);
      yield { problem, plans, whole, solve, until, budget: Math.round(plans.at(-1).cost / (2 + (seed % 3))) };
    }
  }

  test("a budget gets the best plan, with each item's effect", async () => {
    for await (const { problem, plans, whole, solve, budget } of cases()) {
      const { plan, order, effects } = await solve({ goal: { budget } });
      const best = Math.min(...plans.filter(({ cost }) => cost <= budget).map(({ count }) => count));
      expect(plainCost(problem, plan)).toBeLessThanOrEqual(budget);
      expect(plainCount(problem, plan)).toBe(best);
      const rises = [...order].map(
        (item) =>
          plainCount(
            problem,
            plan.filter((other) => other !== item),
          ) - best,
      );
      expect([...effects].map((effect) => Math.round(effect * whole))).toEqual(rises);
    }
  });

  test("a target gets the cheapest plan", async () => {
    for await (const { problem, plans, whole, solve, until } of cases()) {
      const { plan } = await solve({ goal: { until: until / whole } });
      expect(plainCount(problem, plan)).toBeLessThanOrEqual(until);
      expect(plainCost(problem, plan)).toBe(
        Math.min(...plans.filter(({ count }) => count <= until).map(({ cost }) => cost)),
      );
    }
  });

  test("an order has the smallest area", async () => {
    for await (const { problem, plans, whole, solve, until } of cases()) {
      const { order, curve } = await solve({ goal: { until: until / whole }, order: true, effort: 0.3 });
      const counts = Array.from(curve, (_, size) => plainCount(problem, order.slice(0, size)));
      expect([...curve]).toEqual(counts.map((count) => count / whole));
      expect(counts.findIndex((count) => count <= until)).toBe(order.length);
      expect(areaOf(problem, order, curve) * whole).toBeCloseTo(leastArea(plans, until), 8);
    }
  });

  test("every method keeps to a budget and meets a target, as a set or in order", async () => {
    const { problem, whole, solve, until, budget } = (await cases().next()).value;
    for (const method of ["refined", "gnna", "degree", "betweenness"]) {
      for (const order of [false, true]) {
        const within = await solve({ method, order, effort: 0.05, goal: { budget } });
        expect(plainCost(problem, within.plan)).toBeLessThanOrEqual(budget);
        if (!settings.cost) expect(within.plan).toHaveLength(budget);
        const met = await solve({ method, order, effort: 0.05, goal: { until: until / whole } });
        expect(plainCount(problem, met.plan)).toBeLessThanOrEqual(until);
        expect(met.order.toSorted()).toEqual(met.plan);
      }
    }
  });
});

const priced = (nodeCount, seed = 1) => {
  const random = randomStream("prices", seed);
  return networkOf(nodeCount, randomEdges(nodeCount, 2 * nodeCount, seed), {
    price: () => 0.1 + 5 * random() ** 3,
  });
};

test("the knapsack's core is exact for a few options of either sign", () => {
  const random = randomStream("knapsack");
  const draw = () => Math.round(20 * random() - 8);
  for (let trial = 0; trial < 100; trial++) {
    const options = Array.from({ length: 8 }, () => ({ weight: draw(), value: draw() }));
    const capacity = draw() - 5;
    const total = (key, isTaken) =>
      options.reduce((sum, option, at) => sum + (isTaken(at) ? option[key] : 0), 0);
    const fitting = [...Array(256).keys()]
      .map((bits) => (at) => (bits >> at) & 1)
      .filter((each) => total("weight", each) <= capacity);
    const taken = knapsack(options, capacity);
    expect(taken !== undefined).toBe(fitting.length > 0);
    if (!taken) continue;
    expect(total("weight", (at) => taken[at])).toBeLessThanOrEqual(capacity);
    expect(total("value", (at) => taken[at])).toBe(Math.max(...fitting.map((each) => total("value", each))));
  }
});

test("with costs, weights pick the best scores per cost until the budget runs out", () => {
  const problem = problemOf(priced(1500), { model: "pairs", cost: "price" });
  const random = randomStream("weights");
  for (const budget of [0.05, 2, 40, 900, 1e5]) {
    const weights = initialWeights(problem, 2).map((weight) => weight + random() - 0.5);
    const ranking = [...plannerFor(problem).rank(weights)];
    const values = Array.from(plainFitness(problem, weights), (score, node) =>
      score > 0 ? score / problem.costs[node] : score * problem.costs[node],
    );
    const slips = ranking
      .slice(1)
      .filter((node, at) => values[node] - values[ranking[at]] > 1e-3 * Math.abs(values[node]));
    expect(slips).toEqual([]);

    let spent = 0;
    const bought = ranking.filter((node) => {
      if (problem.costs[node] > budget) return false;
      spent += problem.costs[node];
      return spent <= budget;
    });
    expect(planOfWeights(problem, weights, budget)).toEqual(Int32Array.from(bought).sort());
  }
});

test("baselines rank by score per cost, and do not share checkpoints with those that have none", async () => {
  const context = inlineContext();
  const star = networkOf(
    5,
    [
      [0, 1],
      [0, 2],
      [0, 3],
      [3, 4],
    ],
    { price: [30, 2, 4, 1, 0] },
  );
  for (const method of ["degree", "adaptive-degree"]) {
    const first = async (cost) => {
      const { order } = await baselineRanking(
        context,
        await share(context, star, { model: "pairs", target: "nodes", cost }),
        method,
        1,
      );
      return Array.from(order.slice(0, 3), (node) => star.ids[node]).join("");
    };
    expect(await first(undefined)).toMatch(/^03/);
    expect(await first("price")).toBe("431");
  }
});

test("the screen for pairs keeps every plan that is better", () => {
  const random = randomStream("screen");
  for (const target of ["nodes", "edges"]) {
    const problem = problemOf(priced(60), { model: "pairs", target });
    const poor = initialWeights(problem, 2).map((weight, at) => (at === 3 ? -1 : weight));
    const { better } = checkScreening(problem, 12, poor, [0.1, 0.5, 2], random);
    expect(better).toBeGreaterThan(0);
  }
});

test("budgets are costs, and targets count pairs", () => {
  const network = networkOf(
    4,
    [
      [0, 1],
      [1, 2],
      [2, 3],
    ],
    { price: [0.1, 0.2, 0.7, 1] },
  );
  const problem = problemOf(network, { model: "pairs", cost: "price" });
  expect([0.3, "15%"].map((budget) => resolveBudget(problem, budget))).toEqual([0.3, 0.3]);
  expect(
    costOf(
      problem,
      Int32Array.from(["0", "1"], (id) => network.ids.indexOf(id)),
    ),
  ).toBe(0.3);
  expect(() => resolveBudget(problem, 2.5)).toThrow("more than all nodes cost together, which is 2");
  expect([0, 3, "60%"].map((until) => resolveUntil(problem, until))).toEqual([0, 0.5, 0.5]);
  expect(() => resolveUntil(problem, 7)).toThrow("the network's 6 pairs");
  expect(() => resolveUntil(problem, 1.5)).toThrow("not a whole number of pairs");
});

test.each([false, true])(
  "a target for pairs that is out of reach names the lowest (order: %s)",
  async (order) => {
    const context = inlineContext();
    const network = networkOf(
      4,
      [
        [0, 1],
        [1, 2],
        [2, 3],
      ],
      { eligible: [0, 0, 0, 1] },
    );
    const problem = await share(context, network, { model: "pairs", target: "nodes" });
    await expect(solveCell(context, problem, { ...CELL, order, goal: { until: 0 } })).rejects.toThrow(
      "at least 3",
    );
  },
);

test.each([false, true])(
  "threads do not change a plan, and a stopped run has one early (order: %s)",
  async (order) => {
    const cell = { ...CELL, order, effort: 0.02, goal: { until: 0.01 } };
    const settings = { model: "pairs", target: "nodes", cost: "price" };
    const results = [];
    for (const slots of [1, 7]) {
      const context = inlineContext({ executor: new InlineExecutor(slots) });
      results.push(await solveCell(context, await share(context, priced(150), settings), cell));
    }
    expect(results[0]).toEqual(results[1]);

    const stop = new AbortController();
    const context = inlineContext({ signal: stop.signal });
    const problem = await share(context, priced(150), settings);
    const best = new BestSoFar(problem, cell.goal);
    const listening = context.offeringTo((offer) => {
      best.hear(offer);
      if (best.result()) stop.abort(new Error("Stopped."));
    });
    await expect(solveCell(listening, problem, cell)).rejects.toThrow("Stopped.");
    const { plan, objective } = best.result();
    expect(objective).toBe(plainCount(problem, plan) / ((150 * 149) / 2));
    expect(objective).toBeLessThanOrEqual(0.01);
    expect(plan.length).toBeLessThan(100);
  },
);

test("an outbreak plan buys two cheap guards in place of one dear hub", async () => {
  // The first case reaches the hub through two guards, and the hub reaches everybody else.
  const edges = [[0, 1], [0, 2], [1, 3], [2, 3], ...[4, 5, 6, 7, 8, 9].map((leaf) => [3, leaf])];
  const network = networkOf(10, edges, { price: [1, 0.7, 0.8, 5, 1, 1, 1, 1, 1, 1] });
  const firstCases = { name: "list", nodes: [network.ids.indexOf("0")] };
  const context = inlineContext();
  const problem = await share(context, network, {
    model: "outbreak",
    target: "nodes",
    beta: 0.9,
    mu: 0.5,
    firstCases,
    cost: "price",
  });
  for (const goal of [{ budget: 1.5 }, { until: 0.11 }]) {
    const { plan } = await solveCell(context, problem, { ...CELL, effort: 0.1, goal });
    expect(Array.from(plan, (node) => network.ids[node]).sort()).toEqual(["1", "2"]);
  }
});

test("an epidemic's order holds the refined plan, and beats its reverse", async () => {
  const context = inlineContext();
  const problem = await share(context, priced(60), { model: "sis", target: "nodes", beta: 0.3, mu: 0.4 });
  const cell = { ...CELL, effort: 0.1, goal: { budget: 8 } };
  const { plan, order, curve } = await solveCell(context, problem, { ...cell, order: true });
  expect(plan).toEqual((await solveCell(context, problem, cell)).plan);
  const curveAlong = (list) =>
    Float64Array.from(curve, (_, size) => objectiveOf(problem, list.slice(0, size).sort()));
  expect(curve).toEqual(curveAlong(order));
  expect(areaOf(problem, order, curve)).toBeLessThan(areaOf(problem, order, curveAlong(order.toReversed())));
});

test("only a default walk that refinement does not need is shortened, and only those cells get a new version", () => {
  const graph = { nodeCount: 5000, edgeCount: 295_000 };
  const problem = { ...problemOf(priced(10), { model: "dismantling" }), graph };
  const cell = { ...CELL, iterations: 10_000, goal: { until: 0.01 } };
  expect(stepsUnderRefinement(problem, 10_000, false)).toBe(1000);
  expect(stepsUnderRefinement(problem, 10_000, true)).toBe(10_000);
  expect(stepsUnderRefinement(problem, 9000, false)).toBe(9000);
  expect(cellVersions(problem, cell)).toEqual({ walk: 2 });
  for (const same of [{ method: "gnna" }, { goal: { budget: 5 } }, { iterations: 9000 }]) {
    expect(cellVersions(problem, { ...cell, ...same })).toEqual({});
  }
  expect(cellVersions(problem, { ...cell, goal: { budget: 5 }, effort: 2 })).toEqual({ refine: 2 });
  const large = { ...problem, graph: { nodeCount: 50_000, edgeCount: 250_000 } };
  expect(stepsUnderRefinement(large, 10_000, false)).toBe(1000);
  expect(cellVersions(large, cell)).toEqual({ walk: 2, coarsening: 2 });
  expect(cellVersions(large, { ...cell, goal: { budget: 5 } })).toEqual({ coarsening: 2 });
  expect(cellVersions(large, { ...cell, method: "gnna" })).toEqual({});
});
