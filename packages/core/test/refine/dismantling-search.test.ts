import { InputError } from "@gnna/core/input-error.ts";
import { dismantling } from "@gnna/core/models/fragmentation/dismantling/model.ts";
import { largestComponent } from "@gnna/core/models/fragmentation/dismantling/objective.ts";
import { objectiveOf } from "@gnna/core/problem/objective.ts";
import { checkPlan, planOfFlags } from "@gnna/core/problem/plan.ts";
import { MemoryStore } from "@gnna/core/run/store.ts";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { completeEdges, networkOf, randomEdges } from "../../../../test/support/graphs.ts";
import { InlineExecutor, inlineContext } from "../../../../test/support/inline-executor.ts";
import { share } from "../../../../test/support/share.ts";

const SETTINGS = { seed: 1, effort: 1 };

/** Both searches on one problem, with what must hold of every result checked. */
async function searches(network, target, { settings = SETTINGS, ...options } = {}) {
  const context = inlineContext(options);
  const problem = await share(context, network, { model: "dismantling", target });
  const checked = ({ plan, objective }) => {
    checkPlan(problem, plan);
    expect(plan.filter((item) => !problem.allowed[item])).toHaveLength(0);
    expect(objective).toBe(objectiveOf(problem, plan));
    return { plan, largest: largestComponent(problem, plan) };
  };
  return {
    problem,
    async within(budget) {
      const plan = planOfFlags(problem.allowed).slice(0, budget);
      const start = { plan, objective: objectiveOf(problem, plan) };
      const result = await dismantling.search.refine(
        context,
        problem,
        start,
        { budget: start.plan.length },
        settings,
      );
      expect(result.plan).toHaveLength(budget);
      expect(result.objective).toBeLessThanOrEqual(start.objective);
      return checked(result);
    },
    async until(cap) {
      const result = checked(
        await dismantling.search.smallestPlan(context, problem, cap / network.graph.nodeCount, settings),
      );
      expect(result.largest).toBeLessThanOrEqual(cap);
      return result;
    },
  };
}

/** The smallest largest component for each budget, over all plans. */
function bruteForce(problem) {
  const items = planOfFlags(problem.allowed);
  const lowest = new Array(items.length + 1).fill(Number.POSITIVE_INFINITY);
  for (let chosen = 0; chosen < 1 << items.length; chosen++) {
    const plan = items.filter((_, at) => (chosen >> at) & 1);
    lowest[plan.length] = Math.min(lowest[plan.length], largestComponent(problem, plan));
  }
  return lowest;
}

const range = (length) => [...Array(length).keys()];
const pathEdges = (length) => range(length - 1).map((node) => [node, node + 1]);
const starEdges = (leaves) => range(leaves).map((leaf) => [0, leaf + 1]);
const gridEdges = (side) =>
  range(side).flatMap((line) =>
    pathEdges(side).flatMap(([a, b]) => [
      [line * side + a, line * side + b],
      [a * side + line, b * side + line],
    ]),
  );

describe.each([
  { target: "nodes", nodeCount: 12, edgeCount: 22 },
  { target: "edges", nodeCount: 10, edgeCount: 13 },
])("$target plans", ({ target, nodeCount, edgeCount }) => {
  test.each([
    ["plain networks", () => ({})],
    [
      "networks with immune and ineligible nodes",
      (seed) => ({ immune: (id) => +(id === seed % 7), eligible: (id) => +((id + seed) % 4 > 0) }),
    ],
  ])("match brute force on %s", async (_, columns) => {
    const matches = async (seed, share) => {
      const network = networkOf(nodeCount, randomEdges(nodeCount, edgeCount, seed), columns(seed));
      const { problem, within, until } = await searches(network, target);
      const lowest = bruteForce(problem);
      const budget = Math.floor((share / 100) * lowest.length);
      expect((await within(budget)).largest).toBe(lowest[budget]);
      expect((await until(lowest[budget])).plan).toHaveLength(lowest.indexOf(lowest[budget]));
    };
    const property = fc.asyncProperty(
      fc.noBias(fc.nat(9999)),
      fc.noBias(fc.integer({ min: 10, max: 70 })),
      matches,
    );
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  test.each([
    ["one edge", networkOf(2, [[0, 1]])],
    ["no edge", networkOf(3, [])],
    ["a star", networkOf(6, starEdges(5))],
    ["a clique", networkOf(5, completeEdges(5))],
    ["two paths and isolated nodes", networkOf(9, [...pathEdges(4), [5, 6], [6, 7]])],
    ["a network that is all immune", networkOf(3, pathEdges(3), { immune: () => 1 })],
  ])("match brute force at every budget and target on %s", async (_, network) => {
    const { problem, within, until } = await searches(network, target, {
      settings: { seed: 1, effort: 0.3 },
    });
    const lowest = bruteForce(problem);
    for (const [budget, largest] of lowest.entries()) expect((await within(budget)).largest).toBe(largest);
    for (let cap = lowest.at(-1); cap <= network.graph.nodeCount; cap++) {
      expect((await until(cap)).plan).toHaveLength(lowest.findIndex((largest) => largest <= cap));
    }
  });

  const network = networkOf(300, randomEdges(300, 600, 1));
  const brief = { seed: 1, effort: 0.03 };

  test("meet their goal at the least effort", async () => {
    const { within, until } = await searches(network, target, { settings: { seed: 1, effort: 1e-9 } });
    expect((await within(150)).largest).toBeLessThan(300);
    expect((await until(5)).plan.length).toBeLessThan(target === "nodes" ? 300 : 500);
  });

  test("depend on the seed, and not on the order in which tasks end", async () => {
    class Uneven extends InlineExecutor {
      calls = 0;
      async run(task, signal) {
        for (let turns = this.calls++ % 2 ? 0 : 20; turns > 0; turns--) await new Promise(setImmediate);
        return super.run(task, signal);
      }
    }
    const planWith = async (options) => (await (await searches(network, target, options)).until(10)).plan;
    const plan = await planWith({ settings: brief });
    expect(await planWith({ settings: brief, executor: new Uneven(8) })).toEqual(plan);
    expect(await planWith({ settings: { ...brief, seed: 2 } })).not.toEqual(plan);
  });

  test("resume after a stop with only the tasks that were left, and report progress to the end", async () => {
    const refine = async (options) =>
      (await searches(network, target, { settings: brief, ...options })).within(60);
    const whole = new InlineExecutor();
    const reports = [];
    const expected = await refine({ executor: whole, onProgress: (progress) => reports.push(progress) });
    expect(reports.map(({ done }) => done)).toEqual(reports.map(({ done }) => done).sort((a, b) => a - b));
    expect(reports.at(-1)).toMatchObject({ stage: "refine", done: reports[0].total });

    const store = new MemoryStore();
    const stop = new AbortController();
    const [before, after] = [new InlineExecutor(), new InlineExecutor()];
    const onProgress = () => before.tasks.length >= 4 && stop.abort(new Error("stopped"));
    await expect(refine({ store, executor: before, signal: stop.signal, onProgress })).rejects.toThrow(
      "stopped",
    );
    expect(await refine({ store, executor: after })).toEqual(expected);
    const searching = ({ tasks }) => tasks.filter(({ kind }) => kind !== "evaluate").length;
    expect(searching(before) + searching(after)).toBe(searching(whole));
  });
});

describe("known optima", () => {
  const settings = { seed: 1, effort: 0.3 };

  test("a path is cut into equal pieces", async () => {
    const path = networkOf(109, pathEdges(109));
    const nodes = await searches(path, "nodes");
    expect((await nodes.within(9)).largest).toBe(10);
    expect((await nodes.until(10)).plan).toHaveLength(9);
    expect((await (await searches(path, "edges", { settings })).until(10)).plan).toHaveLength(10);
  });

  test("a grid is halved along a line", async () => {
    const grid = networkOf(256, gridEdges(16));
    expect((await (await searches(grid, "nodes", { settings })).within(16)).largest).toBe(120);
    expect((await (await searches(grid, "edges", { settings })).within(16)).largest).toBe(128);
  });

  test("cliques are parted at the weakly linked nodes between them, which no degree points to", async () => {
    const cliques = range(8).flatMap((at) =>
      completeEdges(10).map((edge) => edge.map((node) => 11 * at + node)),
    );
    const links = range(8).flatMap((at) =>
      [0, 1, 2, 11, 12, 13].map((node) => [11 * at + 10, (11 * at + node) % 88]),
    );
    const { within } = await searches(networkOf(88, [...cliques, ...links]), "nodes", { settings });
    expect((await within(8)).largest).toBe(10);
    expect((await within(2)).largest).toBe(43);
  });
});

test("a target that no plan reaches is refused, with the lowest that one does", async () => {
  const network = networkOf(6, pathEdges(6), { eligible: (id) => +(id > 2) });
  const refusal = (await searches(network, "nodes")).until(2);
  await expect(refusal).rejects.toThrow(InputError);
  await expect(refusal).rejects.toThrow(/every eligible node.*at least 3/);
  await expect((await searches(network, "edges")).until(0)).rejects.toThrow(/every edge cut.*at least 1/);
});
