import { type Message, message } from "@gnna/core/message.ts";
import { RunContext } from "@gnna/core/run/run-context.ts";
import type { StudyOutcome } from "@gnna/core/study/outcome.ts";
import type { Study } from "@gnna/core/study/prepared-study.ts";
import { runStudy } from "@gnna/core/study/run-study.ts";
import type { StudyProgress } from "@gnna/core/study/study-progress.ts";
import type { Runtime } from "../surroundings.ts";
import { changesSince, designSchema } from "./study-changes.ts";

const LATEST_DESIGN = { identity: ["latest study"], versions: {}, schema: designSchema };

interface SweepRuntime extends Omit<Runtime, "onProgress"> {
  readonly onProgress?: (progress: StudyProgress) => void;
  readonly onNotice?: (notice: Message) => void;
  /** Whether the executor may gain threads while the study runs. */
  readonly isElastic?: boolean;
}

/** Computes what the store lacks of a study. A cell that fails ends with its reason, while the others go on. */
export async function runSweep(
  study: Study,
  { onProgress, onNotice, isElastic, ...runtime }: SweepRuntime,
): Promise<StudyOutcome> {
  const context = new RunContext(runtime);
  // A run that was stopped has left no result to compare with, so each run leaves its design.
  const latest = await context.load(LATEST_DESIGN);
  const changes = latest && changesSince(latest, study);
  if (changes)
    onNotice?.(
      message`[study-changed] Since the last run in this folder, ${{ changes }}. Only work that still fits is reused.`,
    );
  await context.save(LATEST_DESIGN, designSchema.parse(study));
  // With a fixed number of threads, few open cells keep their caches warm.
  return runStudy(context, study, onProgress, isElastic ? undefined : 2 * context.idleSlots);
}
