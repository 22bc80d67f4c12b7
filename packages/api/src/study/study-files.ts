// A study's result, and its folder: study-result.json, plans/, figures/, report.html and results.csv.
import { createProblem } from "@gnna/core/models/create-problem.ts";
import type { Network } from "@gnna/core/network/network.ts";
import type { Plan, Target } from "@gnna/core/problem/plan.ts";
import type { StudyOutcome } from "@gnna/core/study/outcome.ts";
import { networkOf, type Study } from "@gnna/core/study/prepared-study.ts";
import type { StudyResult } from "@gnna/core/study/study-result.ts";
import { idsOfPlan } from "@gnna/formats/plan-ids.ts";
import { formatCsv } from "@gnna/formats/write-csv.ts";
import type { Report } from "@gnna/report/page.ts";
import { version } from "../../../../package.json";
import { planTable } from "../plans/plan-table.ts";
import { FILE_NAMES } from "../results/file-names.ts";
import { drawReport, reportFiles } from "../results/reports.ts";
import type { Files } from "../surroundings.ts";
import { formatResults } from "./results-csv.ts";
import { summariseStudy } from "./summarise-study.ts";

/** The files can be gone through once. */
export async function studyFiles(
  study: Study,
  outcome: StudyOutcome,
  gnnaVersion = version,
): Promise<{ result: StudyResult; files: Files }> {
  const result = summariseStudy(study, outcome, gnnaVersion);
  return { result, files: eachFile(study, outcome, result, await drawReport(result)) };
}

/** One at a time, since all plans together may not fit in memory as text. */
function* eachFile(study: Study, outcome: StudyOutcome, result: StudyResult, report: Report): Files {
  // First, so that a folder left half written is known as this study's when the command runs again.
  yield [FILE_NAMES.studyResult, `${JSON.stringify(result)}\n`];
  for (const [at, experiment] of result.experiments.entries()) {
    const { target } = experiment.settings;
    const { dataset, ids } = networkOf(study, experiment);
    const problem = (experiment.effects || experiment.order) && createProblem(dataset, experiment.settings);
    for (const [place, { plan: file }] of experiment.outcome.cells.entries()) {
      const cell = outcome.experiments[at].cells[place].result;
      if (file === undefined || cell === undefined) continue;
      yield [
        file,
        problem ? planTable(problem, ids, cell) : idTable({ graph: dataset.graph, ids }, target, cell.plan),
      ];
    }
  }
  yield* reportFiles(report);
  yield [FILE_NAMES.studyTable, formatResults(result)];
}

function idTable(network: Pick<Network, "graph" | "ids">, target: Target, plan: Plan): string {
  const rows = idsOfPlan(network, target, plan).map((item) => [item].flat());
  return formatCsv(target === "nodes" ? ["node"] : ["source", "target"], rows);
}
