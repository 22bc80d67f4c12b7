// Runs every cell of a study. Each piece of work is remembered under all that it depends on, so a study
// that was stopped, or has grown, computes only what is missing.

import pLimit from "p-limit";
import { messageOf } from "../input-error.ts";
import { createProblem } from "../models/create-problem.ts";
import { shareProblem } from "../problem/share-problem.ts";
import type { RunContext } from "../run/run-context.ts";
import { spell } from "../spelling.ts";
import { isSearch } from "./cell.ts";
import type { StudyOutcome } from "./outcome.ts";
import { countPoints, networkOf, type Study } from "./prepared-study.ts";
import { runExperiment, type Supervisor } from "./run-experiment.ts";
import { type Range, slicesOf, wholeStudy } from "./shards.ts";
import { ProgressTally, type StudyProgress } from "./study-progress.ts";

/** With eight trials a cell, this queues about 8,000 tasks, whether or not any worker has come yet. */
const CELLS_FOR_A_CLUSTER = 1024;
/** An open experiment holds about 40 bytes for each node of its network. */
const OPEN_NODES = 10_000_000;
/** A history takes about 1 kB. With more, each experiment keeps those of its middle budget and first seed. */
const MOST_HISTORIES = 50_000;

/**
 * A cell that fails ends with its reason while the others go on; only the context's signal rejects.
 * `cellsAtOnce` changes the order of the work and never the outcome.
 */
export function runStudy(
  context: RunContext,
  study: Study,
  onProgress?: (progress: StudyProgress) => void,
  cellsAtOnce?: number,
): Promise<StudyOutcome> {
  return runShard(context, study, wholeStudy(study), onProgress, cellsAtOnce);
}

/** Runs a range of the study's points. Its progress counts towards the whole study's totals. */
export async function runShard(
  context: RunContext,
  study: Study,
  shard: Range,
  onProgress: (progress: StudyProgress) => void = () => {},
  cellsAtOnce = CELLS_FOR_A_CLUSTER,
): Promise<StudyOutcome> {
  const { signal } = context;
  const largest = Math.max(...study.networks.map(({ nodes }) => nodes));
  const open = pLimit(Math.min(cellsAtOnce, Math.max(2, Math.floor(OPEN_NODES / largest))));
  const histories = study.experiments.reduce(
    (sum, each) => sum + countPoints(each) * each.methods.filter(isSearch).length * each.search.trials,
    0,
  );
  const turns = pLimit(cellsAtOnce);
  const supervisor: Supervisor = {
    tally: new ProgressTally(study, onProgress),
    dropsHistories: histories > MOST_HISTORIES,
    attempt: (work, onFailure) =>
      turns(async () => {
        try {
          signal.throwIfAborted();
          await work();
        } catch (error) {
          signal.throwIfAborted();
          onFailure(spell(messageOf(error), "keys"));
        }
      }),
  };

  const experiments = await open.map(slicesOf(study, shard), async ({ experiment, points }) => {
    signal.throwIfAborted();
    const { dataset, packed } = networkOf(study, experiment);
    const problem = await shareProblem(context, createProblem(dataset, experiment.settings), packed);
    return runExperiment(context, problem, experiment, { ...supervisor, points });
  });
  return { experiments };
}
