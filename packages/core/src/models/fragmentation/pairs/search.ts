// What the evolutionary search (../evolution.ts) tries for connected pairs. After each generation the best plan
// takes from the others the regions where they do better (anneal/pairs/crossover.ts).
//
// The constants are empirical. docs/pairs.md has the results that they give.

import { randomStream } from "../../../numeric/random.ts";
import { costOf } from "../../../problem/budget.ts";
import { rememberTask } from "../../../problem/define-task.ts";
import type { RefineSettings } from "../../../problem/goal.ts";
import type { Solution } from "../../../problem/plan.ts";
import type { SharedProblem } from "../../../problem/problem.ts";
import type { RunContext } from "../../../run/run-context.ts";
import { coverRounds } from "../anneal/cap/edge-cut-cover.ts";
import type { PairsGoal } from "../anneal/pairs/goal.ts";
import { annealPairsTask, crossoverTask } from "../anneal/pairs/tasks.ts";
import { costUnitOf } from "../anneal/start-annealing.ts";
import { allPairs } from "../connected-pairs.ts";
import { type Child, evolve, type Member, type Origin, selectParent, startingPlan } from "../evolution.ts";
import { generationsOf } from "./generations.ts";

interface Strategy {
  readonly origin: Origin;
  /** As in anneal/pairs/anneal.ts. Each child varies them. */
  readonly temperature: number;
  readonly overshoot: number;
}

/** Both lists are used in turn. */
const SEEDING: readonly Strategy[] = [
  { origin: "everything", temperature: 0.3, overshoot: 0 },
  { origin: "edge-cut-cover", temperature: 0.35, overshoot: 0.1 },
  { origin: "everything", temperature: 0.7, overshoot: 0.2 },
  { origin: "edge-cut-cover", temperature: 0.6, overshoot: 0 },
];
const EXPLORING: readonly Strategy[] = [
  { origin: "parent", temperature: 0.25, overshoot: 0.1 },
  { origin: "union", temperature: 0.3, overshoot: 0.05 },
  { origin: "parent", temperature: 0.6, overshoot: 0 },
  { origin: "edge-cut-cover", temperature: 0.4, overshoot: 0.1 },
  { origin: "parent", temperature: 0.25, overshoot: -0.15 },
  { origin: "union", temperature: 0.5, overshoot: 0.1 },
  { origin: "parent", temperature: 0.4, overshoot: 0.3 },
  { origin: "everything", temperature: 0.4, overshoot: 0.1 },
];
/** An annealing that inherits its strategy stays near its parent. */
const INHERITED_OVERSHOOT = 0.02;
/** An annealing from everything starts at this share of the price, so that small components form first. */
const FRESH_PRICE = 0.1;

type State = { readonly price: number };

export function searchPairs(
  context: RunContext,
  problem: SharedProblem,
  start: Solution,
  goal: PairsGoal,
  { seed, effort }: RefineSettings,
): Promise<Solution> {
  const { nodeCount } = problem.graph;
  const generations = generationsOf(problem, effort);
  const random = randomStream("pairs search", seed);
  const pairsNear = ({ objective }: Solution) => goal.mostPairs ?? objective * allPairs(nodeCount);
  let explored = 0;

  function breed(
    population: Member<Strategy, State>[],
    generation: number,
    slot: number,
  ): Child<Strategy, State> {
    const { kind, rounds } = generations[generation];
    const inherits = { seed: false, explore: slot % 4 === 0, deepen: slot % 4 < 3, polish: true }[kind];
    const parent = slot === 0 ? population[0] : selectParent(population, random);
    let base: Strategy = { ...parent.strategy, origin: "parent", overshoot: INHERITED_OVERSHOOT };
    if (kind === "seed") base = SEEDING[slot % SEEDING.length];
    else if (!inherits) base = EXPLORING[explored++ % EXPLORING.length];

    const temperature = base.temperature * (kind === "polish" ? 0.4 + 0.4 * random() : 0.75 + 0.5 * random());
    const unit = costUnitOf(problem, population[0].plan);
    const settings = { goal, unit, rounds, heat: temperature, overshoot: 2 * random() * base.overshoot };
    const plan = startingPlan(problem, base.origin, parent, population, random);
    const isEverything = plan && base.origin !== "parent" && base.origin !== "union";
    // Parts of about this size leave as many pairs as the goal or the best plan does.
    const size = (2 * pairsNear(population[0])) / nodeCount;
    return {
      strategy: { ...base, temperature },
      start: plan ?? {
        cap: Math.min(nodeCount / 2, size * (0.5 + 1.5 * random())),
        rounds: coverRounds(rounds),
      },
      state: { price: (isEverything ? FRESH_PRICE : 1) * parent.price },
      anneal: (position, stretch) =>
        rememberTask(context, annealPairsTask, problem, { ...position, ...settings, ...stretch }),
    };
  }

  // The first price is only a guess, which an annealing corrects within its first rounds.
  const units = (goal.budget ?? costOf(problem, start.plan) / 4) / costUnitOf(problem, start.plan);
  return evolve(context, problem, {
    seed,
    budget: goal.budget,
    generations,
    first: { ...start, strategy: SEEDING[0], price: (1 + pairsNear(start)) / (1 + units) },
    breed,
    recombine: (best, donors) => rememberTask(context, crossoverTask, problem, { best, donors, goal }),
  });
}
