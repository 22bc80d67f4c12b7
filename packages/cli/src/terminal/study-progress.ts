import { message } from "@gnna/core/message.ts";
import { describeProgress, type StudyProgress } from "@gnna/core/study/study-progress.ts";
import { printable, printNotice } from "./format.ts";
import { type Terminal, withProgressBar } from "./progress-bar.ts";

export function withStudyProgress<T>(
  isOnCluster: boolean,
  work: (terminal: Terminal<StudyProgress>) => Promise<T>,
): Promise<T> {
  let failuresShown = 0;
  return withProgressBar((bar, progress) => {
    for (; failuresShown < progress.failures.length; failuresShown++) {
      const { cell, reason } = progress.failures[failuresShown];
      // On a cluster the fault may be a worker's, which someone can mend while the rest runs.
      if (isOnCluster)
        printNotice(
          message`[cell-failed] A cell failed: ${{ cell: printable(cell) }}: ${{ reason: printable(reason) }}`,
        );
    }
    bar.update("Study", Math.round(1000 * progress.fraction), 1000, describeProgress(progress));
  }, work);
}
