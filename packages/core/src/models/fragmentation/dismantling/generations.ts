// How much annealing a problem gets, and how it is split. Only the problem and the effort count, never the
// number of threads. The constants are empirical; docs/dismantling.md lists the splits that they give.
import { pow } from "../../../numeric/portable-math.ts";
import type { Problem } from "../../../problem/problem.ts";
import { roundCost, sizeOf, spreadEffort } from "../anneal/effort.ts";
import type { Generation } from "../evolution.ts";

/** "explore" tries every strategy. From the best plans, "deepen" anneals long, "melt" long and hot, and "polish" cool. */
type Kind = "explore" | "deepen" | "melt" | "polish";

/** A network of this size, about a thousand nodes, gets this many rounds. */
const USUAL_SIZE = 20_000;
const USUAL_ROUNDS = 20_000;
/** Larger networks get fewer rounds, so that the time grows with the 0.6th power of the size. */
const SIZE_EXPONENT = -0.4;
/** The share of the generations that come before the deepening one. */
const DEEPEN_AT = 0.7;

/** From this size on, about 200,000 nodes, a network can afford only a few thousand rounds. */
const LARGE_SIZE = 2e6;
/** The rounds of each of two children, as shares of what the network can afford. */
const FEW_GENERATIONS = [
  ["explore", 0.015],
  ["melt", 0.25],
  ["polish", 0.015],
] as const;

/**
 * Under a fixed cap, the many parts of a large network settle side by side, so children differ little by luck and
 * choosing among short ones gains nothing. One long annealing does as well in less time.
 */
export function takesFewGenerations(problem: Problem, hasBudget: boolean): boolean {
  return !hasBudget && problem.target === "nodes" && sizeOf(problem) >= LARGE_SIZE;
}

export function generationsOf(problem: Problem, hasBudget: boolean, effort: number): Generation<Kind>[] {
  const affordable = (USUAL_ROUNDS * pow(sizeOf(problem) / USUAL_SIZE, SIZE_EXPONENT)) / roundCost(problem);
  if (takesFewGenerations(problem, hasBudget)) {
    const { children, length } = spreadEffort(2, effort);
    return FEW_GENERATIONS.map(([kind, share]) => ({
      kind,
      children,
      rounds: Math.ceil(share * length * affordable),
    }));
  }

  // Small networks are solved long before they have had all the rounds that they could afford.
  const useful = 1000 + 40 * problem.graph.nodeCount;
  const total = Math.min(1, effort) * Math.min(affordable, useful);

  // Up to the usual effort, the number of generations and the children in each both grow with the square root of the rounds.
  const usualChildren = 2 * Math.max(1, Math.round(Math.sqrt(total) / 36));
  const { children, length: stretch } = spreadEffort(usualChildren, Math.max(1, effort));
  const length = Math.max(4, Math.round(Math.sqrt(total) / 8));

  // The deepening generation takes as many rounds as `depth` others.
  const deepAt = Math.floor(DEEPEN_AT * length);
  const depth = Math.max(8, length / 2);
  const rounds = (stretch * total) / usualChildren / (length - 1 + depth);
  return Array.from({ length }, (_, at) =>
    at === deepAt
      ? { kind: "deepen", children, rounds: Math.ceil(depth * rounds) }
      : { kind: at === length - 1 ? "polish" : "explore", children, rounds: Math.ceil(rounds) },
  );
}
