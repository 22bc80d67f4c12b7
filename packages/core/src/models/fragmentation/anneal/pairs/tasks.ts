import { z } from "zod";
import { defineTask } from "../../../../problem/define-task.ts";
import { planSchema, solutionSchema } from "../../../../problem/plan.ts";
import { annealPairs, pairsInputSchema, positionSchema } from "./anneal.ts";
import { crossover } from "./crossover.ts";
import { betterOf, pairsGoalSchema } from "./goal.ts";

/** A stretch of one annealing. */
export const annealPairsTask = defineTask({
  name: "annealPairs",
  version: 1,
  input: pairsInputSchema,
  output: positionSchema,
  run: annealPairs,
});

/** The best plan, crossed with each of the donors in turn. */
export const crossoverTask = defineTask({
  name: "crossover",
  version: 1,
  input: z.strictObject({ best: solutionSchema, donors: z.array(planSchema), goal: pairsGoalSchema }),
  output: solutionSchema,
  run: (problem, { best, donors, goal }) =>
    donors.reduce(
      (base, donor) => betterOf(problem, goal, base, crossover(problem, goal, base.plan, donor)) ?? base,
      best,
    ),
});
