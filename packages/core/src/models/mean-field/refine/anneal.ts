// One annealing on an epidemic plan.
//
// An item's benefit is how much it lowers the objective. Items enter and leave the plan one at a time, so the
// budget is kept by a price (a Lagrange multiplier): an item is worth having if its benefit is above the
// price. After each sweep over the items, the price rises if the plan is too large and falls if it is too
// small. Meanwhile the temperature falls, and the smoothing of the objective (see mean-field.ts) fades.
//
// Temperatures are multiples of the price, which makes one schedule fit any network, model and budget. The
// constants are empirical, like those in rounds.ts.
import { z } from "zod";
import { pow } from "../../../numeric/portable-math.ts";
import type { Random } from "../../../numeric/random.ts";
import { objectiveOf } from "../../../problem/objective.ts";
import type { Plan, Solution } from "../../../problem/plan.ts";
import type { MeanField, Smoothing } from "./mean-field.ts";
import { exactSolvesWithin } from "./work.ts";

/** The field names are part of the keys of stored checkpoints. */
export const recipeSchema = z.strictObject({
  /** The initial temperature, as a multiple of the price. A hot annealing forgets its start. */
  heat: z.number().positive(),
  /** SIS: the final hazard from outside. The initial one is ten times as high. */
  outside: z.number().positive(),
  /** SIRD: how far fatality ratios are first moved towards their mean. That fades out by half-time. */
  evenness: z.number().min(0).max(1),
});
export type Recipe = z.infer<typeof recipeSchema>;

/** Little is decided below this temperature, so only the last tenth of an annealing goes further, down to 0. */
const QUENCH_TEMPERATURE = 0.015;
/**
 * Within a sweep, each excess item raises the price for the moment. This share of the rise is kept after it.
 */
const PRICE_GAIN = 0.2;
/** The kernel's `margin`, as a share of the price. */
const MARGIN = 0.03;
/**
 * Plans from the second half of an annealing are solved exactly: as many as fit in this work, up to MOST_SAMPLES.
 */
const SAMPLING_WORK = 4e5;
const MOST_SAMPLES = 20;

/** The best plan of exactly `size` items that the annealing came upon, by the exact objective. */
export function anneal(
  field: MeanField,
  { plan, size, sweeps, recipe }: { plan: Plan; size: number; sweeps: number; recipe: Recipe },
  random: Random,
): Solution {
  const { problem } = field;
  field.load(plan, smoothingAt(recipe, 0));
  field.settle(50);
  let { price, leastScale } = initialPrice(field, size);
  // The scale is a running mean of the price's magnitude: the unit of temperature.
  let scale = Math.max(Math.abs(price), leastScale);
  let excess = plan.length - size;

  const found: Solution[] = [];
  const sample = () => found.push({ plan: field.plan, objective: objectiveOf(problem, field.plan) });
  const sampleGap = sweeps / 2 / Math.min(MOST_SAMPLES, exactSolvesWithin(problem, SAMPLING_WORK));
  let nextSample = sweeps / 2;

  for (let sweep = 0; sweep < sweeps && size > 0; sweep++) {
    const progress = (sweep + 1) / sweeps;
    field.smooth(smoothingAt(recipe, progress));
    field.settle(1);

    const temperature = scale * temperatureAt(recipe, progress);
    // The stiffness is the rise in price for each excess item. Its first term limits random swings of the
    // size. The second stops the plan from running away near herd immunity, where each dose makes the next
    // more useful.
    const stiffness = (4 * temperature) / Math.sqrt(size) + (3 * scale) / Math.max(size, 30);
    excess = field.sweep(random(), { temperature, price, stiffness, margin: MARGIN * scale, excess });

    price += PRICE_GAIN * stiffness * excess;
    scale += Math.min(1, Math.max(0.05, 10 / sweeps)) * (Math.max(Math.abs(price), leastScale) - scale);

    if (excess === 0 && sweep >= nextSample && sampleGap < sweeps) {
      sample();
      nextSample = sweep + sampleGap;
    }
  }

  field.resize(size);
  sample();
  return found.reduce((best, next) => (next.objective < best.objective ? next : best));
}

/** Geometric cooling, with a linear fall to 0 over the last tenth. */
function temperatureAt({ heat: initial }: Recipe, progress: number): number {
  return initial * pow(QUENCH_TEMPERATURE / initial, progress) * Math.min(1, 10 * (1 - progress));
}

function smoothingAt({ outside, evenness }: Recipe, progress: number): Smoothing {
  return { outside: outside * pow(10, 1 - progress), evenness: evenness * Math.max(0, 1 - 2 * progress) };
}

/**
 * The price starts at the lowest benefit among the `size` best items. It passes through 0 where doses start
 * to do harm, so the scale has a floor: a hundredth of those items' mean absolute benefit.
 */
function initialPrice(field: MeanField, size: number): { price: number; leastScale: number } {
  field.updateBenefits(true);
  field.updateBenefits(false);
  const all = field.benefits.filter((_, item) => field.problem.allowed[item]).sort();
  const best = all.subarray(all.length - Math.max(1, size));
  return { price: best[0], leastScale: best.reduce((sum, x) => sum + Math.abs(x), 0) / best.length / 100 };
}
