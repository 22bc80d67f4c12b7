// A plan's objective, and what each of its items does for it.

import { z } from "zod";
import { floatsSchema } from "../numeric/array-schemas.ts";
import type { RunContext } from "../run/run-context.ts";
import { defineTask } from "./define-task.ts";
import { type Allocation, type Plan, planSchema, type Solution, setOf } from "./plan.ts";
import type { Problem, SharedProblem } from "./problem.ts";

/** As a share of all nodes. */
export function objectiveOf(problem: Problem, plan: Plan): number {
  return problem.model.objective.of(problem, plan);
}

/** In plan order, the rise in the objective if that item alone were left out. It takes a solve for each. */
export function leaveOneOutEffects(problem: Problem, plan: Plan): Float64Array {
  const objective = objectiveOf(problem, plan);
  const without = (item: number) => plan.filter((other) => other !== item);
  return Float64Array.from(plan, (item) => objectiveOf(problem, without(item)) - objective);
}

export const evaluateTask = defineTask({
  name: "evaluate",
  version: 1,
  input: z.strictObject({ plan: planSchema }),
  output: z.number(),
  run: (problem, { plan }) => objectiveOf(problem, plan),
});

export const effectsTask = defineTask({
  name: "effects",
  version: 1,
  input: z.strictObject({ plan: planSchema }),
  output: floatsSchema,
  run: (problem, { plan }) => (problem.model.objective.effects ?? leaveOneOutEffects)(problem, plan),
});

/** Two estimates with equal errors differ by this many standard errors in 2% of cases. */
const SAFE_ERRORS = 3;

/**
 * The plan with an objective that can be held to a target. Where the objective is sampled, that is an upper bound
 * from the validation samples, which a fresh estimate will seldom exceed. Otherwise `known` spares a solve.
 * `scored` is a rule that the plan was drawn by.
 */
export async function confirmedSolution(
  context: RunContext,
  problem: SharedProblem,
  plan: Plan,
  known?: number,
  scored: Allocation = setOf(plan),
): Promise<Solution> {
  const { validate } = problem.model.objective;
  if (!validate) return { plan, objective: known ?? (await context.run(evaluateTask, problem, { plan })) };
  const [{ mean, standardError }] = await validate(context, problem, [scored]);
  return { plan, objective: mean + SAFE_ERRORS * standardError };
}

export const infectionChancesTask = defineTask({
  name: "infectionChances",
  version: 2,
  input: z.strictObject({ plan: planSchema }),
  output: floatsSchema.nullable(),
  run: (problem, { plan }) => problem.model.objective.infectionChances?.(problem, plan) ?? null,
});
