// Sets a priority list beside those of the baselines.
import { baselineRanking } from "../baselines/baseline-ranking.ts";
import { affordableItems } from "../problem/budget.ts";
import { type CurveSummary, roughCurveOf, summariseCurve } from "../problem/curve.ts";
import type { Goal } from "../problem/goal.ts";
import { confirmedSolution } from "../problem/objective.ts";
import type { SharedProblem } from "../problem/problem.ts";
import { shortestPrefix } from "../problem/smallest-plan.ts";
import type { RunContext } from "../run/run-context.ts";

/** The baselines that are quick on any network. */
const RIVALS = {
  nodes: ["degree", "adaptive-degree", "collective-influence", "corehd"],
  edges: ["degree", "eigenvector"],
};

/** Each baseline's curve as far as the goal, the smallest area first. One that misses the target is left out. */
export async function baselineCurves(
  context: RunContext,
  problem: SharedProblem,
  goal: Goal,
): Promise<(CurveSummary & { method: string })[]> {
  const methods = problem.model.rankings?.rivals(problem) ?? RIVALS[problem.target];
  const curves = methods.map(async (method) => {
    const list = await listFor(
      context,
      problem,
      (await baselineRanking(context, problem, method, 0)).order,
      goal,
    );
    return list
      ? [{ method, ...summariseCurve(problem, list, await roughCurveOf(context, problem, list)) }]
      : [];
  });
  return (await Promise.all(curves)).flat().sort((a, b) => a.area - b.area);
}

/** The part of an order that the goal takes. Undefined if none of its beginnings reaches the target. */
export async function listFor(
  context: RunContext,
  problem: SharedProblem,
  order: Int32Array,
  goal: Goal,
): Promise<Int32Array | undefined> {
  if ("budget" in goal) return affordableItems(problem, order, goal.budget);
  const solutionOfSize = (size: number) => confirmedSolution(context, problem, order.slice(0, size).sort());
  const { plan, objective } = await shortestPrefix(problem, solutionOfSize, goal.until, order.length);
  return objective <= goal.until ? order.slice(0, plan.length) : undefined;
}
