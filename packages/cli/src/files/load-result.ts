import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { FILE_NAMES } from "@gnna/api/results/file-names.ts";
import { parseResult, parseStudyResult } from "@gnna/api/results/parse-result.ts";
import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import type { StudyResult } from "@gnna/core/study/study-result.ts";
import { refusal } from "@gnna/core/wording.ts";

export async function loadResult(path: string): Promise<PlanResult> {
  return parseResult(await readText(path), path);
}

export async function loadStudyResult(folder: string): Promise<StudyResult> {
  const path = join(folder, FILE_NAMES.studyResult);
  return parseStudyResult(await readText(path), path);
}

function readText(path: string): Promise<string> {
  return readFile(path, "utf8").catch((error: NodeJS.ErrnoException) => {
    const cause = { ENOENT: "there is no such file", EISDIR: "it is a folder" }[error.code as string];
    throw refusal`[unreadable-file] Cannot read ${{ path }}: ${{ reason: cause ?? error.message }}.`;
  });
}
