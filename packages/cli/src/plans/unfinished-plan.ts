import { planTable } from "@gnna/api/plans/plan-table.ts";
import type { PlanRequest } from "@gnna/api/plans/request.ts";
import { costOf } from "@gnna/core/problem/budget.ts";
import { unitOf } from "@gnna/core/problem/unit.ts";
import { type BestSoFar, firstBaseline } from "@gnna/core/study/best-so-far.ts";
import { formatCount } from "@gnna/report/numbers.ts";
import { formatCost, formatPeople, modelWords } from "@gnna/report/wording.ts";
import type { PlanFolder } from "../files/plan-folder.ts";

/** Writes the best plan of a run that was stopped, and says what it is. */
export async function writeUnfinished(
  { problem, network, experiment }: PlanRequest,
  best: BestSoFar,
  folder: PlanFolder,
): Promise<void> {
  const cell = best.result();
  if (cell === undefined) {
    const order = best.unscored();
    if (order === undefined) return console.error("No plan had met the target yet, so none is written.");
    const file = await folder.writeUnfinished(planTable(problem, network.ids, { plan: order }));
    return console.error(
      `No plan had been scored yet, so ${file} holds the ${firstBaseline(problem)} baseline's.`,
    );
  }
  const file = await folder.writeUnfinished(planTable(problem, network.ids, cell));
  const { whole } = unitOf(problem.model, problem.graph.nodeCount);
  const cost = problem.costs ? ` at a cost of ${formatCost(costOf(problem, cell.plan))}` : "";
  const about = problem.model.sampling ? "about " : "";
  console.error(
    `The best plan so far is in ${file}: ${formatCount(cell.plan.length)} ${problem.target}${cost}, ` +
      `which leave ${about}${formatPeople(cell.objective, whole)} ${modelWords(problem.settings).counted}.` +
      (experiment.order && !cell.order ? " They are not yet in order." : ""),
  );
}
