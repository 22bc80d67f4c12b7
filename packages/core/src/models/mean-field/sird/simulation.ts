import { z } from "zod";
import { floatsSchema } from "../../../numeric/array-schemas.ts";
import { batchMeans } from "../../../numeric/estimate.ts";
import { defineTask } from "../../../problem/define-task.ts";
import { planSchema } from "../../../problem/plan.ts";
import type { Simulation } from "../../../problem/problem.ts";
import { susceptibilityUnder } from "../../../problem/remainder.ts";
import { MOST_SAMPLES } from "../../../problem/simulation.ts";
import { deathsFromDoses } from "../../epidemic.ts";
import { ratesOf } from "../rates.ts";
import { SAMPLES_PER_GROUP, sirdOutbreaks } from "./outbreaks.ts";

const count = z.int().min(0).max(MOST_SAMPLES);

/** Enough for a standard error that is itself good to 5%, which is 1 / √(2 · 200). */
const BATCHES = 200;
/**
 * A task visits about this many nodes and edges, counted once for each group of samples: a few tenths of a
 * second.
 */
const TASK_WORK = 8e6;
/** Keeps a task's result, 8 bytes a sample, within one NATS message. */
const MOST_GROUPS = 512;

/** One batch of samples. */
export const outbreaksTask = defineTask({
  name: "simulateSird",
  version: 1,
  input: z.strictObject({ plan: planSchema, seed: z.number(), firstGroup: count, runs: count }),
  output: z.strictObject({ deaths: floatsSchema, minorCount: count }),
  run: (problem, { plan, ...outbreaks }) => sirdOutbreaks(problem, plan, outbreaks),
});

export const sirdSimulation: Simulation = {
  settings: ["runs"],
  task: outbreaksTask,

  async sample(context, problem, plan, { seed, runs }, onDone) {
    const { nodeCount, edgeCount } = problem.graph;
    const groups = Math.min(MOST_GROUPS, Math.ceil(TASK_WORK / (nodeCount + edgeCount)));
    const perTask = groups * SAMPLES_PER_GROUP;
    const deaths = new Float64Array(runs);
    let minorCount = 0;
    await Promise.all(
      Array.from({ length: Math.ceil(runs / perTask) }, async (_, task) => {
        const first = task * perTask;
        const input = { plan, seed, firstGroup: task * groups, runs: Math.min(perTask, runs - first) };
        const part = await context.run(outbreaksTask, problem, input);
        deaths.set(part.deaths, first);
        minorCount += part.minorCount;
        onDone(input.runs / runs);
      }),
    );
    const batches = batchMeans(deaths, Math.min(BATCHES, runs)).map((people) => people / nodeCount);
    return { batches, earlyExtinction: minorCount / runs };
  },

  support(problem, plan, { runs }) {
    const { nodeCount } = problem.graph;
    const { ifr } = ratesOf(problem);
    const exposed = susceptibilityUnder(problem, plan);
    const ifAllFallIll = ifr.reduce((sum, ratio, node) => sum + (exposed[node] > 0 ? ratio : 0), 0);
    const least = deathsFromDoses(problem, plan) / nodeCount;
    return { least, most: least + ifAllFallIll / nodeCount, count: runs };
  },
};
