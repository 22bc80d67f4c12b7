// The host's side of kernels/lib/effects.ts.

import { perProblem } from "../../../problem/per-problem.ts";
import { flagsOfPlan, type Plan } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";
import { each, Kernel, zeros } from "../../../wasm/kernel.ts";
import code, { type Boundary } from "../generated/effects.ts";
import { processOf } from "../process/compile.ts";
import { keyOfSeries } from "./engine.ts";
import { linkInputs } from "./static.ts";

/** A chance of 1, in the kernel's units. */
export const CERTAIN = 2 ** 30;

export class EffectSampler {
  private readonly kernel: Kernel<Boundary>;
  private readonly risks: Float64Array | undefined;
  /** For the caller to fill: each item's chance of being in the plan, and the rate at which its effect is sampled. */
  readonly chances: Int32Array;
  readonly samplingRates: Float32Array;
  /** After `sample`: each item's mean effect in people, times its sampling rate. */
  readonly effects: Float64Array;

  constructor(problem: Problem) {
    const process = processOf(problem);
    const { inputs, mostLinks } = linkInputs(process);
    const itemCount = problem.allowed.length;
    const perItem = (bytes: number) => zeros(bytes * (itemCount + 1));
    const perPlace = (bytes: number) => zeros(bytes * (problem.graph.nodeCount + 2));
    const kernel = new Kernel(code, {
      ...inputs,
      harms: process.disease.harms,
      ...each(["chances", "samplingRates"], perItem(4)),
      effects: perItem(8),
      followed: perItem(1),
      ...each(["cases", "parents", "soleItems", "marks", "queue"], perPlace(4)),
      subtreeHarms: perPlace(8),
      arcs: zeros(12 * mostLinks),
      blocked: zeros(4 * mostLinks),
    });
    this.kernel = kernel;
    this.risks = process.vaccine.risks;
    this.chances = kernel.view(Int32Array, "chances", itemCount);
    this.samplingRates = kernel.view(Float32Array, "samplingRates", itemCount);
    this.effects = kernel.view(Float64Array, "effects", itemCount);
  }

  /** Draws as many outbreaks as that much work allows. Returns their number and their mean harm in people. */
  sample(series: string, work: number): { count: number; harm: number } {
    const { kernel, effects, risks } = this;
    effects.fill(0);
    const count = kernel.call.addEffects(keyOfSeries(series), 0, work);
    for (let item = 0; item < effects.length; item++) effects[item] /= count;
    let harm = kernel.get("totalHarm") / count;
    risks?.forEach((risk, node) => {
      effects[node] -= risk * this.samplingRates[node];
      harm += (risk * this.chances[node]) / CERTAIN;
    });
    return { count, harm };
  }

  /** Every item's mean effect in people, under exactly this plan. */
  effectsUnder(flags: Uint8Array, series: string, work: number): Float64Array {
    for (let item = 0; item < flags.length; item++) this.chances[item] = flags[item] * CERTAIN;
    this.samplingRates.fill(1);
    this.sample(series, work);
    return this.effects;
  }
}

export const effectSamplerOf = perProblem((problem) => new EffectSampler(problem));

/**
 * The unit in which the search counts its effort, in links visited, each of which takes 10 to 20 ns. It grows with
 * the network, but not in step: a tiny one is soon solved, and on a huge one each outbreak tells about many items.
 * From about 200,000 nodes and edges on it stays the same, since links then come from main memory and take 80 ns.
 */
export function workUnitOf({ graph }: Problem): number {
  const size = graph.nodeCount + graph.edgeCount;
  return Math.min(2e4 * size, Math.max(1.2e7, Math.min(1000 * size, 3.5e5 * Math.sqrt(size), 1.5e8)));
}

/** Estimates, from outbreaks of their own. */
export function sampledEffects(problem: Problem, plan: Plan): Float64Array {
  const effects = effectSamplerOf(problem).effectsUnder(
    flagsOfPlan(problem, plan),
    "effects",
    2 * workUnitOf(problem),
  );
  return Float64Array.from(plan, (item) => effects[item] / problem.graph.nodeCount);
}
