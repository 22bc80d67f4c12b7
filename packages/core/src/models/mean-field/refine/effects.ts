import { leaveOneOutEffects } from "../../../problem/objective.ts";
import type { Plan } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";
import { meanFieldOf } from "./mean-field.ts";
import { exactSolvesWithin } from "./work.ts";

// Both limits only trade time for accuracy.
/** Effects are exact if a solve for each item fits in this much work (see work.ts). */
const EXACT_WORK = 1.2e7;
/** The estimates of all items together follow this many edges, and ten more for each edge of the network. */
const LEAST_VISITS = 5e6;
/** As little smoothing as any annealing ends with. */
const SMOOTHING = { outside: 3e-5, evenness: 0 };

/**
 * In plan order, how much the objective would rise if that item alone were left out. Exact when a solve
 * for each item is affordable, and estimated otherwise.
 */
export function epidemicEffects(problem: Problem, plan: Plan): Float64Array {
  if (plan.length > exactSolvesWithin(problem, EXACT_WORK)) return estimateEffects(problem, plan);
  return leaveOneOutEffects(problem, plan);
}

export function estimateEffects(problem: Problem, plan: Plan): Float64Array {
  const field = meanFieldOf(problem);
  field.load(plan, SMOOTHING);
  field.settle(50);
  const visits = Math.ceil((LEAST_VISITS + 10 * problem.graph.edgeCount) / plan.length);
  return Float64Array.from(plan, (item) => field.effectOf(item, visits) / problem.graph.nodeCount);
}
