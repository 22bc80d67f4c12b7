// `sweep` under Node, for the command and the library alike.
import { join } from "node:path";
import { runSweep } from "@gnna/api/study/run-sweep.ts";
import type { Study } from "@gnna/core/study/prepared-study.ts";
import type { StudyProgress } from "@gnna/core/study/study-progress.ts";
import type { StudyResult } from "@gnna/core/study/study-result.ts";
import { prepareFolder } from "../files/output-files.ts";
import { checkStudyFolder, writeStudyFolder } from "../files/study-folder.ts";
import { type RunSettings, withRun } from "./with-run.ts";

export async function sweepRun(
  study: Study,
  settings: RunSettings<StudyProgress> & { readonly out: string; readonly force?: boolean },
): Promise<StudyResult> {
  const { out, force, onNotice, nats } = settings;
  await checkStudyFolder(out, study, force);
  await prepareFolder(out);
  const outcome = await withRun(settings, join(out, "checkpoints"), (runtime) =>
    runSweep(study, { ...runtime, onNotice, isElastic: nats !== undefined }),
  );
  return writeStudyFolder(out, study, outcome);
}
