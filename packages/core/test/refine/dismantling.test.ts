import { anneal } from "@gnna/core/models/fragmentation/anneal/cap/anneal.ts";
import { edgeCutCover } from "@gnna/core/models/fragmentation/anneal/cap/edge-cut-cover.ts";
import { annealTask, edgeCutCoverTask } from "@gnna/core/models/fragmentation/anneal/cap/tasks.ts";
import { Coarsener } from "@gnna/core/models/fragmentation/anneal/coarsen.ts";
import { generationsOf } from "@gnna/core/models/fragmentation/dismantling/generations.ts";
import { componentEffects } from "@gnna/core/models/fragmentation/effects.ts";
import { randomStream } from "@gnna/core/numeric/random.ts";
import { versionsOf } from "@gnna/core/problem/define-task.ts";
import { objectiveOf } from "@gnna/core/problem/objective.ts";
import { planOfFlags } from "@gnna/core/problem/plan.ts";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { networkOf, problemOf, randomEdges } from "../../../../test/support/graphs.ts";

describe.each(["nodes", "edges"])("%s plans", (target) => {
  /** A random problem with immune and ineligible nodes, and a random plan for it. */
  const cases = fc
    .tuple(fc.nat(), fc.integer({ min: 2, max: 60 }), fc.nat(150))
    .map(([seed, nodes, edges]) => {
      const random = randomStream("case", seed);
      const columns = { immune: () => +(random() < 0.1), eligible: () => +(random() < 0.85) };
      const network = networkOf(nodes, randomEdges(nodes, edges, seed), columns);
      const problem = problemOf(network, { model: "dismantling", target });
      const share = random();
      return {
        problem,
        random,
        plan: planOfFlags(problem.allowed.map((flag) => flag & +(random() < share))),
      };
    });

  test("each item's effect is the rise in the objective without it", () => {
    const property = fc.property(cases, ({ problem, plan }) => {
      const without = (item) => plan.filter((other) => other !== item);
      const rises = Array.from(
        plan,
        (item) => objectiveOf(problem, without(item)) - objectiveOf(problem, plan),
      );
      expect([...componentEffects(problem, plan)]).toEqual(rises.map((rise) => expect.closeTo(rise, 12)));
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test("a whole annealing from any plan ends within its budget, and knows its objective", () => {
    const property = fc.property(cases, ({ problem, plan, random }) => {
      fc.pre(problem.immune.includes(0));
      const budget = Math.floor(random() * problem.allowedCount);
      const rounds = 1 + Math.floor(30 * random());
      const recipe = { rounds, heat: 0.1 + random(), softness: 0.1, steerFrom: random() };
      const cap = random() * problem.graph.nodeCount;
      const { best } = anneal(problem, { plan, cap, budget, recipe, from: 0, to: rounds, stream: "test" });
      expect(best.plan.length).toBeLessThanOrEqual(budget);
      expect(best.plan.filter((item) => !problem.allowed[item])).toHaveLength(0);
      expect(best.objective).toBe(objectiveOf(problem, best.plan));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

test.each([true, false])(
  "effort above 1 adds children of the same length, up to 64 (budget: %s)",
  (hasBudget) => {
    const large = { target: "nodes", graph: { nodeCount: 300_000, edgeCount: 1_000_000 } };
    const usual = generationsOf(large, hasBudget, 1);
    expect(generationsOf(large, hasBudget, 8)).toEqual(
      usual.map((each) => ({ ...each, children: 8 * each.children })),
    );
    const [first] = generationsOf(large, hasBudget, 64);
    expect(first.children).toBe(64);
    expect(first.rounds / usual[0].rounds).toBeCloseTo(2, 1);
  },
);

test("a round on many small parts sweeps a few levels, not hundreds", () => {
  const problem = problemOf(networkOf(30_000, randomEdges(30_000, 90_000, 1)), { model: "dismantling" });
  const coarsen = vi.spyOn(Coarsener.prototype, "coarsen");
  onTestFinished(() => coarsen.mockRestore());
  edgeCutCover(problem, { cap: 3.5, rounds: 4, stream: "1" });
  expect(coarsen.mock.calls.length).toBeGreaterThan(4);
  expect(coarsen.mock.calls.length).toBeLessThan(4 * 15);
});

test("only the checkpoints of edge moves on large networks rest on the shortened cycle", () => {
  const versionsAt = (nodeCount, target, task) =>
    versionsOf(problemOf(networkOf(nodeCount, [[0, 1]]), { model: "dismantling", target }), [task]);
  expect(versionsAt(5001, "edges", annealTask)).toEqual({ coarsening: 2 });
  expect(versionsAt(5001, "nodes", edgeCutCoverTask)).toEqual({ coarsening: 2 });
  expect(versionsAt(5001, "nodes", annealTask)).toEqual({});
  expect(versionsAt(5000, "edges", annealTask)).toEqual({});
  expect(versionsAt(5000, "nodes", edgeCutCoverTask)).toEqual({});
});
