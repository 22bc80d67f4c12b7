// How the annealing parameters change over one annealing.
//
// - The temperature falls slowly for most of the annealing, and then quickly to 0 (the quench).
// - The cap is soft at first, so that full parts can still trade nodes, and hardens in the second half. Its
//   width is how far a part can exceed it before one more node costs more than it is worth.
// - With a budget, the cap is also steered: up while the plan is too large, and down while it is too small.
//
// The constants are empirical unless a reason is given. docs/dismantling.md has the results that they give.
import { z } from "zod";
import { pow } from "../../../../numeric/portable-math.ts";
import { type AnnealingParameters, CAP_ONLY } from "../annealing-state.ts";

/** The field names are part of the keys of stored checkpoints. */
export const coolingSettingsSchema = z.strictObject({
  rounds: z.int().positive(),
  /** The initial temperature, in items of the plan. */
  heat: z.number().positive(),
  /** The cap's initial width, as a share of the cap. */
  softness: z.number().positive(),
  /** With a budget: the share of the annealing after which the cap is steered. */
  steerFrom: z.number(),
});
type CoolingSettings = z.infer<typeof coolingSettingsSchema>;

/** When each phase begins, as a share of the annealing. */
const HARDEN_FROM = 0.5;
const QUENCH_FROM = 0.85;
const HARD_FROM = 0.97;
/** The temperature at which the quench starts, as a share of the initial one. */
const QUENCH_TEMPERATURE = 0.4;
/** The width of a hard cap, in nodes. One node too many then costs at least 1 / (2 · 0.1) = 5 items. */
const HARD_WIDTH = 0.1;
/**
 * Steering moves the cap by a share of itself: the gain times the plan's excess over the budget, in standard
 * deviations. The gain starts at the sum of these two, and falls to the first as the annealing cools.
 */
const COLD_GAIN = 0.002;
const HOT_GAIN = 0.018;
/** The largest share by which steering moves the cap in one round, and in all rounds of an annealing together. */
const MOST_STEP = 0.05;
const MOST_TRAVEL = 12;

const clamp = (value: number, low: number, high: number) => Math.max(low, Math.min(high, value));

export class CoolingSchedule {
  constructor(
    private readonly settings: CoolingSettings,
    private readonly nodeCount: number,
    private readonly budget: number | undefined,
    public cap: number,
  ) {}

  /** The parameters of a round that starts with a plan that costs `count`, and this largest component. */
  parametersAt(round: number, count: number, largest: number): AnnealingParameters {
    const { rounds, heat: initialTemperature, steerFrom } = this.settings;
    const time = (round + 1) / rounds;
    // Each falls from 1 to 0 over its own phase.
    const coolingLeft = Math.max(0, 1 - time / QUENCH_FROM);
    const quenchLeft = Math.min(1, (1 - time) / (1 - QUENCH_FROM));
    const width = this.widthAt(time);

    if (this.budget !== undefined && time >= steerFrom) {
      // Shrink the largest part's excess in step with the width, so that hardening leaves its penalty's slope
      // alone.
      this.cap += Math.max(0, largest - this.cap) * (1 - width / this.widthAt(round / rounds));
      this.steer(count - this.budget - 0.5, this.budget, coolingLeft);
    }

    // The price is the number of items that the plan spends for each node outside the largest component. The
    // stiffness makes that the penalty's slope at an excess of one width. The quench raises it to at least 1.
    const price = (count + 1) / (this.nodeCount - largest + 1);
    return {
      ...CAP_ONLY,
      temperature:
        initialTemperature * (QUENCH_TEMPERATURE + (1 - QUENCH_TEMPERATURE) * coolingLeft) * quenchLeft,
      // Parts settle about one width above the cap, so a fixed cap is lowered by that much while it is soft.
      cap: this.budget === undefined ? Math.max(0, this.cap - width + HARD_WIDTH) : this.cap,
      stiffness: Math.max(price, pow(price, quenchLeft)) / (2 * width),
    };
  }

  /** The size that softness and steering are relative to: the cap or, if fewer, the nodes beyond it. */
  private get scale(): number {
    return Math.min(this.cap, this.nodeCount - this.cap) + 1;
  }

  /** The cap's width, in nodes, after this share of the annealing. */
  private widthAt(time: number): number {
    const hardness = clamp((time - HARDEN_FROM) / (HARD_FROM - HARDEN_FROM), 0, 1);
    const widest = 1 + this.settings.softness * this.scale;
    return HARD_WIDTH * pow(widest / HARD_WIDTH, 1 - hardness * hardness);
  }

  /** Raises the cap while the plan is over the budget, and lowers it while it is under. */
  private steer(overspent: number, budget: number, coolingLeft: number): void {
    // The count fluctuates by about its square root.
    const push = (overspent / Math.sqrt(budget + 1)) * (COLD_GAIN + HOT_GAIN * coolingLeft);
    const limit = Math.min(MOST_STEP, MOST_TRAVEL / this.settings.rounds);
    this.cap = clamp(this.cap + this.scale * clamp(push, -limit, limit), 0, this.nodeCount);
  }
}
