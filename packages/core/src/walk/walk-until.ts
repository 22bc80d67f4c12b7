import { initialWeights } from "../ansatz/weights.ts";
import { nextLowerBudget, roundedCost, spendable } from "../problem/budget.ts";
import { confirmedSolution } from "../problem/objective.ts";
import { inOrderOf, type Solution } from "../problem/plan.ts";
import type { SharedProblem } from "../problem/problem.ts";
import { searchSizes, shortestPrefix } from "../problem/smallest-plan.ts";
import type { RunContext } from "../run/run-context.ts";
import { rankTask, weightsOrderTask } from "./tasks.ts";
import { walk } from "./walk.ts";
import type { WalkResult, WalkSettings } from "./walk-result.ts";

/** The fewest of the weights' top items within the budget that reach `until`, or else the best number seen. */
export async function trimToTarget(
  context: RunContext,
  problem: SharedProblem,
  weights: number[],
  until: number,
  mostCost: number,
): Promise<Solution> {
  if (problem.costs) {
    const { plan } = await context.run(rankTask, problem, { weights, budget: mostCost });
    const order = inOrderOf(problem, plan, await context.run(weightsOrderTask, problem, { weights }));
    const solutionOfSize = (size: number) => confirmedSolution(context, problem, order.slice(0, size).sort());
    return shortestPrefix(problem, solutionOfSize, until, order.length);
  }
  const solutionOfSize = async (budget: number): Promise<Solution> => {
    const { plan, objective } = await context.run(rankTask, problem, { weights, budget });
    return confirmedSolution(context, problem, plan, objective);
  };
  return shortestPrefix(problem, solutionOfSize, until, mostCost);
}

/**
 * Walks with one item fewer than the best plan so far, and trims the result, until a walk falls short.
 * If no plan reaches the target, the result is the one that comes closest.
 */
export async function walkUntil(
  context: RunContext,
  problem: SharedProblem,
  until: number,
  settings: WalkSettings,
): Promise<WalkResult> {
  const canHarm = problem.model.objective.harmOfPlan?.(problem) !== undefined;
  const walkAndTrim = async (budget: number): Promise<WalkResult> => {
    const walked = await walk(context, problem, budget, settings);
    const { objective } = await confirmedSolution(context, problem, walked.plan, walked.objective);
    // Where doses can do harm, a plan that misses the target may meet it without its last items.
    if (objective > until && !canHarm) return { ...walked, objective };
    return { ...walked, ...(await trimToTarget(context, problem, walked.weights, until, budget)) };
  };

  const weights = initialWeights(problem, settings.layers);
  const everything = spendable(problem, Infinity);
  const start = await trimToTarget(context, problem, weights, until, everything);
  let best: WalkResult = { ...start, weights, histories: [] };
  const ofSize = (size: number) =>
    walkAndTrim(roundedCost((size * everything) / Math.max(1, problem.allowedCount)));
  if (canHarm) best = await searchSizes(problem, ofSize, best, until);
  while (best.objective <= until) {
    context.offer(best);
    const budget = nextLowerBudget(problem, best.plan);
    if (budget === undefined) break;
    const smaller = await walkAndTrim(budget);
    if (smaller.objective > until) break;
    best = smaller;
  }
  return best;
}
