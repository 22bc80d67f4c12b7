// Annealing groups the nodes that a plan leaves into parts that no link joins, so a part is one component or
// several. It lowers an energy: the cost of the plan, plus a penalty on each part. Dismantling penalises the
// size above a cap, and the pairs model the pairs within a part.
//
// Costs are in a unit that makes a usual item of the plan cost about 1, so one range of temperatures fits all.
import { z } from "zod";
import type { Plan } from "../../../problem/plan.ts";

/** A task makes an annealing's rounds from `from` up to `to`. `stream` names the annealing's random numbers. */
export const stretchSchema = z.strictObject({
  from: z.int().nonnegative(),
  to: z.int().nonnegative(),
  stream: z.string(),
});
export type Stretch = z.infer<typeof stretchSchema>;

/** What the cooling schedule sets for one round of moves. */
export interface AnnealingParameters {
  /** In units of energy, which are those of cost. */
  readonly temperature: number;
  /** The largest size of a part that has no penalty. */
  readonly cap: number;
  /** The penalty is this times the square of a part's excess over the cap. */
  readonly stiffness: number;
  /** With 1, and a cap of 1, the penalty on a part of s nodes is stiffness · s (s − 1). */
  readonly countsPairs: 0 | 1;
  /** Adds spring / 2 times the square of the plan's distance from this budget. */
  readonly spring: number;
  readonly budget: number;
}

/** More than the rounding error of a state's `spent`. A plan that passes by less needs `costOf` to decide. */
export const SPENDING_ERROR = 1e-6;

/** The parameters that make the energy a plain cap on sizes. */
export const CAP_ONLY = { countsPairs: 0, spring: 0, budget: 0 } as const;

export function penalty({ cap, stiffness, countsPairs }: AnnealingParameters, size: number): number {
  const excess = size - cap;
  return excess > 0 ? stiffness * excess * (excess + countsPairs) : 0;
}

/** The energy of one more unit of cost. Its limits keep a plan that is far from its budget from rushing there. */
export function tension({ spring, budget }: AnnealingParameters, spent: number): number {
  return Math.max(0.5, Math.min(2, 1 + spring * (spent - budget)));
}

/** A plan under annealing: a Separator for nodes, or a Partition for edges. */
export interface AnnealingState {
  /** The cost of the plan. */
  readonly spent: number;
  /** The pairs of nodes that it leaves connected. */
  readonly pairs: number;
  /** Brings `spent`, `pairs` and `plan` up to date, and returns the size of the largest component. */
  findComponents(): number;
  /** One round of moves. Call `findComponents` before each round. */
  move(parameters: AnnealingParameters): void;
  plan(): Plan;
  /** Keeps the best plan within both limits that the rounds pass, for `record` to return. */
  watchFor(mostSpent: number, mostPairs: number, minimise: "cost" | "pairs"): void;
  record(): Plan | undefined;
}
