// A cell whose plan is a priority list.
import { baselineRanking } from "../baselines/baseline-ranking.ts";
import { costOf, spendable } from "../problem/budget.ts";
import { curveOf } from "../problem/curve.ts";
import { inOrderOf } from "../problem/plan.ts";
import type { SharedProblem } from "../problem/problem.ts";
import type { RunContext } from "../run/run-context.ts";
import { walkUnderRefinement } from "../walk/short-walk.ts";
import { weightsOrderTask } from "../walk/tasks.ts";
import type { Cell, CellResult } from "./cell.ts";
import { listFor } from "./compare-order.ts";
import { greedyOrder } from "./greedy-order.ts";

/** `solvePlain` gives the same cell's plan as a set, which is put in order unless the model searches for one. */
export async function solveOrder(
  context: RunContext,
  problem: SharedProblem,
  cell: Cell,
  solvePlain: () => Promise<CellResult>,
): Promise<CellResult> {
  const { ordering } = problem.model.search;
  if (cell.method !== "refined" || !ordering) {
    const result = await solvePlain();
    const order = await orderOfPlan(context, problem, cell, result);
    return { ...result, order, curve: await curveOf(context, problem, order) };
  }

  const all = await ordering.search(context, problem, cell.goal, cell);
  const order = (await listFor(context, problem, all, cell.goal)) ?? all;
  const curve = await curveOf(context, problem, order);
  const budget = "budget" in cell.goal ? spendable(problem, cell.goal.budget) : costOf(problem, order);
  const walk = await walkUnderRefinement(context, problem, budget, cell, false);
  return { plan: order.slice().sort(), objective: curve[order.length], walk, order, curve };
}

async function orderOfPlan(
  context: RunContext,
  problem: SharedProblem,
  { method, seed }: Cell,
  { plan, walk }: CellResult,
): Promise<Int32Array> {
  if (method === "refined") return greedyOrder(context, problem, plan);
  const ranking = walk
    ? await context.run(weightsOrderTask, problem, { weights: walk.weights })
    : (await baselineRanking(context, problem, method, seed)).order;
  return inOrderOf(problem, plan, ranking);
}
