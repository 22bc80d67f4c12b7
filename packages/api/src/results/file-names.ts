import { STUDY_RESULT_FILE } from "@gnna/core/study/study-result.ts";

/** The files at the top of a plan's folder or a study's. */
export const FILE_NAMES = {
  result: "result.json",
  plan: "plan.csv",
  /** Under a name of its own, so that nobody takes it for the result. */
  unfinishedPlan: "plan.unfinished.csv",
  groups: "groups.csv",
  picture: "picture.json",
  report: "report.html",
  studyResult: STUDY_RESULT_FILE,
  studyTable: "results.csv",
} as const;
