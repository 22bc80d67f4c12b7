// What `optimize` and `apply` share on the command line: the run, the files and the summary.

import { basename, join } from "node:path";
import { findPlan } from "@gnna/api/plans/find-plan.ts";
import { groupTable, planTable } from "@gnna/api/plans/plan-table.ts";
import type { PlanRequest } from "@gnna/api/plans/request.ts";
import { groupingOf } from "@gnna/core/models/settings.ts";
import { unitOf } from "@gnna/core/problem/unit.ts";
import { hashValue } from "@gnna/core/run/content-hash.ts";
import { BestSoFar } from "@gnna/core/study/best-so-far.ts";
import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import { goalsOf } from "@gnna/core/study/prepared-study.ts";
import { experimentVersions } from "@gnna/core/study/run-experiment.ts";
import type { ReadOptions } from "@gnna/formats/read-options.ts";
import { layOut } from "@gnna/report/picture/lay-out.ts";
import { MOST_NODES } from "@gnna/report/picture/picture.ts";
import { prepareFolder } from "../files/output-files.ts";
import { GROUPS_FILE, PICTURE_FILE, PlanFolder } from "../files/plan-folder.ts";
import { reportFiles } from "../files/report-files.ts";
import type { OutputFlags } from "../flags/plan-flags.ts";
import type { RunFlags } from "../flags/run-flags.ts";
import { withRun } from "../run/with-run.ts";
import { printNotices } from "../terminal/format.ts";
import { withStageProgress } from "../terminal/stage-progress.ts";
import { summaryOf } from "../terminal/summary.ts";
import { writeUnfinished } from "./unfinished-plan.ts";

const PLOTTING_DELAY_MS = 250;

interface Source {
  readonly path: string;
  readonly read: ReadOptions;
}

export async function deliverPlan(
  request: PlanRequest,
  source: Source,
  flags: RunFlags & OutputFlags,
): Promise<void> {
  const out = flags.out ?? (flags.json ? undefined : defaultFolder(request, source));
  const folder = out === undefined ? undefined : new PlanFolder(out);
  printNotices(request.notices);
  let result = flags.force
    ? undefined
    : await folder?.earlierResult(request.run, groupingOf(request.problem.settings) !== undefined);
  if (result)
    printNotices([
      `${out} already holds the result of this run, so nothing was computed.`,
      ...ageOf(result, request),
    ]);
  result ??= await computeAndWrite(request, source, flags, folder);

  printNotices(result.notices.filter((notice) => !request.notices.includes(notice)));
  if (flags.json) return console.log(JSON.stringify(result));
  console.log(
    `${summaryOf(result)}\n\n${result.groups?.isRule ? `${GROUPS_FILE}, ` : ""}plan.csv, result.json and report.html are in ${out}`,
  );
  const { advice } = request.problem.model.words;
  if (advice) console.log(advice);
}

function ageOf({ versions = {}, gnnaVersion }: PlanResult, { problem, experiment }: PlanRequest): string[] {
  if (hashValue(versions) === hashValue(experimentVersions(problem, experiment) ?? {})) return [];
  return [
    `It is from gnna ${gnnaVersion}, which computed such plans differently. --force computes it again.`,
  ];
}

/** Named after the run, so that the same command finds its checkpoints and another one cannot collide. */
function defaultFolder({ settings, run }: PlanRequest, { path }: Source): string {
  const name = path === "-" ? "stdin" : basename(path).replace(/(\.\w+)?(\.gz)?$/, "");
  return join("gnna-out", `${name}-${settings.model}-${run.slice(0, 8)}`);
}

async function computeAndWrite(
  request: PlanRequest,
  source: Source,
  flags: RunFlags,
  folder: PlanFolder | undefined,
): Promise<PlanResult> {
  if (folder) await prepareFolder(folder.path);
  const { problem, experiment } = request;
  const { whole } = unitOf(problem.model, problem.graph.nodeCount);
  // The plotting library loads while this thread waits for the others, once they have their first long tasks.
  const reporting = () => import("@gnna/report/plan-report.ts");
  if (folder) setTimeout(reporting, PLOTTING_DELAY_MS).unref();
  const { network, run } = request;
  const forPicture = folder !== undefined && network.graph.nodeCount <= MOST_NODES;
  const best = new BestSoFar(problem, goalsOf(experiment)[0]);
  const found = await withRun(flags, folder?.checkpoints, async (context) => {
    try {
      return await withStageProgress(folder ? context.offeringTo(best.hear) : context, whole, (watched) =>
        findPlan(watched, request, { forPicture }),
      );
    } catch (error) {
      if (folder && context.signal.aborted) await writeUnfinished(request, best, folder);
      throw error;
    }
  });
  const result = { ...found.result, network: { ...found.result.network, ...source } };
  if (folder === undefined) return result;

  const picture = await layOut({
    run,
    problem,
    plan: found.cell.plan,
    groups: found.groups,
    chances: found.chances,
  });
  const files = {
    "plan.csv": planTable(problem, network.ids, found.cell),
    [PICTURE_FILE]: `${JSON.stringify(picture)}\n`,
    ...(result.groups?.isRule && { [GROUPS_FILE]: groupTable(result.groups) }),
  };
  const report = reportFiles((await reporting()).planReport(result, picture));
  await folder.write(result, [...Object.entries(files), ...report]);
  return result;
}
