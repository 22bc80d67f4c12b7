// The folder that `optimize` and `apply` write. result.json comes last, so it marks a finished run.
import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@gnna/core/input-error.ts";
import type { PlanResult } from "@gnna/core/study/plan-result.ts";
import { writeFiles } from "@gnna/worker/write-files.ts";
import { loadResult } from "./load-result.ts";
import { prepareFolder } from "./output-files.ts";
import { writeWithReport } from "./report-files.ts";

export const PICTURE_FILE = "picture.json";
export const GROUPS_FILE = "groups.csv";
const UNFINISHED_FILE = "plan.unfinished.csv";

export class PlanFolder {
  readonly checkpoints: string;
  private readonly resultFile: string;
  private readonly planFile: string;

  constructor(readonly path: string) {
    this.checkpoints = join(path, ".unfinished");
    this.resultFile = join(path, "result.json");
    this.planFile = join(path, "plan.csv");
  }

  /** The result, if this very run has finished here before. Throws if the folder holds another one. */
  async earlierResult(run: string, hasRule: boolean): Promise<PlanResult | undefined> {
    if (existsSync(this.resultFile)) {
      const result = await loadResult(this.resultFile).catch(() => undefined);
      if (result?.run !== run) throw this.occupiedBy("result.json");
      return existsSync(this.planFile) ? result : undefined;
    }
    // A run that was killed while writing leaves its checkpoints beside its files.
    if (existsSync(join(this.checkpoints, run))) return undefined;
    const taken = ["plan.csv", "report.html", PICTURE_FILE, ...(hasRule ? [GROUPS_FILE] : [])].find((name) =>
      existsSync(join(this.path, name)),
    );
    if (taken) throw this.occupiedBy(taken);
    return undefined;
  }

  async write(result: PlanResult, files: [name: string, content: string][]): Promise<void> {
    await prepareFolder(join(this.checkpoints, result.run));
    // The rule of a result that is replaced would pass for this one's.
    const replaced = await loadResult(this.resultFile).catch(() => undefined);
    const stale = [UNFINISHED_FILE, ...(replaced?.groups?.isRule ? [GROUPS_FILE] : [])];
    await writeWithReport(
      this.path,
      [...files, ["result.json", `${JSON.stringify(result, null, 2)}\n`]],
      stale,
    );
    await rm(this.checkpoints, { recursive: true, force: true });
  }

  /** Under a name of its own, so that nobody takes it for the result. Returns the file's path. */
  async writeUnfinished(planCsv: string): Promise<string> {
    writeFiles(this.path, [[UNFINISHED_FILE, planCsv]]);
    return join(this.path, UNFINISHED_FILE);
  }

  private occupiedBy(name: string): InputError {
    return new InputError(
      `${this.path} already holds a ${name} from another run. Choose another --out, or replace it with --force.`,
    );
  }
}
