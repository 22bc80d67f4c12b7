// An evolutionary search for connected pairs, in which each child is made by one annealing run. After each
// generation the best plan takes from the others the regions where they do better (crossover.ts).
//
// The constants are empirical. docs/pairs.md has the results that they give.

import { type Random, randomStream } from "../../../numeric/random.ts";
import { costOf } from "../../../problem/budget.ts";
import { rememberTask } from "../../../problem/define-task.ts";
import type { RefineSettings } from "../../../problem/goal.ts";
import { planOfFlags, type Solution } from "../../../problem/plan.ts";
import type { Problem, SharedProblem } from "../../../problem/problem.ts";
import type { RunContext } from "../../../run/run-context.ts";
import { planComparator } from "../anneal/compare-plans.ts";
import { fittest, POPULATION_SIZE, selectParent, unionWithMate } from "../anneal/population.ts";
import { costUnitOf } from "../anneal/start-annealing.ts";
import { roundCounter } from "../round-counter.ts";
import { allPairs } from "./connected-pairs.ts";
import { type Generation, generationsOf } from "./generations.ts";
import type { PairsGoal } from "./goal.ts";
import { type PairsRunSettings, runAnnealing } from "./run.ts";
import { crossoverTask } from "./tasks.ts";

interface Strategy {
  /** The starting plan: every allowed item, an edge-cut cover, a parent, or the union of two parents. */
  readonly origin: "everything" | "edge-cut-cover" | "parent" | "union";
  /** As in anneal.ts. Each run varies them. */
  readonly heat: number;
  readonly overshoot: number;
}

/** Both lists are used in turn. */
const SEEDING: readonly Strategy[] = [
  { origin: "everything", heat: 0.3, overshoot: 0 },
  { origin: "edge-cut-cover", heat: 0.35, overshoot: 0.1 },
  { origin: "everything", heat: 0.7, overshoot: 0.2 },
  { origin: "edge-cut-cover", heat: 0.6, overshoot: 0 },
];
const EXPLORING: readonly Strategy[] = [
  { origin: "parent", heat: 0.25, overshoot: 0.1 },
  { origin: "union", heat: 0.3, overshoot: 0.05 },
  { origin: "parent", heat: 0.6, overshoot: 0 },
  { origin: "edge-cut-cover", heat: 0.4, overshoot: 0.1 },
  { origin: "parent", heat: 0.25, overshoot: -0.15 },
  { origin: "union", heat: 0.5, overshoot: 0.1 },
  { origin: "parent", heat: 0.4, overshoot: 0.3 },
  { origin: "everything", heat: 0.4, overshoot: 0.1 },
];
/** A run that inherits its strategy stays near its parent. */
const INHERITED_OVERSHOOT = 0.02;
/** A run from everything starts at this share of the price, so that small components form first. */
const FRESH_PRICE = 0.1;

/** A plan, with the strategy of the run that made it and the price at which that ended. */
interface Member extends Solution {
  readonly strategy: Strategy;
  readonly price: number;
}

/** The best plan found. The start must meet the goal. A plan for a budget may leave some of it over. */
export async function searchPairs(
  context: RunContext,
  problem: SharedProblem,
  start: Solution,
  goal: PairsGoal,
  { seed, effort }: RefineSettings,
): Promise<Solution> {
  const generations = generationsOf(problem, effort);
  const total = generations.reduce((sum, { runs, rounds }) => sum + runs * rounds, 0);
  const offspring = new OffspringGenerator(problem, goal, randomStream("pairs search", seed));
  const compare = planComparator(problem, goal.budget);
  let population: Member[] = [{ ...start, strategy: SEEDING[0], price: firstPrice(problem, start, goal) }];
  let found = start;
  const onRounds = roundCounter(context, total, goal.budget, () => found.objective);

  onRounds(0);
  for (const [index, generation] of generations.entries()) {
    const children = Array.from({ length: generation.runs }, async (_, slot): Promise<Member[]> => {
      const { strategy, ...run } = offspring.next(population, generation, slot);
      const stream = `${seed}/${index}/${slot}`;
      const { best, price } = await runAnnealing(context, problem, { ...run, stream }, onRounds);
      if (best && compare(best, found) < 0) found = best;
      context.offer(found);
      return best ? [{ ...best, strategy, price }] : [];
    });

    const [first, ...others] = [...(await Promise.all(children)).flat(), ...population].sort(compare);
    const best = { plan: first.plan, objective: first.objective };
    const donors = others.slice(0, 2 * POPULATION_SIZE).map(({ plan }) => plan);
    found = await rememberTask(context, crossoverTask, problem, { best, donors, goal });
    population = fittest<Member>([{ ...first, ...found }, ...others], compare);
  }
  return found;
}

/** Only a guess, which a run corrects within its first rounds. */
function firstPrice(
  problem: Problem,
  { plan, objective }: Solution,
  { budget, mostPairs }: PairsGoal,
): number {
  const pairs = mostPairs ?? objective * allPairs(problem.graph.nodeCount);
  return (1 + pairs) / (1 + (budget ?? costOf(problem, plan) / 4) / costUnitOf(problem, plan));
}

/** Decides what each run of a generation tries. */
class OffspringGenerator {
  private explored = 0;

  constructor(
    private readonly problem: Problem,
    private readonly goal: PairsGoal,
    private readonly random: Random,
  ) {}

  next(population: Member[], { kind, rounds }: Generation, slot: number) {
    const { random } = this;
    const inherits = { seed: false, explore: slot % 4 === 0, deepen: slot % 4 < 3, polish: true }[kind];
    const parent = slot === 0 ? population[0] : selectParent(population, random);
    let base: Strategy = { ...parent.strategy, origin: "parent", overshoot: INHERITED_OVERSHOOT };
    if (kind === "seed") base = SEEDING[slot % SEEDING.length];
    else if (!inherits) base = EXPLORING[this.explored++ % EXPLORING.length];

    const heat = base.heat * (kind === "polish" ? 0.4 + 0.4 * random() : 0.75 + 0.5 * random());
    return {
      strategy: { ...base, heat },
      goal: this.goal,
      unit: costUnitOf(this.problem, population[0].plan),
      rounds,
      heat,
      overshoot: 2 * random() * base.overshoot,
      ...this.startOf(base, parent, population),
    };
  }

  private startOf(
    { origin }: Strategy,
    parent: Member,
    population: Member[],
  ): Pick<PairsRunSettings, "start" | "price"> {
    const { problem, goal } = this;
    const { nodeCount } = problem.graph;
    const { price } = parent;
    if (origin === "edge-cut-cover" && problem.target === "nodes") {
      // Parts of about this size leave as many pairs as the goal or the best plan does.
      const size = (2 * (goal.mostPairs ?? population[0].objective * allPairs(nodeCount))) / nodeCount;
      return { start: { cap: Math.min(nodeCount / 2, size * (0.5 + 1.5 * this.random())) }, price };
    }
    if (origin === "edge-cut-cover" || origin === "everything") {
      return { start: planOfFlags(problem.allowed), price: FRESH_PRICE * price };
    }
    const start = origin === "parent" ? parent.plan : unionWithMate(problem, parent, population, this.random);
    return { start, price };
  }
}
