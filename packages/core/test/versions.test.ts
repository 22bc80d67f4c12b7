// A task that gives other bytes must get another version, or old checkpoints and workers would mix with new ones.

import { MODELS } from "@gnna/core/models/registry.ts";
import { groupRuleOf, setOf } from "@gnna/core/problem/plan.ts";
import { isSampled } from "@gnna/core/problem/problem.ts";
import { hashValue } from "@gnna/core/run/content-hash.ts";
import { MemoryStore } from "@gnna/core/run/store.ts";
import { simulatePlans } from "@gnna/core/study/simulate-plans.ts";
import { solveCell, withEffects } from "@gnna/core/study/solve-cell.ts";
import { TASKS } from "@gnna/core/study/task-catalogue.ts";
import { CLUSTER_VERSION } from "@gnna/protocol/version.ts";
import { expect, onTestFinished, test } from "vitest";
import { networkOf, randomEdges } from "../../../test/support/graphs.ts";
import { InlineExecutor, inlineContext } from "../../../test/support/inline-executor.ts";
import { share } from "../../../test/support/share.ts";
import { weightedNetwork } from "./outbreak/oracles.ts";
import { randomRows, recordedNetwork } from "./outbreak/recordings.ts";

const network = networkOf(40, randomEdges(40, 100, 1), { age: (id) => 2 * id });
const CELL = { iterations: 64, trials: 2, layers: 2, seed: 1, effort: 0.2, goal: { budget: 5 } };
const settingsOf = ({ name, inputs: { parameters } }, target = "nodes") => ({
  model: name,
  target,
  ...("beta" in parameters.shape && { beta: 0.3, mu: 0.5 }),
});

class RecordingExecutor extends InlineExecutor {
  outputs = new Map();
  suffix = "";

  async run(task, signal) {
    const output = await super.run(task, signal);
    const name = `${task.kind} ${TASKS[task.kind].version} on ${task.problem.model}${this.suffix}`;
    this.outputs.set(name, (this.outputs.get(name) ?? new Set()).add(hashValue([task.input, output])));
    if (task.kind === "stride") expect(await this.scansOf(task, signal)).toEqual(output);
    return output;
  }

  /** On one slot a trial sends only strides. These are the scans that one stands for. */
  async scansOf({ problem, input }, signal) {
    if (input.from === input.to || input.objective === 0) return [];
    const found = await this.run({ kind: "scan", problem, input }, signal);
    if (found === null) return [];
    const rest = { ...input, weights: found.weights, objective: found.objective, from: found.step + 1 };
    return [found, ...(await this.scansOf({ problem, input: rest }, signal))];
  }
}

// If a line changes, raise that task's version. Whenever the file changes after a release, change CLUSTER_VERSION.
test("each version of a task gives the same bytes for ever", async () => {
  const executor = new RecordingExecutor();
  const context = inlineContext({ executor });
  for (const model of MODELS) {
    for (const target of ["nodes", "edges"]) {
      const problem = await share(context, network, settingsOf(model, target));
      for (const method of [
        "degree",
        "betweenness",
        ...(target === "nodes" ? ["ifr"] : []),
        ...Object.keys(model.rankings?.baselines ?? {}),
      ]) {
        await solveCell(context, problem, { ...CELL, method });
      }
      const result = await solveCell(context, problem, {
        ...CELL,
        method: "refined",
        ...(isSampled(model) && { effort: 1e-4 }),
      });
      await model.diagnosis?.of(context, problem, 1);
      if (model.simulation?.course)
        await context.run(model.simulation.course, problem, { allocation: setOf(result.plan), seed: 1 });
      await withEffects(context, problem, result);
      await context.run(TASKS.apply, problem, { weights: result.walk.weights, budget: 3 });
      const short = { runs: 200, relaxationSteps: 50, samplingSteps: 100 };
      if (model.simulation) await simulatePlans(context, problem, [setOf(result.plan)], short);
    }
  }
  // Costs and orders have lines of their own, so that they leave those of released settings alone.
  executor.suffix = ", with costs and in order";
  for (const { name: model } of MODELS.filter(({ search }) => search.ordering)) {
    const problem = await share(context, network, { model, target: "nodes", cost: "age" });
    const cell = { ...CELL, effort: 0.02, goal: { budget: 150 } };
    for (const method of ["refined", "gnna", "corehd"]) {
      for (const order of [false, true]) await solveCell(context, problem, { ...cell, method, order });
    }
  }
  executor.suffix = ", from a recording";
  const recorded = await share(context, recordedNetwork(20, randomRows(20, 300, 1)), {
    model: "outbreak",
    target: "nodes",
    beta: 0.05,
    mu: 0.5,
  });
  const plan = Int32Array.of(0, 3);
  await context.run(TASKS.splitRecording, recorded, {});
  await context.run(TASKS.outbreakSmoothing, recorded, {});
  await context.run(TASKS.infectionChances, recorded, { plan });

  await simulatePlans(context, recorded, [setOf(plan), groupRuleOf([2])], { runs: 200 });
  executor.suffix = ", in a replay";
  const replayed = await share(context, recorded.dataset, { ...recorded.settings, replay: true });
  await simulatePlans(context, replayed, [setOf(plan)], { runs: 200 });
  executor.suffix = ", with weights";
  const weighted = weightedNetwork(
    40,
    randomEdges(40, 100, 1).map(([a, b], at) => [a, b, 1.1 ** at]),
  );
  const brief = await share(context, weighted, { model: "outbreak", target: "nodes", beta: 0.002, mu: 0.5 });
  await simulatePlans(context, brief, [setOf(plan)], { runs: 200 });
  expect([...new Set(executor.tasks.map(({ kind }) => kind))].sort()).toEqual(Object.keys(TASKS).sort());
  const lines = [...executor.outputs].map(
    ([name, hashes]) => `${name}: ${hashValue([...hashes].sort()).slice(0, 12)}`,
  );
  await expect(`cluster ${CLUSTER_VERSION}\n${lines.sort().join("\n")}\n`).toMatchFileSnapshot(
    "fixtures/task-versions.txt",
  );
});

test.each([
  ["anneal", ["anneal"], ["stride", "baseline", "outline"]],
  ["scan", ["stride"], ["baseline"]],
  ["stride", ["stride"], ["baseline"]],
  ["baseline", ["baseline"], ["stride", "anneal"]],
  ["simulateSis", [], ["stride", "anneal", "baseline", "evaluate"]],
])("a new version of %s runs %j again, and keeps the work of %j", async (kind, redone, kept) => {
  const store = new MemoryStore();
  const kindsRun = async () => {
    const executor = new InlineExecutor();
    const context = inlineContext({ executor, store });
    const problem = await share(context, network, { model: "dismantling", target: "nodes" });
    for (const method of ["refined", "degree"]) await solveCell(context, problem, { ...CELL, method });
    return executor.tasks.map((task) => task.kind);
  };
  expect(await kindsRun()).toEqual(expect.arrayContaining([...redone, ...kept]));
  TASKS[kind].version++;
  onTestFinished(() => void TASKS[kind].version--);
  const again = await kindsRun();
  expect(again).toEqual(expect.arrayContaining(redone));
  expect(again.filter((each) => kept.includes(each))).toEqual([]);
});
