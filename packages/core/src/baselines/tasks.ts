import { z } from "zod";
import { floatsSchema, intsSchema } from "../numeric/array-schemas.ts";
import { defineTask } from "../problem/define-task.ts";
import { baselineOrder } from "./baseline-order.ts";
import { betweennessFrom } from "./betweenness.ts";
import { betweennessSources, sourceBatchesSchema, sourceBatchSchema } from "./betweenness-sources.ts";
import { NODE_BASELINES } from "./names.ts";
import { orderByValue, withoutNoise } from "./ordering.ts";

/** All allowed items in a baseline's order. */
export const baselineTask = defineTask({
  name: "baseline",
  version: 1,
  input: z.strictObject({ method: z.enum(NODE_BASELINES).exclude(["betweenness"]), seed: z.number() }),
  output: intsSchema,
  run: (problem, { method, seed }) => baselineOrder(problem, method, seed),
});

/** All allowed nodes, from the highest value of a column down. */
export const columnOrderTask = defineTask({
  name: "columnOrder",
  version: 1,
  input: z.strictObject({ column: z.string() }),
  output: intsSchema,
  run: (problem, { column }) => orderByValue(problem, problem.column(column)),
});

/** All allowed items, by one of the model's own baselines. */
export const modelOrderTask = defineTask({
  name: "modelOrder",
  version: 1,
  input: z.strictObject({ method: z.string() }),
  output: intsSchema,
  run(problem, { method }) {
    const scores = problem.model.rankings?.baselines[method]?.(problem);
    if (scores === undefined) throw new Error(`The ${problem.model.name} model has no baseline ${method}.`);
    return orderByValue(problem, scores.map(withoutNoise));
  },
});

/** The batches of sources that betweenness is summed over. */
export const sourcesTask = defineTask({
  name: "betweennessSources",
  version: 1,
  input: z.strictObject({}),
  output: sourceBatchesSchema,
  run: (problem) => betweennessSources(problem),
});

/** What one batch of sources adds to the betweenness of each item. */
export const centralityTask = defineTask({
  name: "centrality",
  version: 1,
  input: sourceBatchSchema,
  output: floatsSchema,
  run: betweennessFrom,
});

export const BASELINE_TASKS = [baselineTask, columnOrderTask, modelOrderTask, sourcesTask, centralityTask];
