// The curve of a priority list: the objective after each of its items, and the area under that.
import { z } from "zod";
import { floatsSchema, intsSchema } from "../numeric/array-schemas.ts";
import type { RunContext } from "../run/run-context.ts";
import { costsOf, roundedCost } from "./budget.ts";
import { defineTask, rememberTask } from "./define-task.ts";
import { objectiveOf } from "./objective.ts";
import type { Problem, SharedProblem } from "./problem.ts";

/** Solves in one task, where each beginning takes its own. It affects speed alone. */
const SOLVES_PER_TASK = 16;
/** More points than a figure can show. */
const MOST_POINTS = 200;

/** The objective after each of these numbers of the order's items. */
export const curveTask = defineTask({
  name: "curve",
  version: 1,
  input: z.strictObject({ order: intsSchema, sizes: intsSchema }),
  output: floatsSchema,
  run(problem, { order, sizes }) {
    const whole = problem.model.search.ordering?.curve(problem, order);
    return Float64Array.from(
      sizes,
      (size) => whole?.[size] ?? objectiveOf(problem, order.slice(0, size).sort()),
    );
  },
});

/** The objective after each number of items, from none to all. */
export function curveOf(
  context: RunContext,
  problem: SharedProblem,
  order: Int32Array,
): Promise<Float64Array> {
  return valuesAt(context, problem, order, evenSizes(order.length, order.length));
}

/** The same for comparisons. Where each point takes a solve, a long list gets few, joined by straight lines. */
export async function roughCurveOf(
  context: RunContext,
  problem: SharedProblem,
  order: Int32Array,
): Promise<Float64Array> {
  if (problem.model.search.ordering) return curveOf(context, problem, order);
  const sizes = evenSizes(order.length, MOST_POINTS / 4);
  const values = await valuesAt(context, problem, order, sizes);
  const curve = new Float64Array(order.length + 1).fill(values[0]);
  for (let point = 1; point < sizes.length; point++) {
    const slope = (values[point] - values[point - 1]) / (sizes[point] - sizes[point - 1]);
    for (let size = sizes[point - 1] + 1; size <= sizes[point]; size++) {
      curve[size] = values[point] - slope * (sizes[point] - size);
    }
  }
  return curve;
}

async function valuesAt(context: RunContext, problem: SharedProblem, order: Int32Array, sizes: Int32Array) {
  if (problem.model.search.ordering) return context.run(curveTask, problem, { order, sizes });
  const parts = Array.from({ length: Math.ceil(sizes.length / SOLVES_PER_TASK) }, (_, part) => {
    const own = sizes.slice(part * SOLVES_PER_TASK, (part + 1) * SOLVES_PER_TASK);
    return rememberTask(context, curveTask, problem, { order: order.slice(0, own.at(-1)), sizes: own });
  });
  return Float64Array.from((await Promise.all(parts)).flatMap((values) => [...values]));
}

/** From 0 to `length` in at most so many steps. */
function evenSizes(length: number, mostSteps: number): Int32Array {
  const steps = Math.min(length, mostSteps);
  return new Int32Array(steps + 1).map((_, step) => (step === 0 ? 0 : Math.round((step * length) / steps)));
}

/** The sum, over the items, of the item's cost times the objective after it. */
export function areaOf(problem: Problem, order: Int32Array, curve: Float64Array): number {
  const costs = costsOf(problem);
  return order.reduce((sum, item, at) => sum + costs[item] * curve[at + 1], 0);
}

/** What has been spent after each number of items, from none to all. */
export function spendingAlong(problem: Problem, order: Int32Array): Float64Array {
  const costs = costsOf(problem);
  const spent = new Float64Array(order.length + 1);
  for (let at = 0; at < order.length; at++) spent[at + 1] = spent[at] + costs[order[at]];
  return spent.map(roundedCost);
}

export const curveSummarySchema = z.strictObject({
  area: z.number(),
  /** Enough points to draw it, each the cost so far and the objective. */
  points: z.array(z.tuple([z.number(), z.number()])),
});
export type CurveSummary = z.infer<typeof curveSummarySchema>;

export function summariseCurve(problem: Problem, order: Int32Array, curve: Float64Array): CurveSummary {
  const spent = spendingAlong(problem, order);
  const points = Array.from(evenSizes(order.length, MOST_POINTS), (size): [number, number] => [
    spent[size],
    curve[size],
  ]);
  return { area: areaOf(problem, order, curve), points };
}
