import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@gnna/core/input-error.ts";
import { STUDY_RESULT_FILE } from "@gnna/core/study/study-result.ts";
import type { Report } from "@gnna/report/page.ts";
import { type Picture, pictureSchema } from "@gnna/report/picture/picture.ts";
import { planReport } from "@gnna/report/plan-report.ts";
import { studyReport } from "@gnna/report/study-report.ts";
import { loadResult } from "../files/load-result.ts";
import { PICTURE_FILE } from "../files/plan-folder.ts";
import { REPORT_FILE, reportFiles, writeWithReport } from "../files/report-files.ts";
import { loadStudyResult } from "../files/study-folder.ts";

export async function report(folder: string, flags: { json?: boolean }): Promise<void> {
  await writeWithReport(folder, reportFiles(await draw(folder)));
  const path = join(folder, REPORT_FILE);
  console.log(flags.json ? JSON.stringify({ report: path }) : `Wrote ${path}`);
}

async function draw(folder: string): Promise<Report> {
  if (existsSync(join(folder, STUDY_RESULT_FILE))) return studyReport(await loadStudyResult(folder));
  const single = join(folder, "result.json");
  if (existsSync(single)) {
    const result = await loadResult(single);
    return planReport(result, await loadPicture(folder, result.run));
  }
  if (!existsSync(folder)) throw new InputError(`There is no folder ${folder}.`);
  throw new InputError(
    `${folder} holds no ${STUDY_RESULT_FILE} or result.json. Name the --out folder of a sweep or optimize that has finished.`,
  );
}

/** A result without its picture, or with another run's, is drawn without the network. */
async function loadPicture(folder: string, run: string): Promise<Picture | undefined> {
  const picture = await readFile(join(folder, PICTURE_FILE), "utf8")
    .then((text) => pictureSchema.parse(JSON.parse(text)))
    .catch(() => undefined);
  return picture?.run === run ? picture : undefined;
}
