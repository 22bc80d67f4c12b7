import { parseOptions } from "@gnna/api/problem/options.ts";
import { failuresOf, throwFailures } from "@gnna/api/study/study-failures.ts";
import type { StudyProgress } from "@gnna/core/study/study-progress.ts";
import type { StudyResult } from "@gnna/core/study/study-result.ts";
import { option, refusal } from "@gnna/core/wording.ts";
import { outputSchema, type RunOptions, splitOptions } from "./options.ts";

export interface SweepOptions extends RunOptions<StudyProgress> {
  /** The folder for the checkpoints, results.csv, the plans and the report. */
  readonly out: string;
  /** Replaces the results of another study in that folder. */
  readonly force?: boolean;
}

/**
 * Runs a study, given as the path of its file or as its keys. Resolves to what `gnna sweep` writes as
 * study-result.json. If cells fail, it writes the rest and then rejects.
 */
export async function sweep(study: string | object, options: SweepOptions): Promise<StudyResult> {
  const { run, rest } = splitOptions(options);
  const { out, force } = parseOptions(outputSchema, rest);
  if (out === undefined)
    throw refusal`[bad-option] ${option("out")} must name the folder for the study's plans.`;
  // Only studies need the YAML parser.
  const { loadStudy } = await import("../files/load-study.ts");
  const { sweepRun } = await import("../run/sweep-run.ts");
  const result = await sweepRun(await loadStudy(study), { ...run, out, force });
  throwFailures(failuresOf(result), "The same call tries these again.");
  return result;
}
