import { connectedComponents } from "../../network/components.ts";
import type { Plan } from "../../problem/plan.ts";
import type { Problem } from "../../problem/problem.ts";
import { remainderOf } from "../../problem/remainder.ts";

export function pairsAmong(nodeCount: number): number {
  return (nodeCount * (nodeCount - 1)) / 2;
}

/** What the objective is a share of. A network of one node has no pair, and an objective of 0. */
export function allPairs(nodeCount: number): number {
  return Math.max(1, pairsAmong(nodeCount));
}

/** The number of pairs of nodes that a path still joins under the plan. */
export function connectedPairs(problem: Problem, plan: Plan): number {
  const { sizes } = connectedComponents(remainderOf(problem, plan));
  return sizes.reduce((sum, size) => sum + pairsAmong(size), 0);
}
