// Opens the text of stored results. `name` is what messages call the file.

import { type PlanResult, planResultSchema, RESULT_FORMAT } from "@gnna/core/study/plan-result.ts";
import { STUDY_RESULT_FORMAT, type StudyResult, studyResultSchema } from "@gnna/core/study/study-result.ts";
import { refusal } from "@gnna/core/wording.ts";
import type { z } from "zod";

export function parseResult(text: string, name: string): PlanResult {
  return parse(text, name, "result.json of gnna optimize", planResultSchema, RESULT_FORMAT.formatVersion);
}

export function parseStudyResult(text: string, name: string): StudyResult {
  return parse(text, name, "result of gnna sweep", studyResultSchema, STUDY_RESULT_FORMAT.formatVersion);
}

function parse<Result>(
  text: string,
  name: string,
  kind: string,
  schema: z.ZodType<Result>,
  version: number,
): Result {
  const refuse = (cause: string) => refusal`[not-a-result] ${{ name }} is not a ${{ kind }}: ${{ cause }}.`;
  let data: { formatVersion?: unknown } | null;
  try {
    data = JSON.parse(text.trimStart());
  } catch {
    throw refuse("it is not JSON");
  }
  if (Number(data?.formatVersion) > version)
    throw refusal`[newer-format] ${{ name }} was written by a newer gnna (format
      ${{ formatVersion: data?.formatVersion }}). Upgrade to open it.`;
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data;
  throw refuse(`its ${parsed.error.issues[0].path.join(".") || "content"} is missing or wrong`);
}
