// Kernels prefetch only on networks that outgrow the cache, so the other tests never reach that code.
import { objectiveOf } from "@gnna/core/problem/objective.ts";
import { solveCell } from "@gnna/core/study/solve-cell.ts";
import { expect, test } from "vitest";
import { networkOf, randomEdges } from "../../../../test/support/graphs.ts";
import { inlineContext } from "../../../../test/support/inline-executor.ts";
import { share } from "../../../../test/support/share.ts";

const network = networkOf(34_001, randomEdges(34_001, 45_000, 1));

test.each([
  ["dismantling", 300],
  ["sis", 16],
])("a walk for %s stays within its arrays", async (model, iterations) => {
  const context = inlineContext();
  const problem = await share(context, network, { model, target: "nodes", beta: 0.4, mu: 0.5 });
  const cell = {
    method: "gnna",
    iterations,
    trials: 1,
    layers: 3,
    seed: 1,
    effort: 1,
    goal: { budget: 500 },
  };
  expect((await solveCell(context, problem, cell)).plan).toHaveLength(500);
});

test("the exact SIS solver stays within its arrays", async () => {
  const [size, beta, mu] = [270_001, 0.9, 0.3];
  const edges = Array.from({ length: size }, (_, node) => [node, (node + 1) % size]);
  const ring = await share(inlineContext(), networkOf(size, edges), {
    model: "sis",
    target: "nodes",
    beta,
    mu,
  });
  const infected = objectiveOf(ring, new Int32Array(0));
  const exposure = 1 - (1 - beta * infected) ** 2;
  expect(infected).toBeGreaterThan(0.5);
  expect(infected).toBeCloseTo(exposure / (exposure + mu), 6);
});
