// Outbreaks that only score plans. The reported series is seen by no search, and neither by the validation
// that picks between finished plans.

import { z } from "zod";
import { floatsSchema } from "../../numeric/array-schemas.ts";
import { type Estimate, estimateOf } from "../../numeric/estimate.ts";
import { randomStream } from "../../numeric/random.ts";
import { checkpointOf, defineTask } from "../../problem/define-task.ts";
import { type Allocation, allocationSchema, type Plan } from "../../problem/plan.ts";
import type { Problem, SharedProblem, Simulation } from "../../problem/problem.ts";
import { susceptibilityUnder } from "../../problem/remainder.ts";
import { MOST_SAMPLES } from "../../problem/simulation.ts";
import type { RunContext } from "../../run/run-context.ts";
import { deathsFromDoses } from "../epidemic.ts";
import { courseTask } from "./course.ts";
import { keyOfSeries } from "./engines/engine.ts";
import { PLANS_AT_ONCE, packedSamplerOf } from "./engines/sampler.ts";
import { SAMPLES_AT_ONCE } from "./engines/static.ts";
import { deathsFromRule, drawPlan } from "./group-rules.ts";
import { recordedProcessOf } from "./process/compile.ts";

/** Enough for a standard error that is itself good to 5%. */
const BATCHES = 200;
/** How often a group rule draws its doses anew in one batch. With fewer, who gets them would be most of the error. */
const DRAWS_PER_BATCH = 8;
/** Samples × nodes in one task: a second or two if most nodes fall ill. */
const TASK_WORK = 2e7;

/** Each plan's summed harm in each batch, batch after batch. The samples are shared out evenly over all batches. */
export const batchesTask = defineTask({
  name: "outbreakBatches",
  version: 1,
  input: z.strictObject({
    plans: z.array(allocationSchema).min(1).max(PLANS_AT_ONCE),
    series: z.string(),
    /** The first sample of each batch, and then the end of the last. */
    bounds: z.array(z.int().min(0).max(MOST_SAMPLES)).min(2),
  }),
  output: floatsSchema,
  run(problem, { plans, series, bounds }) {
    const sampler = packedSamplerOf(problem);
    const key = keyOfSeries(series);
    const sums = new Float64Array(plans.length * (bounds.length - 1));
    const parts = plans.some(({ kind }) => kind === "groupRule") ? DRAWS_PER_BATCH : 1;
    let lanes = 0;
    for (let batch = 0; batch + 1 < bounds.length; batch++) {
      const boundOf = (part: number) =>
        Math.round(bounds[batch] + (part / parts) * (bounds[batch + 1] - bounds[batch]));
      for (let part = 0; part < parts; part++) {
        const streamOf = (group: number) => randomStream("doses", series, boundOf(part), group);

        if (lanes === 0 || parts > 1)
          lanes = sampler.load(plans.map((each) => drawPlan(problem, each, streamOf)));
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
  { series, samples }: { series: string; samples: number },
  onDone: (share: number) => void = () => {},
): Promise<number[][]> {
  if (plans.length > PLANS_AT_ONCE) {
    const groups = [plans.slice(0, PLANS_AT_ONCE), plans.slice(PLANS_AT_ONCE)].map((group) =>
      sampleBatches(context, problem, group, { series, samples }, (share) =>
        onDone((share * group.length) / plans.length),
      ),
    );
    return (await Promise.all(groups)).flat();
  }
  const { nodeCount } = problem.graph;
  const count = Math.min(BATCHES, samples);
  // The sampler is fastest on whole groups of samples.
  const step = samples >= count * SAMPLES_AT_ONCE ? SAMPLES_AT_ONCE : 1;
  const boundOf = (batch: number) => step * Math.round((batch * samples) / count / step);
  const allBounds = [...Array.from({ length: count }, (_, batch) => boundOf(batch)), samples];
  const perTask = Math.ceil((count * TASK_WORK) / (samples * nodeCount));
  const parts = await Promise.all(
    Array.from({ length: Math.ceil(count / perTask) }, async (_, task) => {
      const bounds = allBounds.slice(task * perTask, (task + 1) * perTask + 1);
      const input = { plans, series, bounds };
      const identity = [batchesTask.name, problem.spec, { ...input, plans: plans.map(untagged) }];
      const sums = await context.remember(checkpointOf(problem, [batchesTask], identity, floatsSchema), () =>
        context.run(batchesTask, problem, input),
      );
      onDone((bounds.length - 1) / count);
      return [...sums];
    }),
  );

  const sums = parts.flat();
  return plans.map((plan, lane) => {
    const own = sums.filter((_, at) => at % plans.length === lane);
    const mean = own.reduce((total, sum) => total + sum, 0) / samples;
    const fromDoses =
      (plan.kind === "set" ? deathsFromDoses(problem, plan.plan) : deathsFromRule(problem, plan)) / nodeCount;
    // Batches differ in size. Taken about the mean, they still average to exactly that mean.
    const sizeOf = (batch: number) => allBounds[batch + 1] - allBounds[batch];
    return own.map((sum, batch) => fromDoses + mean + ((sum - mean * sizeOf(batch)) * count) / samples);
  });
}

/** Stored checkpoints are named by this form. */
function untagged(allocation: Allocation): unknown {
  return allocation.kind === "set" ? allocation.plan : { doses: allocation.doses };
}

/** Large networks take fewer samples, since each costs more. This gives standard errors of about 1%. */
export function defaultSamples({ graph }: Problem): number {
  const samples = Math.min(100_000, 1.1e6 / Math.sqrt(graph.nodeCount));
  return BATCHES * Math.ceil(samples / BATCHES);
}

/** Listed first cases are certain, and nobody else who is fully protected can fall ill. */
function support(problem: Problem, plan: Plan, { runs }: { runs: number }) {
  const { harms, firstCases } = recordedProcessOf(problem).disease;
  const exposed = susceptibilityUnder(problem, plan);

  let least = deathsFromDoses(problem, plan);
  for (const node of firstCases.kind === "listed" ? firstCases.nodes : []) {
    least += harms[node];
    exposed[node] = 0;
  }
  const most = harms.reduce((sum, harm, node) => sum + (exposed[node] > 0 ? harm : 0), least);
  return { least: least / harms.length, most: most / harms.length, count: runs };
}

export const outbreakSimulation: Simulation = {
  settings: ["runs"],
  task: batchesTask,
  defaultSamples,
  course: courseTask,
  sampleTogether: async (context, problem, plans, { seed, runs }, onDone) =>
    (await sampleBatches(context, problem, plans, { series: `report/${seed}`, samples: runs }, onDone)).map(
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
    samples: defaultSamples(problem) / 2,
  });
  return all.map(estimateOf);
}
