import { z } from "zod";
import { objectiveOf } from "../../models/objective.ts";
import { remainderOf } from "../../models/remainder.ts";
import { exp, pow } from "../../numeric/portable-math.ts";
import { randomStream } from "../../numeric/random.ts";
import { EMPTY_PLAN, type Plan, planSchema, solutionSchema } from "../../problem/plan.ts";
import type { Problem } from "../../problem/problem.ts";
import { perProblem } from "../../tasks/per-problem.ts";
import { Dice } from "./dice.ts";
import { fillPlan } from "./fill-plan.ts";
import { Partition } from "./partition.ts";
import type { SearchState } from "./search-state.ts";
import { Separator } from "./separator.ts";

const count = z.int().nonnegative();
const positive = z.number().positive();

const recipeSchema = z.strictObject({
  rounds: z.int().positive(),
  heat: positive,
  softness: positive,
  surplus: z.number().nonnegative(),
  steerFrom: z.number(),
});
export type Recipe = z.infer<typeof recipeSchema>;

export const annealInputSchema = z.strictObject({
  plan: planSchema,
  cap: z.number().nonnegative(),
  budget: count.optional(),
  recipe: recipeSchema,
  from: count,
  to: count,
  stream: z.string(),
});
export type AnnealInput = z.infer<typeof annealInputSchema>;

export const annealOutputSchema = z.strictObject({
  plan: planSchema,
  cap: z.number(),
  best: solutionSchema.optional(),
});
export type AnnealOutput = z.infer<typeof annealOutputSchema>;

const networkOf = perProblem((problem) => remainderOf(problem, EMPTY_PLAN));

export function anneal(problem: Problem, input: AnnealInput): AnnealOutput {
  const { budget, recipe, from, to } = input;
  const { nodeCount } = problem.graph;
  const dice = new Dice(randomStream("dismantle", input.stream, from));
  const state: SearchState =
    problem.target === "nodes"
      ? new Separator(networkOf(problem), problem.allowed, input.plan, dice)
      : new Partition(problem, networkOf(problem), input.plan, dice);
  let { cap } = input;
  let largest = 0;
  let best: Plan | undefined;
  let record = Number.POSITIVE_INFINITY;
  const survey = () => {
    largest = state.survey();
    const [fits, score] =
      budget === undefined ? [largest <= cap, state.count] : [state.count <= budget, largest];
    if (!fits || score >= record) return fits;
    record = score;
    best = state.plan();
    return fits;
  };
  let fits = survey();
  for (let round = from; round < to; round++) {
    const time = (round + 1) / recipe.rounds;
    const warmth = Math.max(0, 1 - time / 0.85);
    const price = (state.count + 1) / (nodeCount - largest + 1);
    const soft = price / (2 * recipe.softness * Math.max(1, cap));
    const hardness = Math.min(1, Math.max(0, (time - 0.5) / 0.47));
    const stiffness = soft * pow((3 * Math.max(1, price)) / soft, hardness * hardness);
    if (budget !== undefined && time >= recipe.steerFrom) {
      const wanted = budget * (1 + recipe.surplus * warmth) + 0.5;
      const leverage = Math.min(1, (nodeCount - largest + 1) / (largest + 1));
      const push = (state.count / wanted - 1) * leverage * (warmth > 0 ? 0.2 : 0.06);
      cap = Math.min(nodeCount, cap * exp(Math.max(-0.05, Math.min(0.05, push))));
    }
    state.move({
      temperature: 0.12 + (recipe.heat - 0.12) * warmth,
      cap: cap * (1 - (recipe.softness * soft) / stiffness),
      stiffness,
    });
    fits = survey();
  }
  for (let step = 1; to === recipe.rounds && !fits; step *= 1.5) {
    if (budget !== undefined) cap += step;
    state.move({ temperature: 0, cap, stiffness: 3 * step });
    fits = survey();
  }
  const result = { plan: state.plan(), cap };
  if (!best) return result;
  const plan = fillPlan(problem, best, budget ?? record);
  return { ...result, best: { plan, objective: objectiveOf(problem, plan) } };
}
