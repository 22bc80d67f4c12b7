// One annealing of the search for an epidemic plan: anneal, polish, and with a target, fit the plan's size to it.

import { z } from "zod";
import { randomStream } from "../../../numeric/random.ts";
import { defineTask } from "../../../problem/define-task.ts";
import { planSchema, type Solution, solutionSchema } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";
import { anneal, recipeSchema } from "./anneal.ts";
import { fitToTarget } from "./fit-to-target.ts";
import { meanFieldOf } from "./mean-field.ts";
import { polish } from "./polish.ts";
import { exactSolvesWithin } from "./work.ts";

const searchInputSchema = z.strictObject({
  plan: planSchema,
  /** The number of items to anneal at, no more than the plan's. */
  size: z.int().min(0),
  until: z.number().optional(),
  sweeps: z.int().min(1),
  recipe: recipeSchema,
  stream: z.string(),
});
type SearchInput = z.infer<typeof searchInputSchema>;

/** An annealing's final swaps get this much work (see work.ts) for each of its sweeps. Empirical. */
const POLISH_WORK_PER_SWEEP = 300;

/** Null when no plan was found that meets `until` with as few items as the start. */
export function searchEpidemicPlan(problem: Problem, input: SearchInput): Solution | null {
  const { plan, size, until, sweeps, recipe, stream } = input;
  if (size > plan.length) throw new Error(`Cannot anneal ${plan.length} items at a size of ${size}.`);
  const field = meanFieldOf(problem);
  const smoothing = { outside: recipe.outside, evenness: 0 };
  const annealed = anneal(field, input, randomStream("epidemic", stream));
  const solves = exactSolvesWithin(problem, POLISH_WORK_PER_SWEEP * sweeps);
  const polished = polish(field, annealed, smoothing, solves);
  if (until === undefined) return polished;
  return fitToTarget(field, polished, smoothing, { until, mostItems: plan.length });
}

export const searchTask = defineTask({
  name: "epidemicSearch",
  version: 1,
  input: searchInputSchema,
  output: solutionSchema.nullable(),
  run: searchEpidemicPlan,
});
