import { drawReport } from "@gnna/api/results/reports.ts";
import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import type { StudyResult } from "@gnna/core/study/study-result.ts";

/** The report of what `optimize` or `sweep` resolved to, as one HTML page that loads nothing. */
export async function report(result: PlanResult | StudyResult): Promise<string> {
  return (await drawReport(result)).page;
}
