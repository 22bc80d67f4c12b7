// Reports of results. The plotting code is large, so it loads when it is first needed.

import { type PlanResult, RESULT_FORMAT } from "@gnna/core/study/plan-result.ts";
import { STUDY_RESULT_FORMAT, type StudyResult } from "@gnna/core/study/study-result.ts";
import { refusal } from "@gnna/core/wording.ts";
import type { Report } from "@gnna/report/page.ts";
import { type Picture, pictureSchema } from "@gnna/report/picture/picture.ts";
import type { Files } from "../surroundings.ts";
import { FILE_NAMES } from "./file-names.ts";

export { figuresOfPage } from "@gnna/report/page.ts";

export const loadPlanReport = async () => (await import("@gnna/report/plan-report.ts")).planReport;

/** `picture` is the text of a plan's picture.json. Without it, or with another run's, the network is not drawn. */
export async function drawReport(result: PlanResult | StudyResult, picture = ""): Promise<Report> {
  if (result?.format === STUDY_RESULT_FORMAT.format)
    return (await import("@gnna/report/study-report.ts")).studyReport(result);
  if (result?.format !== RESULT_FORMAT.format)
    throw refusal`[not-a-result] A report needs what optimize or sweep resolves to.`;
  return (await loadPlanReport())(result, pictureOf(result.run, picture));
}

function pictureOf(run: string, text: string): Picture | undefined {
  try {
    const picture = pictureSchema.parse(JSON.parse(text));
    return picture.run === run ? picture : undefined;
  } catch {
    return undefined;
  }
}

export function reportFiles({ page, figures }: Report): Files {
  return [...figures, [FILE_NAMES.report, page]];
}
