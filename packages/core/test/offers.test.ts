// What a run has to show if it is stopped.
import { isSampled } from "@gnna/core/problem/problem.ts";
import { expect, test } from "vitest";
import { networkOf, randomEdges } from "../../../test/support/graphs.ts";
import { InlineExecutor, inlineContext } from "../../../test/support/inline-executor.ts";
import { share } from "../../../test/support/share.ts";
import { BestSoFar } from "../src/study/best-so-far.ts";
import { runExperiment } from "../src/study/run-experiment.ts";
import { solveCell } from "../src/study/solve-cell.ts";

const network = networkOf(80, randomEdges(80, 200, 1));
const search = { iterations: 20, trials: 1, layers: 2, effort: 0.01 };
const BASELINE_WORK = ["baseline", "evaluate", "outbreakBatches"];

/** Runs an experiment of one goal, and resolves to the best plan so far with the problem. */
async function bestOf(dataset, settings, goal, changes, executor = new InlineExecutor()) {
  const context = inlineContext({ executor });
  const problem = await share(context, dataset, { target: "nodes", ...settings });
  const best = new BestSoFar(problem, goal);
  const goals = "budget" in goal ? { budgets: [goal.budget] } : { budgets: [], until: [goal.until] };
  const experiment = {
    ...goals,
    seeds: [1],
    search,
    simulation: isSampled(problem.model) && { runs: 200, seed: 1 },
    ...changes,
  };
  const outcome = await runExperiment(context.offeringTo(best.hear), problem, experiment).catch(
    (error) => error,
  );
  return { problem, outcome, best: best.result() };
}

class StopsAtTheSearch extends InlineExecutor {
  run(task, signal) {
    return BASELINE_WORK.includes(task.kind)
      ? super.run(task, signal)
      : Promise.reject(new Error("Stopped."));
  }
}

test.each([
  ["dismantling", { budget: 10 }, { methods: ["gnna"] }],
  ["dismantling", { until: 0.3 }, { methods: ["refined"] }],
  ["pairs", { budget: 10 }, { methods: ["refined"], order: true }],
  ["pairs", { until: 0.3 }, { methods: ["gnna"], order: true }],
])("%s with %j and %j has the degree plan before its search starts", async (model, goal, changes) => {
  const { problem, outcome, best } = await bestOf(network, { model }, goal, changes, new StopsAtTheSearch());
  expect(outcome.message).toBe("Stopped.");
  const fresh = inlineContext();
  const shared = await share(fresh, network, problem.settings);
  expect(best).toEqual(await solveCell(fresh, shared, { ...search, seed: 1, goal, method: "degree" }));
});

test("a target that the baseline misses does not end the search", async () => {
  const limited = {
    ...network,
    columns: new Map([["eligible", Float64Array.from({ length: 80 }, (_, at) => Number(at < 3))]]),
  };
  const executor = new StopsAtTheSearch();
  const { outcome, best } = await bestOf(
    limited,
    { model: "pairs" },
    { until: 0.1 },
    { methods: ["gnna"] },
    executor,
  );
  expect([outcome.message, best]).toEqual(["Stopped.", undefined]);
});

test("a group rule is never shown by a plan for individuals", async () => {
  const groups = Float64Array.from({ length: 80 }, (_, node) => node % 2);
  const grouped = { ...network, columns: new Map([["group of side", groups]]) };
  const settings = {
    model: "outbreak",
    beta: 0.2,
    mu: 0.5,
    group: { name: "side", labels: ["left", "right"] },
  };
  class NeverFindsTheRule extends InlineExecutor {
    run(task, signal) {
      return task.kind === "outbreakDescent"
        ? Promise.reject(new Error("Stopped."))
        : super.run(task, signal);
    }
  }
  const run = (methods, executor?) =>
    bestOf(grouped, settings, { budget: 8 }, { methods, seeds: [0] }, executor);
  const [random, stopped, whole] = [
    await run(["random"]),
    await run(["group", "degree"], new NeverFindsTheRule()),
    await run(["group", "refined"]),
  ];
  expect(stopped.best.plan).toEqual(random.best.plan);
  expect(whole.best.plan).toEqual(whole.outcome.cells[0].result.plan);
});
