// Outbreaks that only score plans. The reported series is seen by no search, and neither by the validation
// that picks between finished plans.

import { z } from "zod";
import { floatsSchema } from "../../numeric/array-schemas.ts";
import { type Estimate, estimateOf } from "../../numeric/estimate.ts";
import { randomStream } from "../../numeric/random.ts";
import { defineTask, rememberTask } from "../../problem/define-task.ts";
import { type Allocation, groupRuleSchema, isRule, type Plan, planSchema } from "../../problem/plan.ts";
import type { Problem, SharedProblem, Simulation } from "../../problem/problem.ts";
import { susceptibilityUnder } from "../../problem/remainder.ts";
import { MOST_SAMPLES } from "../../problem/simulation.ts";
import type { RunContext } from "../../run/run-context.ts";
import { deathsFromDoses } from "../epidemic.ts";
import { firstCasesOf } from "./first-cases.ts";
import { deathsFromRule, drawPlan } from "./group-rules.ts";
import { harmsOf } from "./harm.ts";
import { keyOfSeries, PLANS_AT_ONCE, packedSamplerOf, SAMPLES_AT_ONCE } from "./sampler.ts";

/** Enough for a standard error that is itself good to 5%. */
export const BATCHES = 200;
/** How often a group rule draws its doses anew in one batch. With fewer, who gets them would be most of the error. */
const DRAWS_PER_BATCH = 8;
/** Runs × nodes in one task: a second or two if most nodes fall ill. */
const TASK_WORK = 2e7;

/** Each plan's summed harm in each batch, batch after batch. The runs are shared out evenly over all batches. */
export const batchesTask = defineTask({
  name: "outbreakBatches",
  version: 1,
  input: z.strictObject({
    plans: z
      .array(z.union([planSchema, groupRuleSchema]))
      .min(1)
      .max(PLANS_AT_ONCE),
    series: z.string(),
    /** The first run of each batch, and then the end of the last. */
    bounds: z.array(z.int().min(0).max(MOST_SAMPLES)).min(2),
  }),
  output: floatsSchema,
  run(problem, { plans, series, bounds }) {
    const sampler = packedSamplerOf(problem);
    const key = keyOfSeries(series);
    const sums = new Float64Array(plans.length * (bounds.length - 1));
    const parts = plans.some(isRule) ? DRAWS_PER_BATCH : 1;
    let lanes = 0;
    for (let batch = 0; batch + 1 < bounds.length; batch++) {
      const boundOf = (part: number) =>
        Math.round(bounds[batch] + (part / parts) * (bounds[batch + 1] - bounds[batch]));
      for (let part = 0; part < parts; part++) {
        const streamOf = (group: number) => randomStream("doses", series, boundOf(part), group);
        const drawn = (each: Allocation) => (isRule(each) ? drawPlan(problem, each, streamOf) : each);
        if (lanes === 0 || parts > 1) lanes = sampler.load(plans.map(drawn));
        const harms = sampler.sumHarms(key, boundOf(part), boundOf(part + 1), lanes);
        for (let lane = 0; lane < plans.length; lane++) sums[batch * plans.length + lane] += harms[lane];
      }
    }
    return sums;
  },
});

/** For each plan, the means of its batches, as shares of all nodes. All plans meet the same outbreaks. */
export async function sampleBatches(
  context: RunContext,
  problem: SharedProblem,
  plans: Allocation[],
  { series, runs }: { series: string; runs: number },
  onDone: (share: number) => void = () => {},
): Promise<number[][]> {
  if (plans.length > PLANS_AT_ONCE) {
    const groups = [plans.slice(0, PLANS_AT_ONCE), plans.slice(PLANS_AT_ONCE)].map((group) =>
      sampleBatches(context, problem, group, { series, runs }, (share) =>
        onDone((share * group.length) / plans.length),
      ),
    );
    return (await Promise.all(groups)).flat();
  }
  const { nodeCount } = problem.graph;
  const count = Math.min(BATCHES, runs);
  // The sampler is fastest on whole groups of runs.
  const step = runs >= count * SAMPLES_AT_ONCE ? SAMPLES_AT_ONCE : 1;
  const boundOf = (batch: number) => step * Math.round((batch * runs) / count / step);
  const allBounds = [...Array.from({ length: count }, (_, batch) => boundOf(batch)), runs];
  const perTask = Math.ceil((count * TASK_WORK) / (runs * nodeCount));
  const parts = await Promise.all(
    Array.from({ length: Math.ceil(count / perTask) }, async (_, task) => {
      const bounds = allBounds.slice(task * perTask, (task + 1) * perTask + 1);
      const sums = await rememberTask(context, batchesTask, problem, { plans, series, bounds });
      onDone((bounds.length - 1) / count);
      return [...sums];
    }),
  );

  const sums = parts.flat();
  return plans.map((plan, lane) => {
    const own = sums.filter((_, at) => at % plans.length === lane);
    const mean = own.reduce((total, sum) => total + sum, 0) / runs;
    const fromDoses =
      (isRule(plan) ? deathsFromRule(problem, plan) : deathsFromDoses(problem, plan)) / nodeCount;
    // Batches differ in size. Taken about the mean, they still average to exactly that mean.
    const sizeOf = (batch: number) => allBounds[batch + 1] - allBounds[batch];
    return own.map((sum, batch) => fromDoses + mean + ((sum - mean * sizeOf(batch)) * count) / runs);
  });
}

/** Large networks take fewer runs, since each costs more. This gives standard errors of about 1%. */
export function defaultRuns({ graph }: Problem): number {
  const runs = Math.min(100_000, 1.1e6 / Math.sqrt(graph.nodeCount));
  return BATCHES * Math.ceil(runs / BATCHES);
}

/** Listed first cases are certain, and nobody else who is fully protected can fall ill. */
export function support(problem: Problem, plan: Plan, { runs }: { runs: number }) {
  const harms = harmsOf(problem);
  const exposed = susceptibilityUnder(problem, plan);
  const first = firstCasesOf(problem);
  let least = deathsFromDoses(problem, plan);
  for (const node of "listed" in first ? first.listed : []) {
    least += harms[node];
    exposed[node] = 0;
  }
  const most = harms.reduce((sum, harm, node) => sum + (exposed[node] > 0 ? harm : 0), least);
  return { least: least / harms.length, most: most / harms.length, count: runs };
}

export function reportedSeries(seed: number): string {
  return `report/${seed}`;
}

export const outbreakSimulation: Simulation = {
  settings: ["runs"],
  task: batchesTask,
  sampleTogether: async (context, problem, plans, { seed, runs }, onDone) =>
    (await sampleBatches(context, problem, plans, { series: reportedSeries(seed), runs }, onDone)).map(
      (batches) => ({ batches }),
    ),
  support,
};

export async function validate(
  context: RunContext,
  problem: SharedProblem,
  plans: Allocation[],
): Promise<Estimate[]> {
  const all = await sampleBatches(context, problem, plans, {
    series: "validation",
    runs: defaultRuns(problem) / 2,
  });
  return all.map(estimateOf);
}
