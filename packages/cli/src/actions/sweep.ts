import { join, parse } from "node:path";
import { prepareStudy } from "@gnna/api/study/prepare-study.ts";
import { changesSince, designSchema } from "@gnna/api/study/study-changes.ts";
import type { RunContext } from "@gnna/core/run/run-context.ts";
import type { PreparedStudy } from "@gnna/core/study/prepared-study.ts";
import { runStudy } from "@gnna/core/study/run-study.ts";
import { describeProgress, type StudyProgress } from "@gnna/core/study/study-progress.ts";
import { prepareFolder } from "../files/output-files.ts";
import { checkStudyFolder, writeStudyFolder } from "../files/study-folder.ts";
import type { RunFlags } from "../flags/run-flags.ts";
import { withRun } from "../run/with-run.ts";
import { printable, printNotices } from "../terminal/format.ts";
import { printStudy } from "../terminal/print-study.ts";
import { printWork } from "../terminal/print-work.ts";
import { ProgressBar } from "../terminal/progress-bar.ts";

interface SweepFlags extends RunFlags {
  readonly out?: string;
  readonly dryRun?: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
}

const LATEST_DESIGN = { identity: ["latest study"], versions: {}, schema: designSchema };

export async function sweep(file: string, flags: SweepFlags): Promise<void> {
  const study = await prepareStudy(file);
  const folder = flags.out ?? join("gnna-out", file === "-" ? "study" : parse(file).name);
  const earlier = await checkStudyFolder(folder, study, flags.force);
  printNotices(study.notices);
  if (flags.dryRun) return printWork(study, earlier, flags);

  await prepareFolder(folder);
  const bar = new ProgressBar();
  let [reused, failuresShown] = [0, 0];
  const show = (progress: StudyProgress): void => {
    reused = progress.reused;
    for (; failuresShown < progress.failures.length; failuresShown++) {
      const { cell, reason } = progress.failures[failuresShown];
      // On a cluster the fault may be a worker's, which someone can mend while the rest runs.
      if (flags.nats !== undefined) printNotices([printable(`A cell failed: ${cell}: ${reason}`)]);
    }
    bar.update("Study", Math.round(1000 * progress.fraction), 1000, describeProgress(progress));
  };
  const outcome = await withRun(flags, join(folder, "checkpoints"), async (context) => {
    await noticeChanges(context, study);
    // Local threads never grow in number, and few open cells keep their caches warm.
    const cellsAtOnce = flags.nats === undefined ? 2 * context.idleSlots : undefined;
    return runStudy(context, study, show, cellsAtOnce);
  }).finally(() => bar.stop());
  printStudy(folder, await writeStudyFolder(folder, study, outcome), { json: flags.json, reused });
}

/** A run that was stopped has left no result to compare with, so each run leaves its design. */
async function noticeChanges(context: RunContext, study: PreparedStudy): Promise<void> {
  const latest = await context.load(LATEST_DESIGN);
  const changes = latest && changesSince(latest, study);
  if (changes)
    printNotices([`Since the last run in this folder, ${changes}. Only work that still fits is reused.`]);
  await context.save(LATEST_DESIGN, designSchema.parse(study));
}
