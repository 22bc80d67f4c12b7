// How much annealing the search for pairs gets, and how it is split. The constants are empirical.
import { pow } from "../../../numeric/portable-math.ts";
import type { Problem } from "../../../problem/problem.ts";
import { roundCost, sizeOf, spreadEffort } from "../anneal/effort.ts";
import type { Generation } from "../evolution.ts";

/** "seed" starts afresh and "explore" tries every strategy. From the best plans, "deepen" and "polish". */
type Kind = "seed" | "explore" | "deepen" | "polish";

/** Each kind with its share of the rounds. Short annealings find where to split, and long ones settle the details. */
const SCHEDULE: readonly (readonly [Kind, number])[] = [
  ["seed", 2],
  ["seed", 2],
  ["explore", 2],
  ["explore", 2],
  ["explore", 2],
  ["explore", 3],
  ["explore", 3],
  ["explore", 4],
  ["deepen", 8],
  ["deepen", 8],
  ["polish", 3],
];
const USUAL_CHILDREN = 4;
/** A network of this size, about two thousand nodes, gets this many rounds. */
const USUAL_SIZE = 20_000;
const USUAL_ROUNDS = 50_000;
/** Larger networks get fewer rounds, so that the time grows with the 0.4th power of the size. */
const SIZE_EXPONENT = -0.6;

export function generationsOf(problem: Problem, effort: number): Generation<Kind>[] {
  const { nodeCount } = problem.graph;
  const affordable = (USUAL_ROUNDS * pow(sizeOf(problem) / USUAL_SIZE, SIZE_EXPONENT)) / roundCost(problem);
  // Small networks are solved long before they have had all the rounds that they could afford.
  const useful = 2000 + nodeCount * nodeCount;
  const { children, length } = spreadEffort(USUAL_CHILDREN, effort);
  const shares = SCHEDULE.reduce((sum, [, share]) => sum + share, 0);
  const rounds = (length * Math.min(affordable, useful)) / USUAL_CHILDREN / shares;
  return SCHEDULE.map(([kind, share]) => ({ kind, children, rounds: Math.ceil(share * rounds) }));
}
