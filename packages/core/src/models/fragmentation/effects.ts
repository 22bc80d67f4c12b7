// For each item of a plan, the rise in the objective if it alone were left out.
import type { Plan } from "../../problem/plan.ts";
import type { Problem } from "../../problem/problem.ts";
import { allPairs } from "./connected-pairs.ts";
import { Regrowth } from "./regrowth.ts";

export function pairEffects(problem: Problem, plan: Plan): Float64Array {
  const whole = allPairs(problem.graph.nodeCount);
  return effectsBy(problem, plan, (regrowth, item) => regrowth.pairsAddedBy(item) / whole);
}

/** Leaving an item out joins the components around it into one. */
export function componentEffects(problem: Problem, plan: Plan): Float64Array {
  return effectsBy(problem, plan, (regrowth, item) => {
    const roots = regrowth.around.subarray(0, regrowth.findAround(item));
    const joined = roots.reduce((size, root) => size + regrowth.sizes[root], regrowth.ownSize);
    return Math.max(0, joined - regrowth.largest) / problem.graph.nodeCount;
  });
}

function effectsBy(
  problem: Problem,
  plan: Plan,
  riseOf: (regrowth: Regrowth, item: number) => number,
): Float64Array {
  const regrowth = new Regrowth(problem, plan);
  const isImmune = (item: number) => problem.target === "nodes" && problem.immune[item];
  return Float64Array.from(plan, (item) => (isImmune(item) ? 0 : riseOf(regrowth, item)));
}
