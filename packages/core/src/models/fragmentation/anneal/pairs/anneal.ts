// Simulated annealing of a plan for connected pairs, by an augmented Lagrangian (Hestenes 1969).
//
// The energy is the plan's cost plus its pairs over a price. A price alone cannot hold a plan on its budget,
// since a giant component forms or breaks up all at once. So a spring pulls the cost to the budget, and after
// each round the price takes over some of the spring's pull. For a target, the budget follows the pairs.
//
// The constants are empirical. docs/pairs.md has the results that they give.
import { z } from "zod";
import { pow } from "../../../../numeric/portable-math.ts";
import { randomStream } from "../../../../numeric/random.ts";
import { costOf, withSlack } from "../../../../problem/budget.ts";
import { type Plan, planSchema, type Solution, solutionSchema } from "../../../../problem/plan.ts";
import type { Problem } from "../../../../problem/problem.ts";
import { allPairs } from "../../connected-pairs.ts";
import {
  type AnnealingParameters,
  type AnnealingState,
  SPENDING_ERROR,
  stretchSchema,
  tension,
} from "../annealing-state.ts";
import { startAnnealing } from "../start-annealing.ts";
import { Xorshift } from "../xorshift.ts";
import { crossover } from "./crossover.ts";
import { betterOf, pairsGoalSchema } from "./goal.ts";

/** All that an annealing carries from one task to the next. */
export const positionSchema = z.strictObject({
  plan: planSchema,
  /** The pairs that one unit of cost is worth. */
  price: z.number().positive(),
  /** The best plan so far that meets the goal. */
  best: solutionSchema.optional(),
});
type Position = z.infer<typeof positionSchema>;

export const pairsInputSchema = positionSchema.extend({
  goal: pairsGoalSchema,
  /** The cost that counts as 1 in the energy. */
  unit: z.number().positive(),
  rounds: z.int().positive(),
  /** The initial temperature. The name is part of the keys of stored checkpoints. */
  heat: z.number().positive(),
  /** The share by which the annealing first overshoots its goal. That splits the network in other places. */
  overshoot: z.number().gt(-1),
  ...stretchSchema.shape,
});
type PairsInput = z.infer<typeof pairsInputSchema>;

/** When the overshoot is gone, and when the quench starts, as shares of the annealing. */
const ON_GOAL_FROM = 0.4;
const QUENCH_FROM = 0.9;
/** The temperature at which the quench starts. */
const QUENCH_TEMPERATURE = 0.09;
/** The spring is this over the budget, until the quench stiffens it. */
const SPRING = 6;
/** An annealing's plans are crossed with its best at most this often, and with at least so many rounds between. */
const MOST_CROSSINGS = 30;
const CROSSING_GAP = 25;
/** The price changes by a tenth and more in each of these, which is enough for any network. */
const LAST_RESORT_ROUNDS = 64;

/** Makes the rounds `from` to `to` of one annealing. */
export function annealPairs(problem: Problem, input: PairsInput): Position {
  const { goal, rounds, from, to } = input;
  const annealing = new PairsAnnealing(problem, input);
  const gap = Math.max(CROSSING_GAP, Math.ceil(rounds / MOST_CROSSINGS));
  let { best } = input;

  annealing.watch(best);
  for (let round = from; round < to; round++) {
    annealing.advance(round);
    const left = rounds - 1 - round;
    if (left % gap !== 0 || left > rounds / 2) continue;
    best = betterOf(problem, goal, best, annealing.record());
    if (best) best = betterOf(problem, goal, best, crossover(problem, goal, best.plan, annealing.plan()));
    annealing.watch(best);
  }
  if (to === rounds && !best) annealing.forceToGoal();
  best = betterOf(problem, goal, best, annealing.record());
  return { plan: annealing.plan(), price: annealing.price, ...(best && { best }) };
}

/** The rounds of one annealing, and the best plan that they pass. The items of `gone` are out already. */
export class PairsAnnealing {
  price: number;
  private readonly state: AnnealingState;

  constructor(
    private readonly problem: Problem,
    private readonly input: Omit<PairsInput, "to">,
    gone?: Plan,
  ) {
    const random = new Xorshift(randomStream("pairs", input.stream, input.from));
    this.price = input.price;
    this.state = startAnnealing(problem, input.plan, random, input.unit, gone);
    this.state.findComponents();
  }

  plan(): Plan {
    return this.state.plan();
  }

  /** From now on, looks out for plans that meet the goal and beat this one. */
  watch(best?: Solution): void {
    const { problem, input } = this;
    const { budget, mostPairs } = input.goal;
    const cost = best ? costOf(problem, best.plan) : Infinity;
    const pairs = best ? Math.round(best.objective * allPairs(problem.graph.nodeCount)) : Infinity;
    const mostSpent =
      budget === undefined ? cost / input.unit - SPENDING_ERROR : withSlack(budget) / input.unit;
    this.state.watchFor(mostSpent, mostPairs ?? pairs - 1, budget === undefined ? "cost" : "pairs");
  }

  /** The best such plan. */
  record(): Plan | undefined {
    return this.state.record();
  }

  advance(round: number): void {
    const { rounds, heat: initial, overshoot } = this.input;
    const time = (round + 1) / rounds;
    const cold = Math.min(QUENCH_TEMPERATURE, initial / 2);
    const quenchLeft = Math.min(1, (1 - time) / (1 - QUENCH_FROM));
    const temperature =
      initial * pow(cold / initial, Math.min(1, time / QUENCH_FROM)) * (0.3 + 0.7 * quenchLeft);
    const budget = this.budgetNow(1 + overshoot * Math.max(0, 1 - time / ON_GOAL_FROM));
    // In the end the spring holds the cost to within about the fourth root of the budget.
    const spring = (SPRING / (budget + SPRING)) * pow(1 + Math.sqrt(budget) / SPRING, 1 - quenchLeft);
    const parameters = this.move(temperature, spring, budget);
    // A short annealing must find its price sooner.
    const gain = Math.min(0.5, Math.max(0.03, 30 / rounds));
    this.price *= pow(tension(parameters, this.state.spent), gain);
    this.price = Math.max(1e-6, Math.min(1e18, this.price));
  }

  /** If no plan has met the goal, moves the price ever faster at temperature 0 until one does. */
  forceToGoal(): void {
    for (let round = 1; round <= LAST_RESORT_ROUNDS && !this.record(); round++) {
      this.move(0, 0, 0);
      const factor = 1 + (round * round) / 100;
      this.price *= this.input.goal.budget === undefined ? 1 / factor : factor;
    }
  }

  /** In units. For a target: the present cost, and what the pairs above the target are worth. */
  private budgetNow(overshoot: number): number {
    const { goal, unit } = this.input;
    if (goal.budget !== undefined) return (overshoot * goal.budget) / unit;
    const { spent, pairs } = this.state;
    const lacking = (pairs - goal.mostPairs / (overshoot * overshoot)) / this.price;
    return Math.max(spent / 2, spent + Math.min(spent + 1, lacking));
  }

  private move(temperature: number, spring: number, budget: number): AnnealingParameters {
    const parameters = {
      temperature,
      cap: 1,
      stiffness: 0.5 / this.price,
      countsPairs: 1,
      spring,
      budget,
    } as const;
    this.state.move(parameters);
    this.state.findComponents();
    return parameters;
  }
}
