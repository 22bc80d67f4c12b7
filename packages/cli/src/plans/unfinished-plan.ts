import { planTable } from "@gnna/api/plans/plan-table.ts";
import type { PlanRequest } from "@gnna/api/plans/request.ts";
import { costOf } from "@gnna/core/problem/budget.ts";
import { unitOf } from "@gnna/core/problem/unit.ts";
import type { BestSoFar } from "@gnna/core/study/best-so-far.ts";
import { formatCount } from "@gnna/report/numbers.ts";
import { formatCost, formatPeople, modelWords } from "@gnna/report/wording.ts";
import type { PlanFolder } from "../files/plan-folder.ts";

/** Writes the best plan of a run that was stopped, if it has one yet, and says so. */
export async function writeUnfinished(
  { problem, network }: PlanRequest,
  best: BestSoFar,
  folder: PlanFolder,
): Promise<void> {
  const cell = best.result();
  if (cell === undefined) return;
  const file = await folder.writeUnfinished(planTable(problem, network.ids, cell));
  const { whole } = unitOf(problem.model, problem.graph.nodeCount);
  const cost = problem.costs ? ` at a cost of ${formatCost(costOf(problem, cell.plan))}` : "";
  const about = problem.model.sampling ? "about " : "";
  console.error(
    `The best plan so far is in ${file}: ${formatCount(cell.plan.length)} ${problem.target}${cost}, ` +
      `which leave ${about}${formatPeople(cell.objective, whole)} ${modelWords(problem.settings).counted}.`,
  );
}
