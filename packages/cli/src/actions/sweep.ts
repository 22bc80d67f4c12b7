import { join, parse } from "node:path";
import { noticesIn } from "@gnna/core/spelling.ts";
import type { StudyProgress } from "@gnna/core/study/study-progress.ts";
import { loadStudy } from "../files/load-study.ts";
import { checkStudyFolder } from "../files/study-folder.ts";
import type { OutputFlags } from "../flags/plan-flags.ts";
import type { RunFlags } from "../flags/run-flags.ts";
import { sweepRun } from "../run/sweep-run.ts";
import { printNotices } from "../terminal/format.ts";
import { printStudy } from "../terminal/print-study.ts";
import { printWork } from "../terminal/print-work.ts";
import { withStudyProgress } from "../terminal/study-progress.ts";

interface SweepFlags extends RunFlags, OutputFlags {
  readonly dryRun?: boolean;
}

export async function sweep(file: string, flags: SweepFlags): Promise<void> {
  const study = await loadStudy(file);
  const folder = flags.out ?? join("gnna-out", file === "-" ? "study" : parse(file).name);
  printNotices(noticesIn(study));
  if (flags.dryRun) return printWork(study, await checkStudyFolder(folder, study, flags.force), flags);

  let reused = 0;
  const result = await withStudyProgress(flags.nats !== undefined, (terminal) => {
    const onProgress = (progress: StudyProgress): void => {
      reused = progress.reused;
      terminal.onProgress(progress);
    };
    return sweepRun(study, { ...flags, ...terminal, onProgress, out: folder });
  });
  printStudy(folder, result, { json: flags.json, reused });
}
