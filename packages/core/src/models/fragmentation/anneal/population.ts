// The best few plans of an evolutionary search, the best first.
import type { Random } from "../../../numeric/random.ts";
import { type Plan, type Solution, unionOf } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";

/** Empirical. */
export const POPULATION_SIZE = 6;

/** Keeps the first plan of each score. Put children before their equals, and the search drifts over plateaus. */
export function fittest<Member>(sorted: Member[], compare: (a: Member, b: Member) => number): Member[] {
  return sorted
    .filter((member, at) => at === 0 || compare(member, sorted[at - 1]) !== 0)
    .slice(0, POPULATION_SIZE);
}

/** A random member, more often a good one. */
export function selectParent<Member>(members: Member[], random: Random): Member {
  const chance = random();
  return members[Math.floor(chance * chance * members.length)];
}

/** The union of the parent's plan and another member's, if there is one. */
export function unionWithMate(problem: Problem, parent: Solution, members: Solution[], random: Random): Plan {
  if (members.length === 1) return parent.plan;
  const mate = selectParent(
    members.filter((member) => member !== parent),
    random,
  );
  return unionOf(problem, parent.plan, mate.plan);
}
