// What a relaxed plan has a chance for: single items, or whole groups whose people all share one chance.

import { costsOf } from "../../../problem/budget.ts";
import { planOfFlags } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";
import { CERTAIN, effectSamplerOf } from "../engines/effects.ts";
import { membersOf } from "../group-rules.ts";

export interface Units {
  /** The places, in a relaxed plan, of the units that can be chosen. All other arrays are in this order. */
  readonly places: Int32Array;
  readonly costs: Float64Array;
  /** How far a batch moves a logit, for an effect that is twice the price. */
  readonly stepSize: number;
  /** After `sample`: each unit's mean effect times its sampling rate, and that sampling rate. */
  readonly effects: Float64Array;
  readonly samplingRates: Float64Array;
  /** Returns the mean harm of the batch. */
  sample(chances: Float64Array, series: string, work: number): number;
}

/** An item's sampling rate is this times its chance of being out of the plan, from the least value up to 1. By trial. */
const SAMPLING_FACTOR = 4;
const LEAST_SAMPLING_RATE = 1 / 16;

export function itemUnits(problem: Problem): Units {
  const sampler = effectSamplerOf(problem);
  const places = planOfFlags(problem.allowed);
  const all = costsOf(problem);
  const [effects, samplingRates] = [new Float64Array(places.length), new Float64Array(places.length)];
  sampler.chances.fill(0);
  return {
    places,
    // A free item is worth any effect.
    costs: new Float64Array(places).map((item) => Math.max(all[item], 1e-12)),
    stepSize: 1,
    effects,
    samplingRates,
    sample(chances, series, work) {
      for (let at = 0; at < places.length; at++) {
        samplingRates[at] = Math.min(1, Math.max(LEAST_SAMPLING_RATE, SAMPLING_FACTOR * (1 - chances[at])));
        sampler.chances[places[at]] = CERTAIN * chances[at];
        sampler.samplingRates[places[at]] = samplingRates[at];
      }
      const { harm } = sampler.sample(series, work);
      for (let at = 0; at < places.length; at++) effects[at] = sampler.effects[places[at]];
      return harm;
    },
  };
}

export function groupUnits(problem: Problem): Units {
  const sampler = effectSamplerOf(problem);
  const groups = membersOf(problem);
  const places = Int32Array.from(groups.keys()).filter((group) => groups[group].length > 0);
  const effects = new Float64Array(places.length);
  sampler.chances.fill(0);
  sampler.samplingRates.fill(1);
  return {
    places,
    costs: Float64Array.from(places, (group) => groups[group].length),
    // The best coverage of a group often lies between none and all, and long steps would swing across it.
    stepSize: 0.3,
    effects,
    samplingRates: effects.map(() => 1),
    sample(chances, series, work) {
      places.forEach((group, at) => {
        for (const node of groups[group]) sampler.chances[node] = CERTAIN * chances[at];
      });
      const { harm } = sampler.sample(series, work);
      places.forEach((group, at) => {
        effects[at] = groups[group].reduce((sum, node) => sum + sampler.effects[node], 0);
      });
      return harm;
    },
  };
}
