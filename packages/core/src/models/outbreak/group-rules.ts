// A group rule stands for many plans: each draws its doses at random within every group.

import { groupsIn } from "../../network/groups.ts";
import type { Random } from "../../numeric/random.ts";
import { perProblem } from "../../problem/per-problem.ts";
import type { Allocation } from "../../problem/plan.ts";
import { type GroupRule, type Plan, planOfFlags } from "../../problem/plan.ts";
import type { Problem } from "../../problem/problem.ts";
import { risksOf } from "../epidemic.ts";
import { outbreakSettings } from "./parameters.ts";

/** For each group, those of its people who may get a dose. */
export const membersOf = perProblem(({ settings, dataset, allowed }): Int32Array[] => {
  const { group } = outbreakSettings(settings);
  if (group === undefined) return [planOfFlags(allowed)];
  const members = group.labels.map((): number[] => []);
  groupsIn(dataset, group).groupOf.forEach((place, node) => {
    if (allowed[node]) members[place].push(node);
  });
  return members.map((nodes) => Int32Array.from(nodes));
});

function groupsUnder(problem: Problem, { doses }: GroupRule): Int32Array[] {
  const groups = doses.length === 1 ? [planOfFlags(problem.allowed)] : membersOf(problem);
  const fits = groups.length === doses.length && groups.every((nodes, group) => doses[group] <= nodes.length);
  if (!fits) throw new Error("The rule does not fit the groups.");
  return groups;
}

/** Each group has a stream of its own, so that rules with the same streams give doses to much the same people. */
export function drawPlan(problem: Problem, rule: Allocation, streamOf: (group: number) => Random): Plan {
  if (rule.kind === "set") return rule.plan;
  const drawn = groupsUnder(problem, rule).flatMap((members, group) => {
    const random = streamOf(group);
    const nodes = members.slice();
    // The first steps of a Fisher–Yates shuffle.
    for (let at = 0; at < rule.doses[group]; at++) {
      const other = at + Math.floor(random() * (nodes.length - at));
      [nodes[at], nodes[other]] = [nodes[other], nodes[at]];
    }
    return [...nodes.subarray(0, rule.doses[group])];
  });
  return Int32Array.from(drawn).sort();
}

export function deathsFromRule(problem: Problem, rule: GroupRule): number {
  const risks = risksOf(problem);
  const meanRisk = (nodes: Int32Array) =>
    nodes.reduce((sum, node) => sum + risks[node], 0) / (nodes.length || 1);
  return groupsUnder(problem, rule).reduce(
    (sum, nodes, group) => sum + rule.doses[group] * meanRisk(nodes),
    0,
  );
}
