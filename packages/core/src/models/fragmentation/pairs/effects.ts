import type { Plan } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";
import { allPairs } from "../connected-pairs.ts";
import { Regrowth } from "../order/regrowth.ts";

/** For each item of the plan, the rise in the objective if it alone were left out. */
export function pairEffects(problem: Problem, plan: Plan): Float64Array {
  const { immune, target, graph } = problem;
  const regrowth = new Regrowth(problem, plan);
  const addedBy = (item: number) => (target === "nodes" && immune[item] ? 0 : regrowth.pairsAddedBy(item));
  return Float64Array.from(plan, (item) => addedBy(item) / allPairs(graph.nodeCount));
}
