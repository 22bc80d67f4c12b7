import { costOf } from "@gnna/core/problem/budget.ts";
import { isSampled } from "@gnna/core/problem/problem.ts";
import { type BestSoFar, firstBaseline } from "@gnna/core/study/best-so-far.ts";
import { formatCount } from "@gnna/report/numbers.ts";
import { formatCost, formatPeople, modelWords } from "@gnna/report/wording.ts";
import { planTable } from "./plan-table.ts";
import type { PlanRequest } from "./request.ts";

/** The best plan of a run that was stopped. */
export interface UnfinishedPlan {
  readonly csv: string;
  /** Says what it is, given the file that it was saved in. */
  describe(file: string): string;
}

/** Undefined if no plan had met the target. */
export function unfinishedPlan(
  { problem, network, experiment, whole }: PlanRequest,
  best: BestSoFar,
): UnfinishedPlan | undefined {
  const cell = best.result();
  if (cell === undefined) {
    const order = best.unscored();
    return (
      order && {
        csv: planTable(problem, network.ids, { plan: order }),
        describe: (file) =>
          `No plan had been scored yet, so ${file} holds the ${firstBaseline(problem)} baseline's.`,
      }
    );
  }
  const cost = problem.costs ? ` at a cost of ${formatCost(costOf(problem, cell.plan))}` : "";
  const about = isSampled(problem.model) ? "about " : "";
  return {
    csv: planTable(problem, network.ids, cell),
    describe: (file) =>
      `The best plan so far is in ${file}: ${formatCount(cell.plan.length)} ${problem.target}${cost}, ` +
      `which leave ${about}${formatPeople(cell.objective, whole)} ${modelWords(problem.settings).counted}.` +
      (experiment.order && !cell.order ? " They are not yet in order." : ""),
  };
}
