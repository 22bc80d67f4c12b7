import type { Progress } from "@gnna/core/run/run-context.ts";
import { formatCount } from "@gnna/report/numbers.ts";
import { type Terminal, withProgressBar } from "./progress-bar.ts";

const LABELS: Record<Progress["stage"], string> = {
  walk: "Walking",
  refine: "Refining",
  baseline: "Ranking",
  simulate: "Simulating",
};

/** Shows a bar for each stage of the work, with the best objective so far in people, of whom there are `whole`. */
export function withStageProgress<T>(
  whole: number,
  work: (terminal: Terminal<Progress>) => Promise<T>,
): Promise<T> {
  return withProgressBar(
    (bar, { stage, done, total, best }) =>
      bar.update(LABELS[stage], done, total, best === undefined ? "" : `best ${formatCount(best * whole)}`),
    work,
  );
}
