// Stochastic descent on a relaxed plan.
//
// Each outbreak gets a plan of its own, drawn from the items' chances, so nothing is fitted to one sample. After
// each batch of outbreaks, an item's logit rises if its mean effect is above the price of what it costs, and falls
// otherwise. All logits are then shifted until the chances spend the budget. This is mirror descent with the
// entropy (Beck and Teboulle 2003). A temperature pulls the logits towards 0, which keeps close rivals undecided
// while the rest settle, as in mean-field annealing. At temperature 0 every chance runs to 0 or 1.
import { z } from "zod";
import { log } from "../../../numeric/portable-math.ts";
import { defineTask } from "../../../problem/define-task.ts";
import { LOGIT_STEPS, logistic, type RelaxedPlan, relaxedPlanSchema } from "./relaxed-plan.ts";
import { groupUnits, itemUnits, type Units } from "./units.ts";

// The constants were found by trial, on recorded contacts, a generated town and an e-mail network.
/** The most that one batch moves a logit. One large outbreak would otherwise decide an item. */
const LARGEST_MOVE = 2;
/** The weight of the latest batch in the price. */
const PRICE_MEMORY = 0.3;

/** No item is ever certain: about this share of a drawn plan stays open to all, so that it can still change. */
const EXPLORATION = 1e-3;
/** With a target, a batch moves the budget this share of the way that the price suggests, and at most that share of itself. */
const BUDGET_STEP = 0.1;
const MOST_BUDGET_STEP = 0.02;
/** This share of the cost of everything lets a budget of 0 move too. */
const BUDGET_OFFSET = 0.01;

/** A stretch of one descent: a batch of outbreaks at each of the temperatures. */
export const descentTask = defineTask({
  name: "outbreakDescent",
  version: 1,
  input: relaxedPlanSchema.extend({
    byGroup: z.boolean().optional(),
    until: z.number().optional(),
    temperatures: z.array(z.number().min(0).max(1)),
    batchWork: z.number().positive(),
    series: z.string(),
  }),
  output: relaxedPlanSchema,
  run(problem, { byGroup, until, temperatures, batchWork, series, ...start }): RelaxedPlan {
    const descent = new Descent((byGroup ? groupUnits : itemUnits)(problem), start);
    for (const [batch, temperature] of temperatures.entries()) {
      const harm = descent.step(`${series}/${batch}`, batchWork, temperature);
      if (until !== undefined) descent.adjustBudget(harm - until * problem.graph.nodeCount);
    }
    return descent.result();
  },
});

class Descent {
  private readonly chanceOf = logistic();
  private readonly logits: Float64Array;
  private readonly chances: Float64Array;
  private readonly totalCost: number;
  private budget: number;
  /** Running means of the effect that a unit of cost has at the margin, and of that effect's size. */
  private price = 0;
  private scale = 0;

  constructor(
    private readonly units: Units,
    private readonly start: RelaxedPlan,
  ) {
    if (units.places.some((place) => place >= start.logits.length))
      throw new Error("The relaxed plan is malformed.");
    this.logits = new Float64Array(units.places).map((place) => start.logits[place] / LOGIT_STEPS);
    this.chances = new Float64Array(this.logits.length);
    this.totalCost = units.costs.reduce((sum, cost) => sum + cost, 0);
    this.budget = start.budget;
  }

  result(): RelaxedPlan {
    this.spendBudget();
    const logits = this.start.logits.slice();
    this.units.places.forEach((place, at) => {
      logits[place] = Math.round(this.logits[at] * LOGIT_STEPS);
    });
    return { logits, budget: this.budget };
  }

  /** Returns the batch's mean harm. */
  step(series: string, work: number, temperature: number): number {
    const { logits, chances, units, chanceOf } = this;
    const { effects, samplingRates, costs, stepSize } = units;
    this.spendBudget();
    for (let at = 0; at < logits.length; at++) chances[at] = chanceOf(logits[at]);
    const harm = units.sample(chances, series, work);
    this.updatePrice();

    const { price, scale } = this;
    for (let at = 0; at < logits.length && scale > 0; at++) {
      const move = Math.min(
        LARGEST_MOVE,
        Math.max(-LARGEST_MOVE, (effects[at] / costs[at] - samplingRates[at] * price) / scale),
      );
      logits[at] += stepSize * (move - samplingRates[at] * temperature * logits[at]);
    }
    return harm;
  }

  /** Newton's method: the price says what a larger budget would do to the harm. */
  adjustBudget(excessHarm: number): void {
    const most = MOST_BUDGET_STEP * (this.budget + BUDGET_OFFSET * this.totalCost);
    const wanted = excessHarm < 0 || this.price > 0 ? excessHarm / this.scale : -most / BUDGET_STEP;
    this.budget += Math.min(most, Math.max(-most, BUDGET_STEP * wanted || 0));
  }

  /** Items count by the variance of their membership, so that the undecided ones set the price. */
  private updatePrice(): void {
    const { chances } = this;
    const { costs, samplingRates, effects } = this.units;
    let [sum, size, spent] = [0, 0, 0];
    for (let at = 0; at < chances.length; at++) {
      const variance = chances[at] * (1 - chances[at]);
      sum += variance * effects[at];
      size += variance * Math.abs(effects[at]);
      spent += variance * samplingRates[at] * costs[at];
    }
    const share = this.scale === 0 ? 1 : PRICE_MEMORY;
    this.price += share * (sum / spent - this.price);
    this.scale += share * (size / spent - this.scale);
  }

  /** Shifts all logits until the chances cost the budget, by Newton's method with steps that shrink when they turn. */
  private spendBudget(): void {
    const { logits, totalCost, chanceOf } = this;
    const { costs } = this.units;
    const margin = 1e-6 * totalCost;
    this.budget = Math.min(totalCost - margin, Math.max(margin, this.budget));
    let shift = 0;
    for (let move = 1, reach = 2, round = 0; Math.abs(move) > 0.02 && round < 50; round++) {
      let [spent, slope] = [0, 0];
      for (let at = 0; at < logits.length; at++) {
        const chance = chanceOf(logits[at] + shift);
        spent += costs[at] * chance;
        slope += costs[at] * chance * (1 - chance);
      }
      if (round > 0 && move * (this.budget - spent) < 0) reach /= 2;
      move = Math.min(reach, Math.max(-reach, (this.budget - spent) / slope));
      shift += move;
    }

    const share = this.budget / totalCost;
    const [least, most] = [
      Math.max(-20, log(EXPLORATION * share)),
      Math.min(20, -log(EXPLORATION * (1 - share))),
    ];
    for (let at = 0; at < logits.length; at++)
      logits[at] = Math.min(most, Math.max(least, logits[at] + shift));
  }
}
