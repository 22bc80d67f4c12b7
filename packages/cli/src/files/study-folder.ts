// A study's folder: study-result.json, results.csv, plans/, report.html and figures/.
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { planTable } from "@gnna/api/plans/plan-table.ts";
import { formatResults, RESULTS_FILE } from "@gnna/api/study/results-csv.ts";
import { changesSince } from "@gnna/api/study/study-changes.ts";
import { summariseStudy } from "@gnna/api/study/summarise-study.ts";
import { InputError } from "@gnna/core/input-error.ts";
import { createProblem } from "@gnna/core/models/create-problem.ts";
import type { Network } from "@gnna/core/network/network.ts";
import type { Plan, Target } from "@gnna/core/problem/plan.ts";
import { hashValue } from "@gnna/core/run/content-hash.ts";
import type { StudyOutcome } from "@gnna/core/study/outcome.ts";
import { networkOf, type Study } from "@gnna/core/study/prepared-study.ts";
import { experimentVersions } from "@gnna/core/study/run-experiment.ts";
import {
  STUDY_RESULT_FILE,
  STUDY_RESULT_FORMAT,
  type StudyResult,
  studyResultSchema,
} from "@gnna/core/study/study-result.ts";
import { idsOfPlan } from "@gnna/formats/plan-ids.ts";
import { formatCsv } from "@gnna/formats/write-csv.ts";
import type { Report } from "@gnna/report/page.ts";
import { version } from "../../../../package.json";
import { REPORT_FILE, reportFiles, writeWithReport } from "./report-files.ts";

const OTHER_FILES = [RESULTS_FILE, REPORT_FILE, "plans", "figures", "result.json"];
const ADVICE = "Choose another folder with --out, or replace them with --force.";

/**
 * Refuses a folder where writing this study would lose an earlier result. A study that has only grown may
 * write, and gets the result that it adds to.
 */
export async function checkStudyFolder(
  folder: string,
  study: Study,
  force = false,
): Promise<StudyResult | undefined> {
  if (force) return undefined;
  if (existsSync(join(folder, STUDY_RESULT_FILE))) {
    const earlier = await loadStudyResult(folder);
    const changes = changesSince(earlier, study) || changedCode(earlier, study);
    if (changes) throw new InputError(`${folder} holds the results of another study: ${changes}. ${ADVICE}`);
    return earlier;
  }
  const found = OTHER_FILES.filter((name) => existsSync(join(folder, name)));
  if (found.length > 0)
    throw new InputError(`${folder} holds other results (${found.join(", ")}). ${ADVICE}`);
  return undefined;
}

/** Says so if this gnna would give other plans for the earlier cells. With --force, all else is still reused. */
function changedCode(earlier: StudyResult, study: Study): string {
  const changed = earlier.experiments.find((experiment) => {
    const problem = createProblem(networkOf(study, experiment).dataset, experiment.settings);
    return (
      hashValue(experimentVersions(problem, experiment) ?? {}) !==
      hashValue(experiment.outcome.versions ?? {})
    );
  });
  return changed ? `gnna ${earlier.gnnaVersion} computed ${changed.name} differently` : "";
}

function idTable(network: Pick<Network, "graph" | "ids">, target: Target, plan: Plan): string {
  const rows = idsOfPlan(network, target, plan).map((item) => [item].flat());
  return formatCsv(target === "nodes" ? ["node"] : ["source", "target"], rows);
}

/** Call checkStudyFolder first. Plans of an earlier study in the folder are removed. */
export async function writeStudyFolder(
  folder: string,
  study: Study,
  outcome: StudyOutcome,
  gnnaVersion = version,
): Promise<StudyResult> {
  const result = summariseStudy(study, outcome, gnnaVersion);
  const { studyReport } = await import("@gnna/report/study-report.ts");
  const earlier = await loadStudyResult(folder).catch(() => undefined);
  const stale = earlier?.experiments.flatMap(({ outcome }) =>
    outcome.cells.flatMap(({ plan }) => plan ?? []),
  );
  await writeWithReport(folder, studyFiles(study, outcome, result, studyReport(result)), stale);
  return result;
}

/** One at a time, since all plans together may not fit in memory as text. */
function* studyFiles(
  study: Study,
  outcome: StudyOutcome,
  result: StudyResult,
  report: Report,
): Generator<[string, string]> {
  // First, so that a folder left half written is known as this study's when the command runs again.
  yield [STUDY_RESULT_FILE, `${JSON.stringify(result)}\n`];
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
  yield [RESULTS_FILE, formatResults(result)];
}

export async function loadStudyResult(folder: string): Promise<StudyResult> {
  const path = join(folder, STUDY_RESULT_FILE);
  let data: { formatVersion?: unknown } | null;
  try {
    data = JSON.parse((await readFile(path, "utf8")).trimStart());
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${(error as Error).message}.`);
  }
  if (Number(data?.formatVersion) > STUDY_RESULT_FORMAT.formatVersion) {
    throw new InputError(
      `${path} was written by a newer gnna (format ${data?.formatVersion}). Upgrade to open it.`,
    );
  }
  const parsed = studyResultSchema.safeParse(data);
  if (parsed.success) return parsed.data;
  const part = parsed.error.issues[0].path.join(".") || "content";
  throw new InputError(`${path} is not a result of gnna sweep: its ${part} is missing or wrong.`);
}
