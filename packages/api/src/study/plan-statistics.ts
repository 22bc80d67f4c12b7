import { countByGroup, type Groups } from "@gnna/core/network/groups.ts";
import type { Plan } from "@gnna/core/problem/plan.ts";

const AGE_GROUPS = ["0–24", "25–49", "50–74", "75 and over"];
const YEARS_A_GROUP = 25;

/**
 * The correlation between being in one plan and being in the other: 1 for equal plans, about 0 for
 * unrelated ones. NaN when a plan holds none or all of the items.
 */
export function phiCoefficient(a: Plan, b: Plan, itemCount: number): number {
  let shared = 0;
  for (let [i, j] = [0, 0]; i < a.length && j < b.length; ) {
    const gap = a[i] - b[j];
    if (gap === 0) shared++;
    if (gap <= 0) i++;
    if (gap >= 0) j++;
  }
  const spread = a.length * (itemCount - a.length) * b.length * (itemCount - b.length);
  return (shared * itemCount - a.length * b.length) / Math.sqrt(spread);
}

/** For node plans: the share of each age group that a plan holds. Nodes with no age are in no group. */
export function ageCoverage(ages: Float64Array): (plan: Plan) => { ages: string; value: number }[] {
  const countByAge = (nodes: Iterable<number>): number[] => {
    const counts = AGE_GROUPS.map(() => 0);
    for (const node of nodes) {
      if (ages[node] >= 0) counts[Math.min(counts.length - 1, Math.floor(ages[node] / YEARS_A_GROUP))]++;
    }
    return counts;
  };
  const sizes = countByAge(ages.keys());
  return (plan) =>
    countByAge(plan).flatMap((count, group) =>
      sizes[group] > 0 ? [{ ages: AGE_GROUPS[group], value: count / sizes[group] }] : [],
    );
}

/** The same for any groups. The field's name is that of the stored format. */
export function groupCoverage(groups: Groups): (plan: Plan) => { ages: string; value: number }[] {
  const sizes = countByGroup(groups, groups.groupOf.keys());
  return (plan) =>
    countByGroup(groups, plan).map((count, group) => ({
      ages: groups.labels[group],
      value: count / sizes[group],
    }));
}
