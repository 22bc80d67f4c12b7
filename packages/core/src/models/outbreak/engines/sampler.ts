// Scores plans on numbered outbreaks, with the fastest kernel that can run the process.

import { perProblem } from "../../../problem/per-problem.ts";
import type { Plan } from "../../../problem/plan.ts";
import type { Boundary } from "../generated/flood.ts";
import { processOf } from "../process/compile.ts";
import type { OutbreakProcess } from "../process/process.ts";
import { itemCountOf, unsupported } from "./engine.ts";
import { harmUnit } from "./inputs.ts";
import { floodKernel, isWorthPacking, packedFloodKernel, STATIC } from "./static.ts";
import { timedKernel } from "./timed.ts";

/** The plans that one pass scores. */
export const PLANS_AT_ONCE = 32;

/** What the kernels that score have in common. */
interface ScoringKernel {
  readonly call: Pick<Boundary["functions"], "sumHarms">;
  view(type: Int32ArrayConstructor, name: "masks", length: number): Int32Array;
  view(type: Float64ArrayConstructor, name: "laneHarms", length: number): Float64Array;
}

export class Sampler {
  private readonly kernel: ScoringKernel;
  private readonly unit: number;
  /** For each item, the lanes whose plan holds it. */
  readonly masks: Int32Array;

  constructor(process: OutbreakProcess, load: (process: OutbreakProcess) => ScoringKernel) {
    this.kernel = load(process);
    this.unit = harmUnit(process);
    this.masks = this.kernel.view(Int32Array, "masks", itemCountOf(process));
  }

  /** Puts each plan in a lane, and returns those lanes. */
  load(plans: readonly Plan[]): number {
    const { masks } = this;
    masks.fill(0);
    plans.forEach((plan, lane) => {
      for (const item of plan) masks[item] |= 1 << lane;
    });
    return (2 ** plans.length - 1) | 0;
  }

  /** For each lane, the harm of the cases in the samples from `from` up to `to`, as a share of all nodes. */
  sumHarms(key: number, from: number, to: number, lanes: number): Float64Array {
    this.kernel.call.sumHarms(key, from, to, lanes);
    return this.kernel.view(Float64Array, "laneHarms", PLANS_AT_ONCE).map((harm) => harm * this.unit);
  }
}

/** For many plans on few outbreaks, as in the walk. */
export const samplerOf = perProblem((problem) => {
  const process = processOf(problem);
  return new Sampler(process, unsupported(STATIC, process).length === 0 ? floodKernel : timedKernel);
});

/** For few plans on many outbreaks. A series may hold other outbreaks here. */
export const packedSamplerOf = perProblem((problem) => {
  const process = processOf(problem);
  return isWorthPacking(process) ? new Sampler(process, packedFloodKernel) : samplerOf(problem);
});
