// Searches over the size of a plan, for the smallest that reaches a target.
import { refusal } from "../wording.ts";
import type { Solution } from "./plan.ts";
import type { Problem } from "./problem.ts";
import { unitOf } from "./unit.ts";

type OfSize<T> = (size: number) => Promise<T>;

/** Sizes that double up to `most`. The first is large enough to leave at most seven. */
function doublingSizes(most: number): number[] {
  const sizes: number[] = [];
  for (let size = Math.ceil(most / 64); size < most; size *= 2) sizes.push(size);
  return most > 0 ? [...sizes, most] : [];
}

/**
 * The shortest start of a ranking whose objective is at most `until`, or else the best one seen.
 *
 * This is bisection, made safe for doses that can do harm. Apart from that harm, the objective only falls as a
 * plan grows. So no size between two others beats the larger one's objective, less the harm added in between.
 */
export async function shortestPrefix(
  problem: Problem,
  solutionOfSize: OfSize<Solution>,
  until: number,
  mostItems: number,
): Promise<Solution> {
  const harmOf = problem.model.objective.harmOfPlan?.(problem) ?? (() => 0);
  let shorter = await solutionOfSize(0);
  let best = shorter;
  const solve = async (size: number): Promise<Solution> => {
    const solution = await solutionOfSize(size);
    if (solution.objective < best.objective) best = solution;
    return solution;
  };

  /** The shortest that reaches the target, of those after `low` up to `high`. */
  const searchBetween = async (low: Solution, high: Solution): Promise<Solution | undefined> => {
    if (high.plan.length - low.plan.length === 1) return high.objective <= until ? high : undefined;
    if (high.objective - (harmOf(high.plan) - harmOf(low.plan)) > until) return undefined;
    const middle = await solve((low.plan.length + high.plan.length) >> 1);
    return (await searchBetween(low, middle)) ?? searchBetween(middle, high);
  };

  if (shorter.objective <= until) return shorter;
  for (const size of doublingSizes(mostItems)) {
    const longer = await solve(size);
    const found = await searchBetween(shorter, longer);
    if (found) return found;
    shorter = longer;
  }
  return best;
}

/** With no more items than this, every size is tried. */
const FEW_ITEMS = 16;

/**
 * Where doses can do harm, the objective is lowest at some size in between, and may dip more than once. So this
 * tries sizes of every magnitude, and then moves on from the best by pattern search (Hooke and Jeeves 1961). It
 * stops at the first plan that reaches `until`.
 */
export async function searchSizes<T extends Solution>(
  { allowedCount }: Problem,
  solutionOfSize: OfSize<T>,
  start: T,
  until: number,
): Promise<T> {
  let best = start;
  const tried = new Set([0]);
  const improvesWith = async (sizes: number[]): Promise<boolean> => {
    const before = best;
    for (const size of sizes) {
      if (best.objective <= until || size < 0 || size > allowedCount || tried.has(size)) continue;
      tried.add(size);
      const solution = await solutionOfSize(size);
      if (solution.objective < best.objective) best = solution;
    }
    return best !== before;
  };

  await improvesWith(
    allowedCount <= FEW_ITEMS ? [...Array(allowedCount + 1).keys()] : doublingSizes(allowedCount),
  );
  for (let step = Math.ceil((best.plan.length + 1) / 2); best.objective > until; ) {
    const size = best.plan.length;
    if (await improvesWith([size - step, size + step])) continue;
    if (step <= Math.max(1, size / 16)) break;
    step = Math.ceil(step / 2);
  }
  return best;
}

export function requireReached<T extends Solution>(problem: Problem, best: T, until: number): T {
  if (best.objective <= until) return best;
  const { name, whole } = unitOf(problem.model, problem.graph.nodeCount);
  const people = (share: number) => Number((share * whole).toPrecision(4));
  throw refusal`[target-out-of-reach] No plan was found that brings the objective down to ${people(until)}
    ${{ name }}. The best reaches ${people(best.objective)}, with ${best.plan.length} ${{ target: problem.target }}.`;
}
