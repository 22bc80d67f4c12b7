// Partition crossover (Whitley, Hains and Howe 2009) for connected pairs.
//
// The items that two plans share split the network into regions. Within each region either plan can be
// followed, whatever is done in the others, and both pairs and costs add up over regions. So the best child of
// all is the answer to a knapsack problem.
import { connectedComponents } from "../../../../network/components.ts";
import { edgeTable } from "../../../../network/graph.ts";
import { costOf, withSlack } from "../../../../problem/budget.ts";
import { flagsOfPlan, type Plan, planOfFlags } from "../../../../problem/plan.ts";
import type { Problem } from "../../../../problem/problem.ts";
import { remainderOf } from "../../../../problem/remainder.ts";
import type { PairsGoal } from "./goal.ts";
import { knapsack } from "./knapsack.ts";

/** The best mix of two plans for the goal, which neither needs to meet. Undefined if no mix does. */
export function crossover(problem: Problem, goal: PairsGoal, base: Plan, donor: Plan): Plan | undefined {
  const flags = flagsOfPlan(problem, base);
  const donorFlags = flagsOfPlan(problem, donor);
  const shared = base.filter((item) => donorFlags[item]);
  const differing = [...base.filter((item) => !donorFlags[item]), ...donor.filter((item) => !flags[item])];
  const regions = connectedComponents(remainderOf(problem, shared));
  const sources = problem.target === "edges" ? edgeTable(problem.graph).sources : undefined;
  const regionOf = (item: number) => regions.labels[sources ? sources[item] : item];

  // What following the donor adds in each region where the plans differ.
  const addedCosts = new Map<number, number>();
  for (const item of differing) {
    const cost = (flags[item] ? -1 : 1) * (problem.costs?.[item] ?? 1);
    addedCosts.set(regionOf(item), (addedCosts.get(regionOf(item)) ?? 0) + cost);
  }
  const [basePairs, donorPairs] = [base, donor].map((plan) => {
    const { labels, sizes } = connectedComponents(remainderOf(problem, plan));
    const pairs = new Float64Array(regions.sizes.length);
    for (let node = 0; node < labels.length; node++)
      pairs[regions.labels[node]] += (sizes[labels[node]] - 1) / 2;
    return pairs;
  });

  const options = [...addedCosts].map(([region, cost]) => {
    const pairs = donorPairs[region] - basePairs[region];
    return goal.budget === undefined ? { weight: pairs, value: -cost } : { weight: cost, value: -pairs };
  });
  const room =
    goal.budget === undefined
      ? basePairs.reduce((left, pairs) => left - pairs, goal.mostPairs)
      : withSlack(goal.budget) - costOf(problem, base);
  const taken = knapsack(options, room);
  if (!taken) return undefined;
  const followsDonor = new Set([...addedCosts.keys()].filter((_, at) => taken[at]));
  for (const item of differing) if (followsDonor.has(regionOf(item))) flags[item] ^= 1;
  return planOfFlags(flags);
}
