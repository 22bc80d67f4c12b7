// The folder that `optimize` and `apply` write. result.json comes last, so it marks a finished run.

import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { PlanRequest } from "@gnna/api/plans/request.ts";
import { FILE_NAMES } from "@gnna/api/results/file-names.ts";
import type { Files } from "@gnna/api/surroundings.ts";
import type { InputError } from "@gnna/core/input-error.ts";
import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import { option, refusal } from "@gnna/core/wording.ts";
import { writeFiles } from "@gnna/worker/write-files.ts";
import { loadResult } from "./load-result.ts";
import { prepareFolder } from "./output-files.ts";
import { writeResults } from "./write-results.ts";

const { result: RESULT, plan, unfinishedPlan, groups, picture, report } = FILE_NAMES;

export class PlanFolder {
  readonly checkpoints: string;

  constructor(readonly path: string) {
    this.checkpoints = join(path, ".unfinished");
  }

  /** The result, if this very run has finished here before. Throws if the folder holds another one. */
  async earlierResult({ run, isRule }: PlanRequest): Promise<PlanResult | undefined> {
    const holds = (name: string) => existsSync(join(this.path, name));
    if (holds(RESULT)) {
      const result = await this.storedResult();
      if (result?.run !== run) throw this.occupiedBy(RESULT);
      return holds(plan) ? result : undefined;
    }
    // A run that was killed while writing leaves its checkpoints beside its files.
    if (existsSync(join(this.checkpoints, run))) return undefined;
    const taken = [plan, report, picture, ...(isRule ? [groups] : [])].find(holds);
    if (taken) throw this.occupiedBy(taken);
    return undefined;
  }

  async write(run: string, files: Files): Promise<void> {
    await prepareFolder(join(this.checkpoints, run));
    // The rule of a result that is replaced would pass for this one's.
    const replaced = await this.storedResult();
    await writeResults(this.path, files, [unfinishedPlan, ...(replaced?.groups?.isRule ? [groups] : [])]);
    await rm(this.checkpoints, { recursive: true, force: true });
  }

  /** Returns the file's path. */
  writeUnfinished(planCsv: string): string {
    writeFiles(this.path, [[unfinishedPlan, planCsv]]);
    return join(this.path, unfinishedPlan);
  }

  private storedResult(): Promise<PlanResult | undefined> {
    return loadResult(join(this.path, RESULT)).catch(() => undefined);
  }

  private occupiedBy(name: string): InputError {
    return refusal`[output-exists] ${{ path: this.path }} already holds a ${{ name }} from another run. Choose
      another ${option("out")}, or replace it with ${option("force")}.`;
  }
}
