// How the searches count their work, and how they spend more of it. The number of threads never counts.
import type { Problem } from "../../../problem/problem.ts";

/** A round on an edge plan goes through many levels, and does the work of several. Empirical. */
const EDGE_ROUND_COST = 5;
/** Nodes and links looked at in one task: a few seconds' worth. */
export const TASK_WORK = 3e8;
/** More children than this in one generation add little but copies of the same few strategies. */
const MOST_CHILDREN = 64;

/** The work of one round on a node plan. */
export const sizeOf = ({ graph }: Problem): number => 4 * graph.nodeCount + 2 * graph.edgeCount;
export const roundCost = ({ target }: Problem): number => (target === "edges" ? EDGE_ROUND_COST : 1);

export function roundsPerTask(problem: Problem): number {
  return Math.ceil(TASK_WORK / (sizeOf(problem) * roundCost(problem)));
}

/**
 * The children of a generation at this effort, and the factor on their length. Effort above 1 adds children first, so
 * that as many times more threads finish in the same time.
 */
export function spreadEffort(usualChildren: number, effort: number): { children: number; length: number } {
  const children = Math.max(usualChildren, Math.min(MOST_CHILDREN, Math.floor(usualChildren * effort)));
  return { children, length: (effort * usualChildren) / children };
}
