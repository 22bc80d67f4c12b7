import { planOfWeights } from "@gnna/core/ansatz/planner.ts";
import { initialWeights } from "@gnna/core/ansatz/weights.ts";
import { randomStream } from "@gnna/core/numeric/random.ts";
import { objectiveOf } from "@gnna/core/problem/objective.ts";
import { MemoryStore } from "@gnna/core/run/store.ts";
import { solveCell } from "@gnna/core/study/solve-cell.ts";
import { propose } from "@gnna/core/walk/proposal.ts";
import { walk } from "@gnna/core/walk/walk.ts";
import { walkUntil } from "@gnna/core/walk/walk-until.ts";
import { afterEach, expect, test, vi } from "vitest";
import { completeEdges, networkOf } from "../../../test/support/graphs.ts";
import { InlineExecutor, inlineContext } from "../../../test/support/inline-executor.ts";
import { plainObjective } from "../../../test/support/oracles.ts";
import { EVERY_KIND, randomNetwork, randomSettings } from "../../../test/support/random-problems.ts";
import { share } from "../../../test/support/share.ts";

// Real scans of so small a network would cover a whole trial, and leave nothing to speculate on.
vi.mock("@gnna/core/walk/tuning.ts", () => ({
  scanLength: (_problem, failures) => 7 + (failures % 41),
  strideLength: () => 70,
}));
afterEach(() => vi.useRealTimers());

/** One candidate at a time, each solved exactly: no batch, no screen and no speculation. */
function plainWalk(problem, budget, layers, identity) {
  let weights = initialWeights(problem, layers);
  const history = [{ step: -1, objective: objectiveOf(problem, planOfWeights(problem, weights, budget)) }];
  for (let step = 0; step < identity.iterations; step++) {
    const candidate = propose(weights, identity, step);
    const plan = planOfWeights(problem, candidate, budget);
    const objective = plan ? objectiveOf(problem, plan) : Number.POSITIVE_INFINITY;
    if (objective >= history.at(-1).objective) continue;
    weights = candidate;
    history.push({ step, objective });
  }
  return { weights, history };
}

/** Answers out of order, as a cluster does. */
class UnevenExecutor extends InlineExecutor {
  random = randomStream("delays");

  async run(task, signal) {
    while (this.random() < 0.8) await new Promise(setImmediate);
    return super.run(task, signal);
  }
}

test.each(
  EVERY_KIND.flatMap((kind) => [
    [...kind, false],
    [...kind, true],
  ]),
)(
  "the batched, speculative walk accepts exactly the steps of a plain one: %s, %s, node columns %s",
  async (model, target, rich) => {
    const settings = { iterations: 300, trials: 2, layers: rich ? 3 : 2, seed: 7 };
    const budget = target === "nodes" ? 25 : 110;
    const network = randomNetwork(200, 11, rich);
    const results = [];
    // One slot gets strides, nine get scans, and three get both in turn.
    for (const slots of [1, 9, 3]) {
      const executor = new UnevenExecutor(slots);
      const context = inlineContext({ executor });
      const problem = await share(context, network, randomSettings(model, target, rich));
      results.push({ problem, scans: executor.tasks, ...(await walk(context, problem, budget, settings)) });
    }
    const { problem } = results[0];
    const plain = [0, 1].map((trial) => plainWalk(problem, budget, settings.layers, { ...settings, trial }));
    const winner = plain[1].history.at(-1).objective < plain[0].history.at(-1).objective ? 1 : 0;
    expect(plain[0].history.length + plain[1].history.length).toBeGreaterThan(4);
    expect(results[1].scans.length).toBeGreaterThan(results[0].scans.length);
    for (const { histories, weights, plan, objective } of results) {
      expect(histories).toEqual(plain.map(({ history }) => history));
      expect(weights).toEqual(plain[winner].weights);
      expect(objective).toBeCloseTo(plainObjective(problem, plan), 7);
    }
  },
);

test("one trial keeps two threads scanning after each improvement and offer", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  const executor = new UnevenExecutor(2);
  const onOffer = vi.fn();
  const context = inlineContext({ executor, onOffer, onProgress: () => vi.advanceTimersByTime(5000) });
  const problem = await share(context, randomNetwork(200, 11, false), randomSettings("dismantling", "nodes"));
  const { histories } = await walk(context, problem, 25, { iterations: 300, trials: 1, layers: 2, seed: 7 });
  expect(histories[0].length).toBeGreaterThan(2);
  expect(onOffer.mock.calls.length).toBeGreaterThan(2);
  expect(executor.tasks.map(({ kind }) => kind)).not.toContain("stride");
});

test("a stopped walk goes on from its checkpoints and ends the same", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  const network = randomNetwork(200, 11, false);
  const run = async (options) => {
    const executor = new InlineExecutor(2);
    const context = inlineContext({ executor, ...options });
    const problem = await share(context, network, { model: "dismantling", target: "nodes" });
    const result = await walk(context, problem, 25, { iterations: 2000, trials: 2, layers: 2, seed: 1 });
    return { result, tasks: executor.tasks.length };
  };
  const store = new MemoryStore();
  const controller = new AbortController();
  const onProgress = ({ done }) => {
    vi.advanceTimersByTime(1000);
    if (done > 3000) controller.abort(new Error("stopped"));
  };
  await expect(run({ store, onProgress, signal: controller.signal })).rejects.toThrow("stopped");
  const [whole, resumed] = [await run({}), await run({ store })];
  expect(resumed.result).toEqual(whole.result);
  expect(resumed.tasks).toBeLessThan(whole.tasks / 2);
});

test("walking until a target finds a plan that meets it, or says that none does", async () => {
  const settings = { iterations: 100, trials: 2, layers: 2, seed: 1 };
  const context = inlineContext();
  const dismantling = { model: "dismantling", target: "nodes" };
  const clique = await share(context, networkOf(10, completeEdges(10)), dismantling);
  expect((await walkUntil(context, clique, 0.3, settings)).plan).toHaveLength(7);
  expect((await walkUntil(context, clique, 1, settings)).plan).toHaveLength(0);
  const guarded = networkOf(10, completeEdges(10), { eligible: (id) => Number(id < 4) });
  const cell = { ...settings, method: "gnna", effort: 1, goal: { until: 0.3 } };
  await expect(solveCell(context, await share(context, guarded, dismantling), cell)).rejects.toThrow(
    "The best reaches 6, with 4 nodes",
  );
});
