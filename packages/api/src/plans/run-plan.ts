// Runs a request, and makes the files of its folder.
import { RunContext } from "@gnna/core/run/run-context.ts";
import { BestSoFar } from "@gnna/core/study/best-so-far.ts";
import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import { goalsOf } from "@gnna/core/study/prepared-study.ts";
import { layOut } from "@gnna/report/picture/lay-out.ts";
import { MOST_NODES } from "@gnna/report/picture/picture.ts";
import { FILE_NAMES } from "../results/file-names.ts";
import { loadPlanReport, reportFiles } from "../results/reports.ts";
import type { Files, Runtime } from "../surroundings.ts";
import { type FoundPlan, findPlan } from "./find-plan.ts";
import { groupTable, planTable } from "./plan-table.ts";
import type { PlanRequest } from "./request.ts";
import { type UnfinishedPlan, unfinishedPlan } from "./unfinished-plan.ts";

const PLOTTING_DELAY_MS = 250;

interface PlanWishes {
  /** Whether `files` will be called. The picture then gets each node's chance of infection. */
  readonly withFiles?: boolean;
  /** Hears the best plan so far, or that there is none, when the signal stops the run. */
  readonly onStop?: (plan?: UnfinishedPlan) => void;
}

export async function runPlan(
  request: PlanRequest,
  runtime: Runtime,
  { withFiles, onStop }: PlanWishes = {},
): Promise<{ result: PlanResult; files(): Promise<Files> }> {
  const { problem, experiment } = request;
  // The plotting library loads while this thread waits for the others, once they have their first long tasks.
  const plotting = withFiles ? setTimeout(loadPlanReport, PLOTTING_DELAY_MS) : undefined;
  const best = new BestSoFar(problem, goalsOf(experiment)[0]);
  const context = new RunContext({ ...runtime, onOffer: onStop && best.hear });
  const forPicture = withFiles && problem.graph.nodeCount <= MOST_NODES;
  try {
    const found = await findPlan(context, request, { forPicture });
    return { result: found.result, files: () => filesOf(request, found) };
  } catch (error) {
    if (context.signal.aborted) onStop?.(unfinishedPlan(request, best));
    throw error;
  } finally {
    clearTimeout(plotting);
  }
}

async function filesOf(
  { run, problem, network }: PlanRequest,
  { result, cell, groups, chances }: FoundPlan,
): Promise<Files> {
  const picture = await layOut({ run, problem, plan: cell.plan, groups, chances });
  return [
    [FILE_NAMES.plan, planTable(problem, network.ids, cell)],
    [FILE_NAMES.picture, `${JSON.stringify(picture)}\n`],
    ...(result.groups?.isRule ? [[FILE_NAMES.groups, groupTable(result.groups)] as const] : []),
    ...reportFiles((await loadPlanReport())(result, picture)),
    [FILE_NAMES.result, `${JSON.stringify(result, null, 2)}\n`],
  ];
}
