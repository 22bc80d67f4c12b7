// Hands out descents, stretch by stretch, each with a checkpoint.

import { checkpointOf } from "../../../problem/define-task.ts";
import type { RefineSettings } from "../../../problem/goal.ts";
import type { Allocation } from "../../../problem/plan.ts";
import type { SharedProblem } from "../../../problem/problem.ts";
import type { RunContext } from "../../../run/run-context.ts";
import { workUnitOf } from "../engines/effects.ts";
import { sampleBatches } from "../simulation.ts";
import { descentTask } from "./descent.ts";
import { meanOf, type RelaxedPlan, relaxedPlanSchema } from "./relaxed-plan.ts";

export interface DescentShape {
  readonly batches: number;
  /** The work of one replica, in the units of workUnitOf. */
  readonly units: number;
  /** Replicas sample side by side, and are averaged after each stretch of batches (local SGD; Stich 2019). */
  readonly replicas: number;
  readonly stretch: number;
}

export interface DescentEnd extends RelaxedPlan {
  /** The logits, averaged over the stretches. */
  readonly meanLogits: Float64Array;
}

/** The share of a descent after which its temperature has fallen to 0. */
const COOLING = 0.85;

export class Descents {
  private batchesDone = 0;

  /** `shapes` are those of all the descents to come, for the progress. `extra` goes to each task. */
  constructor(
    protected readonly context: RunContext,
    protected readonly problem: SharedProblem,
    private readonly settings: RefineSettings,
    private readonly shapes: readonly DescentShape[],
    private readonly extra: { until?: number; byGroup?: boolean } = {},
  ) {}

  /** Effort lengthens a descent by its root. Callers add to their number by the same. */
  async descend(
    name: string,
    start: RelaxedPlan,
    temperature: number,
    shape: DescentShape,
  ): Promise<DescentEnd> {
    const { batches, units, replicas, stretch } = shape;
    const batchWork = (Math.sqrt(this.settings.effort) * units * workUnitOf(this.problem)) / batches;
    let relaxed = { logits: start.logits, budget: start.budget };
    const meanLogits = new Float64Array(start.logits.length);
    for (let first = 0; first < batches; first += stretch) {
      const temperatures = Array.from(
        { length: stretch },
        (_, batch) => temperature * Math.max(0, 1 - (first + batch) / batches / COOLING),
      );
      const series = `search/${this.settings.seed}/${name}/${first}`;
      relaxed = await this.stretch({ ...relaxed, ...this.extra, temperatures, batchWork, series }, replicas);
      for (let at = 0; at < meanLogits.length; at++)
        meanLogits[at] += (stretch / batches) * relaxed.logits[at];
    }
    return { ...relaxed, meanLogits };
  }

  /** Which of these does the least harm, on outbreaks that serve only this choice. A low effort takes fewer. */
  async placeOfBest(allocations: Allocation[], name: string, most: number): Promise<number> {
    const samples = Math.ceil(most * Math.sqrt(Math.min(1, this.settings.effort)));
    const series = `search/${this.settings.seed}/${name}`;
    const batches = await sampleBatches(this.context, this.problem, allocations, { series, samples });
    const sums = batches.map((means) => means.reduce((sum, mean) => sum + mean, 0));
    return sums.indexOf(Math.min(...sums));
  }

  private async stretch(
    input: Parameters<typeof descentTask.run>[1],
    replicas: number,
  ): Promise<RelaxedPlan> {
    const { context, problem } = this;
    const identity = [descentTask.name, problem.spec, input, replicas];
    const replica = (_: unknown, at: number) =>
      context.run(descentTask, problem, { ...input, series: `${input.series}/${at}` });
    const relaxed = await context.remember(
      checkpointOf(problem, [descentTask], identity, relaxedPlanSchema),
      async () => meanOf(await Promise.all(Array.from({ length: replicas }, replica))),
    );
    this.batchesDone += replicas * input.temperatures.length;
    const total = this.shapes.reduce((sum, shape) => sum + shape.replicas * shape.batches, 0);
    context.report({ stage: "refine", done: this.batchesDone, total });
    return relaxed;
  }
}
