// The folder that `sweep` and `fetch` write.

import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { FILE_NAMES } from "@gnna/api/results/file-names.ts";
import { changedCode, changesSince } from "@gnna/api/study/study-changes.ts";
import { studyFiles } from "@gnna/api/study/study-files.ts";
import type { StudyOutcome } from "@gnna/core/study/outcome.ts";
import type { Study } from "@gnna/core/study/prepared-study.ts";
import type { StudyResult } from "@gnna/core/study/study-result.ts";
import { option, refusal, words } from "@gnna/core/wording.ts";
import { loadStudyResult } from "./load-result.ts";
import { writeResults } from "./write-results.ts";

const OTHER_FILES = [FILE_NAMES.studyTable, FILE_NAMES.report, "plans", "figures", FILE_NAMES.result];
const ADVICE = words`Choose another folder with ${option("out")}, or replace them with ${option("force")}.`;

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
  if (existsSync(join(folder, FILE_NAMES.studyResult))) {
    const earlier = await loadStudyResult(folder);
    const changes = changesSince(earlier, study) || changedCode(earlier, study);
    if (changes)
      throw refusal`[output-exists] ${{ folder }} holds the results of another study: ${{ changes }}. ${ADVICE}`;
    return earlier;
  }
  const found = OTHER_FILES.filter((name) => holdsResults(join(folder, name)));
  if (found.length > 0)
    throw refusal`[output-exists] ${{ folder }} holds other results (${found.join(", ")}). ${ADVICE}`;
  return undefined;
}

/** A run that was killed while writing leaves only temporary files. */
function holdsResults(path: string): boolean {
  if (!existsSync(path)) return false;
  if (!statSync(path).isDirectory()) return !path.endsWith(".tmp");
  return readdirSync(path).some((name) => holdsResults(join(path, name)));
}

/** Call checkStudyFolder first. Plans of an earlier study in the folder are removed. */
export async function writeStudyFolder(
  folder: string,
  study: Study,
  outcome: StudyOutcome,
  gnnaVersion?: string,
): Promise<StudyResult> {
  const { result, files } = await studyFiles(study, outcome, gnnaVersion);
  const earlier = await loadStudyResult(folder).catch(() => undefined);
  const stale = earlier?.experiments.flatMap(({ outcome }) =>
    outcome.cells.flatMap(({ plan }) => plan ?? []),
  );
  await writeResults(folder, files, stale);
  return result;
}
