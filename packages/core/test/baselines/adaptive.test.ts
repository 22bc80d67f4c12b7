// Each adaptive baseline against a slow version that works everything out afresh at every step.
import { baselineOrder } from "@gnna/core/baselines/baseline-order.ts";
import { leadingEigenpair } from "@gnna/core/baselines/eigenvector.ts";
import fc from "fast-check";
import { expect, test } from "vitest";
import { networkOf, problemOf, randomEdges } from "../../../../test/support/graphs.ts";

const problems = (columns) =>
  fc
    .tuple(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 0, max: 80 }), fc.nat())
    .map(([nodes, edges, seed]) =>
      problemOf(networkOf(nodes, randomEdges(nodes, edges, seed), columns), { model: "dismantling" }),
    );
const CAMPAIGN = { eligible: (id) => Number(id % 5 !== 1), immune: (id) => Number(id % 7 === 2) };

/** Calls `check` before each choice, with the nodes that are left and those of them that may be chosen. */
function forEachChoice(method, columns, check) {
  const property = fc.property(problems(columns), (problem) => {
    const { nodeCount, offsets, neighbors } = problem.graph;
    const left = new Set([...Array(nodeCount).keys()].filter((node) => !problem.immune[node]));
    const within = (nodes, node) =>
      [...neighbors.subarray(offsets[node], offsets[node + 1])].filter((other) => nodes.has(other));
    const order = baselineOrder(problem, method, 0);
    expect(order).toHaveLength(problem.allowedCount);
    for (const chosen of order) {
      const candidates = [...left].filter((node) => problem.allowed[node]);
      expect(candidates).toContain(chosen);
      check({ problem, chosen, left, candidates, within });
      left.delete(chosen);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
}

const firstBest = (nodes, score) => nodes.reduce((best, node) => (score(node) > score(best) ? node : best));

function coreOf(left, within) {
  const core = new Set(left);
  for (let size = -1; size !== core.size; ) {
    size = core.size;
    for (const node of core) if (within(core, node).length < 2) core.delete(node);
  }
  return core;
}

function componentsOf(nodes, within) {
  const unseen = new Set(nodes);
  const components = [];
  for (const root of unseen) {
    const members = new Set([root]);
    for (const node of members) {
      unseen.delete(node);
      for (const other of within(unseen, node)) members.add(other);
    }
    components.push(members);
  }
  return components;
}

test("adaptive degree takes the node with the most neighbours left", () => {
  forEachChoice("adaptive-degree", CAMPAIGN, ({ chosen, left, candidates, within }) => {
    expect(chosen).toBe(firstBest(candidates, (node) => within(left, node).length));
  });
});

test("CoreHD takes the highest degree in the 2-core", () => {
  forEachChoice("corehd", CAMPAIGN, ({ chosen, left, candidates, within }) => {
    const core = coreOf(left, within);
    const inCore = candidates.filter((node) => core.has(node));
    if (inCore.length > 0) expect(chosen).toBe(firstBest(inCore, (node) => within(core, node).length));
  });
});

test("CoreHD then halves the largest tree", () => {
  const largest = (components) => Math.max(0, ...components.map(({ size }) => size));
  forEachChoice("corehd", {}, ({ chosen, left, within }) => {
    if (coreOf(left, within).size > 0) return;
    const trees = componentsOf(left, within);
    const tree = trees.find((members) => members.has(chosen));
    expect(tree.size).toBe(largest(trees));
    tree.delete(chosen);
    expect(largest(componentsOf(tree, within))).toBeLessThanOrEqual((tree.size + 1) / 2);
  });
});

test("NetShield takes the node that adds most to the shield value", () => {
  forEachChoice(
    "netshield",
    { eligible: CAMPAIGN.eligible },
    ({ problem, chosen, left, candidates, within }) => {
      const { value, vector } = leadingEigenpair(problem.graph);
      const taken = [...vector.keys()].filter((node) => !left.has(node));
      const shieldWith = (extra) => {
        const nodes = new Set([...taken, extra]);
        let shield = 0;
        for (const node of nodes) {
          shield += 2 * value * vector[node] ** 2;
          for (const other of within(nodes, node)) shield -= vector[node] * vector[other];
        }
        return shield;
      };
      expect(shieldWith(chosen)).toBeCloseTo(Math.max(...candidates.map(shieldWith)), 7);
    },
  );
});
