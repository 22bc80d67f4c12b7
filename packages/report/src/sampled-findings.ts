// Sentences about plans whose objective is a mean over random outbreaks.

import { proportionOf } from "@gnna/core/numeric/estimate.ts";
import { type Course, type Courses, LARGE_OUTBREAK } from "@gnna/core/problem/course.ts";
import type { Rival } from "@gnna/core/study/outcome.ts";
import { formatShare } from "./numbers.ts";
import { formatError, formatGain, formatPeople } from "./wording.ts";

/** Below 0 for a lead, and above 0 for a loss. Either counts only if the difference's interval leaves out 0. */
export function signOfInterval({ low, high }: { low: number; high: number }): number {
  return high < 0 ? -1 : low > 0 ? 1 : 0;
}

/** Such as "12% fewer". */
export function verdictAgainst({ objective, difference: { mean, low, high } }: Rival): string {
  if (mean === 0 && low === -high) return "the same";
  if (signOfInterval({ low, high }) === 0) return "too close to call";
  return objective > 0 ? `${formatGain(objective + mean, objective)} ${mean < 0 ? "fewer" : "more"}` : "more";
}

/** Such as "7.25 ± 0.089", in people. */
export function withError(mean: number, standardError: number, nodes: number): string {
  return `${formatPeople(mean, nodes)} ± ${formatError(standardError, mean, nodes)}`;
}

/** How many fewer the plan leaves than the baseline, with the 95% interval. */
export function leadOver({ difference: { mean, low, high } }: Rival, nodes: number): string {
  const [lead, least, most] = [mean, high, low].map((excess) => formatPeople(-excess, nodes));
  return `${lead} (${least} to ${most})`;
}

/** Such as "The chance of an outbreak that reaches 10% of the people is 3% with the plan, and 48% without." */
export function largeOutbreakFinding({ withPlan, withoutPlan }: Courses): string {
  const chance = ({ large, runs }: Course) =>
    large === 0 ? `under ${roundedShare(proportionOf(0, runs).high)}` : roundedShare(large / runs);
  return `The chance of an outbreak that reaches ${formatShare(LARGE_OUTBREAK)} of the people is ${chance(withPlan)} with the plan, and ${chance(withoutPlan)} without.`;
}

export function roundedShare(share: number): string {
  return share > 0.995 && share < 1 ? "over 99%" : formatShare(Number(share.toPrecision(2)));
}
