import { z } from "zod";
import { costOf } from "../../../../problem/budget.ts";
import type { Plan, Solution } from "../../../../problem/plan.ts";
import type { Problem } from "../../../../problem/problem.ts";
import { allPairs, connectedPairs } from "../../connected-pairs.ts";
import { planComparator } from "../compare-plans.ts";

/** The fewest pairs within a budget, or the lowest cost that leaves at most so many pairs. */
export const pairsGoalSchema = z.union([
  z.strictObject({ budget: z.number().nonnegative(), mostPairs: z.undefined().optional() }),
  z.strictObject({ mostPairs: z.number().nonnegative(), budget: z.undefined().optional() }),
]);
export type PairsGoal = z.infer<typeof pairsGoalSchema>;

/** The plan in place of the best so far, if it meets the goal and is no worse. */
export function betterOf(
  problem: Problem,
  goal: PairsGoal,
  best: Solution | undefined,
  plan: Plan | undefined,
): Solution | undefined {
  if (!plan || (goal.budget !== undefined && costOf(problem, plan) > goal.budget)) return best;
  const pairs = connectedPairs(problem, plan);
  if (goal.mostPairs !== undefined && pairs > goal.mostPairs) return best;
  const solution = { plan, objective: pairs / allPairs(problem.graph.nodeCount) };
  return best && planComparator(problem, goal.budget)(best, solution) < 0 ? best : solution;
}
