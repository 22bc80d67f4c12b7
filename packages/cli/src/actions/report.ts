import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { FILE_NAMES } from "@gnna/api/results/file-names.ts";
import { drawReport, reportFiles } from "@gnna/api/results/reports.ts";
import { option, refusal } from "@gnna/core/wording.ts";
import { loadResult, loadStudyResult } from "../files/load-result.ts";
import { exitBetweenWrites } from "../files/output-files.ts";
import { writeResults } from "../files/write-results.ts";
import { printOutput } from "../terminal/format.ts";

export async function report(folder: string, flags: { json?: boolean }): Promise<void> {
  const picture = await readFile(join(folder, FILE_NAMES.picture), "utf8").catch(() => undefined);
  const drawn = await drawReport(await resultIn(folder), picture);
  exitBetweenWrites();
  await writeResults(folder, reportFiles(drawn));
  const path = join(folder, FILE_NAMES.report);
  printOutput(flags, { report: path }, `Wrote ${path}`);
}

async function resultIn(folder: string) {
  const { studyResult, result } = FILE_NAMES;
  if (existsSync(join(folder, studyResult))) return loadStudyResult(folder);
  if (existsSync(join(folder, result))) return loadResult(join(folder, result));
  if (!existsSync(folder)) throw refusal`[unreadable-file] There is no folder ${{ folder }}.`;
  throw refusal`[not-a-result] ${{ folder }} holds no ${{ studyResult }} or ${{ result }}. Name the
    ${option("out")} folder of a sweep or optimize that has finished.`;
}
