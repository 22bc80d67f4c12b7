// Simulated annealing of a dismantling plan under a cap on the size of components. With a fixed cap an annealing
// looks for the cheapest plan. With a budget it moves the cap as it goes, to the lowest that the budget
// allows. annealing-state.ts defines the energy.
import { z } from "zod";
import { randomStream } from "../../../../numeric/random.ts";
import { costOf } from "../../../../problem/budget.ts";
import { planSchema, type Solution, solutionSchema } from "../../../../problem/plan.ts";
import type { Problem } from "../../../../problem/problem.ts";
import { CAP_ONLY, SPENDING_ERROR, stretchSchema } from "../annealing-state.ts";
import { type Score, scoreComparator } from "../compare-plans.ts";
import { startAnnealing } from "../start-annealing.ts";
import { Xorshift } from "../xorshift.ts";
import { CoolingSchedule, coolingSettingsSchema } from "./cooling-schedule.ts";

/** All that an annealing carries from one task to the next. */
const positionSchema = z.strictObject({ plan: planSchema, cap: z.number().nonnegative() });

export const annealInputSchema = positionSchema.extend({
  budget: z.number().nonnegative().optional(),
  /** Where items have costs: the cost that counts as 1 in the energy. */
  unit: z.number().positive().optional(),
  recipe: coolingSettingsSchema,
  ...stretchSchema.shape,
});
type AnnealInput = z.infer<typeof annealInputSchema>;

export const annealOutputSchema = positionSchema.extend({
  /** The best plan seen that keeps to the budget (it may leave some over), or without one to the cap. */
  best: solutionSchema.optional(),
});
type AnnealOutput = z.infer<typeof annealOutputSchema>;

/** The forcing step grows by half in each round, and 1.5⁶⁴ is beyond the size of any network. */
const LAST_RESORT_ROUNDS = 64;

/** Makes the rounds `from` to `to` of one annealing. */
export function anneal(problem: Problem, input: AnnealInput): AnnealOutput {
  const { budget, unit = 1, recipe, from, to } = input;
  const { nodeCount } = problem.graph;
  const random = new Xorshift(randomStream("dismantle", input.stream, from));
  const state = startAnnealing(problem, input.plan, random, unit);
  const schedule = new CoolingSchedule(recipe, nodeCount, budget && budget / unit, input.cap);
  const compare = scoreComparator(budget);
  let best: Solution | undefined;
  let bestScore: Score | undefined;
  let largest = 0;

  const meetsGoal = () =>
    budget === undefined ? largest <= input.cap : state.spent <= budget / unit + SPENDING_ERROR;
  const measureAndKeepBest = () => {
    largest = state.findComponents();
    const score = { cost: state.spent, objective: largest / nodeCount };
    if (!meetsGoal() || (bestScore && compare(score, bestScore) >= 0)) return;
    const plan = state.plan();
    if (budget !== undefined && costOf(problem, plan) > budget) return;
    best = { plan, objective: score.objective };
    bestScore = score;
  };

  measureAndKeepBest();
  for (let round = from; round < to; round++) {
    state.move(schedule.parametersAt(round, state.spent, largest));
    measureAndKeepBest();
  }

  // If the annealing ends short of its goal, force it there at temperature 0: an ever stiffer penalty enforces a
  // fixed cap, and an ever higher cap frees items until the plan fits the budget.
  for (let round = 0, step = 1; to === recipe.rounds && round < LAST_RESORT_ROUNDS && !meetsGoal(); round++) {
    const cap = budget === undefined ? input.cap : Math.max(schedule.cap, largest) + step - 1;
    state.move({ ...CAP_ONLY, temperature: 0, cap, stiffness: 4 * step });
    measureAndKeepBest();
    step *= 1.5;
  }
  return { plan: state.plan(), cap: schedule.cap, ...(best && { best }) };
}
