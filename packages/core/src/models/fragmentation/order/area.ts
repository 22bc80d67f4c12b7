// The area under an order's curve, as the search counts it: in nodes or pairs, times cost.
import { z } from "zod";
import type { Problem } from "../../../problem/problem.ts";
import { Regrowth } from "../regrowth.ts";

const MEASURES = ["largest", "pairs"] as const;
export type Measure = (typeof MEASURES)[number];

/** The list ends when the budget is spent, or when the measure is at most `until`. */
export const orderGoalSchema = z.strictObject({
  measure: z.enum(MEASURES),
  budget: z.number().nonnegative(),
  until: z.number().nonnegative(),
});
export type OrderGoal = z.infer<typeof orderGoalSchema>;

/** The measure after each number of items, from none to all. */
export function measuresAlong(problem: Problem, order: Int32Array, measure: Measure): Float64Array {
  const regrowth = new Regrowth(problem, order);
  const values = new Float64Array(order.length + 1);
  values[order.length] = regrowth[measure];
  for (let at = order.length - 1; at >= 0; at--) {
    regrowth.restore(order[at]);
    values[at] = regrowth[measure];
  }
  return values;
}

export interface Profile {
  /** The number of items that count, with the one that the budget does not reach. */
  readonly end: number;
  readonly area: number;
  /** The measure, the cost and the area after each number of items. */
  readonly values: Float64Array;
  readonly spent: Float64Array;
  readonly areas: Float64Array;
}

/** What is left of a budget counts at the last value. kernels/sift.ts has the same rule. */
export function profileOf(
  problem: Problem,
  order: Int32Array,
  { measure, budget, until }: OrderGoal,
): Profile {
  const values = measuresAlong(problem, order, measure);
  const spent = new Float64Array(order.length + 1);
  const areas = new Float64Array(order.length + 1);
  let end = 0;
  for (; end < order.length && values[end] > until && spent[end] <= budget; end++) {
    const cost = problem.costs?.[order[end]] ?? 1;
    spent[end + 1] = spent[end] + cost;
    areas[end + 1] =
      areas[end] + (spent[end + 1] <= budget ? cost * values[end + 1] : (budget - spent[end]) * values[end]);
  }
  return { end, area: areas[end], values, spent, areas };
}
