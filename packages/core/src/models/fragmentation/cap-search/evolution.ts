// An evolutionary search in which each child is made by one annealing run.
//
// The population is the best few plans so far. Each generation makes several runs side by side, and their
// results compete for a place in it. A strategy says where a run starts and how it cools. No one strategy
// suits all networks, so most runs take the next from a fixed list, and some inherit the one that made their
// parent.
//
// The constants are empirical. docs/dismantling.md has the results that they give on social, transport and
// power networks.

import { type Random, randomStream } from "../../../numeric/random.ts";
import type { RefineSettings } from "../../../problem/goal.ts";
import { planOfFlags, type Solution } from "../../../problem/plan.ts";
import type { Problem, SharedProblem } from "../../../problem/problem.ts";
import type { RunContext } from "../../../run/run-context.ts";
import { planComparator } from "../anneal/compare-plans.ts";
import { fittest, selectParent, unionWithMate } from "../anneal/population.ts";
import { costUnitOf } from "../anneal/start-annealing.ts";
import { roundCounter } from "../round-counter.ts";
import { type Generation, generationsOf } from "./generations.ts";
import { type AnnealingRun, runAnnealing } from "./run.ts";

/** The lowest cap within a budget, or the cheapest plan under a cap. */
type Constraint = { budget: number; cap?: undefined } | { cap: number; budget?: undefined };

interface Strategy {
  /** The starting plan: every allowed item, an edge-cut cover, a parent, or the union of two parents. */
  readonly origin: "everything" | "edge-cut-cover" | "parent" | "union";
  /** The initial temperature and the cap's initial width: see cooling-schedule.ts. */
  readonly temperature: number;
  readonly softness: number;
  /**
   * With a budget: the largest share by which the cap starts below the best plan's largest component. A low
   * cap forces the run to split the network in other places.
   */
  readonly capReduction: number;
}

/** Used in turn. The largest networks only get through the first few. */
const STRATEGIES: readonly Strategy[] = [
  { origin: "everything", temperature: 0.45, softness: 0.03, capReduction: 0.3 },
  { origin: "edge-cut-cover", temperature: 0.35, softness: 0.02, capReduction: 0.5 },
  { origin: "parent", temperature: 0.25, softness: 0.3, capReduction: 0.05 },
  { origin: "union", temperature: 0.35, softness: 0.02, capReduction: 0.1 },
  { origin: "parent", temperature: 0.4, softness: 0.1, capReduction: 0.6 },
  { origin: "edge-cut-cover", temperature: 0.4, softness: 0.01, capReduction: 0.2 },
  { origin: "union", temperature: 0.25, softness: 0.1, capReduction: 0.1 },
  { origin: "parent", temperature: 0.6, softness: 0.02, capReduction: 0.1 },
];

/** For "melt", in turn. A long run gains from a softer cap than a short one can harden in time. */
const MELTING: readonly Strategy[] = [
  { origin: "parent", temperature: 0.6, softness: 0.1, capReduction: 0 },
  { origin: "parent", temperature: 0.55, softness: 0.25, capReduction: 0 },
];

/** A run that inherits its strategy stays near its parent, so its cap starts only a little lower. */
const INHERITED_CAP_REDUCTION = 0.03;

/** A plan, and the strategy of the run that made it. */
interface Member extends Solution {
  readonly strategy: Strategy;
}

/** The best plan found. The start must meet the constraint. A plan for a budget may leave some of it over. */
export async function searchDismantling(
  context: RunContext,
  problem: SharedProblem,
  start: Solution,
  constraint: Constraint,
  { seed, effort }: RefineSettings,
): Promise<Solution> {
  const generations = generationsOf(problem, constraint.budget !== undefined, effort);
  const total = generations.reduce((sum, { runs, rounds }) => sum + runs * rounds, 0);
  const offspring = new OffspringGenerator(problem, constraint, randomStream("dismantling search", seed));
  const compare = planComparator(problem, constraint.budget);
  let population: Member[] = [{ ...start, strategy: STRATEGIES[0] }];
  let found = start;
  const onRounds = roundCounter(context, total, constraint.budget, () => found.objective);

  onRounds(0);
  for (const [generationIndex, generation] of generations.entries()) {
    const children = Array.from({ length: generation.runs }, async (_, slot) => {
      const { strategy, ...run } = offspring.next(population, generation, generationIndex, slot);
      const stream = `${seed}/${generationIndex}/${slot}`;
      const { budget } = constraint;
      const best = await runAnnealing(context, problem, { ...run, budget, stream }, onRounds);
      if (best && compare(best, found) < 0) found = best;
      context.offer(found);
      return best ? [{ ...best, strategy }] : [];
    });

    population = fittest<Member>(
      [...(await Promise.all(children)).flat(), ...population].sort(compare),
      compare,
    );
  }
  return { plan: population[0].plan, objective: population[0].objective };
}

/** Decides what each run of a generation tries. */
class OffspringGenerator {
  private strategiesUsed = 0;

  constructor(
    private readonly problem: Problem,
    private readonly constraint: Constraint,
    private readonly random: Random,
  ) {}

  /** The settings of the run at place `slot` in its generation. */
  next(population: Member[], { kind, rounds }: Generation, generationIndex: number, slot: number) {
    const { random } = this;

    // Choose a parent and a strategy. From the third generation on, one exploring run in four inherits.
    const inherits = kind !== "explore" || (generationIndex >= 2 && slot % 4 === 0);
    const parent = inherits && slot < 2 ? population[0] : selectParent(population, random);
    const base: Strategy = inherits
      ? {
          ...(kind === "melt" ? MELTING[slot % MELTING.length] : parent.strategy),
          origin: "parent",
          capReduction: INHERITED_CAP_REDUCTION,
        }
      : STRATEGIES[this.strategiesUsed++ % STRATEGIES.length];

    // Vary the temperature.
    const temperatureFactor = {
      explore: 0.8 + 0.4 * random(),
      deepen: slot % 2 === 0 ? 1 : 1.4,
      melt: 1,
      polish: 0.5 + 0.4 * random(),
    }[kind];
    const strategy = { ...base, temperature: base.temperature * temperatureFactor };

    // Steering moves the cap to where the plan just fits the budget. When components are small, a cap that is
    // one node lower takes many more items, so steering turns back before it gets there. Some runs therefore
    // hold the cap at one node below the best plan's largest component, and do not steer until their last
    // round.
    const holdsCap = kind === "polish" ? slot % 2 === 1 : slot % 8 === 3;
    const capReduction = holdsCap ? 0 : strategy.capReduction * random();
    // The other runs wait longer to steer the more their cap is reduced, or steering would undo that at once.
    const steerFrom = holdsCap ? 1 : Math.min(0.5, 0.03 + capReduction);

    return {
      strategy,
      unit: costUnitOf(this.problem, population[0].plan),
      plan: this.startOf(strategy, parent, population),
      cap: this.constraint.cap ?? this.capUnder(population[0], capReduction),
      recipe: { rounds, heat: strategy.temperature, softness: strategy.softness, steerFrom },
    };
  }

  private startOf({ origin }: Strategy, parent: Member, population: Member[]): AnnealingRun["plan"] {
    const { problem } = this;
    if (origin === "edge-cut-cover" && problem.target === "nodes") return "edge-cut-cover";
    if (origin === "edge-cut-cover" || origin === "everything") return planOfFlags(problem.allowed);
    return origin === "parent" ? parent.plan : unionWithMate(problem, parent, population, this.random);
  }

  /** One node below the solution's largest component, and lower still by the share `capReduction`. */
  private capUnder({ objective }: Solution, capReduction: number): number {
    const { nodeCount } = this.problem.graph;
    const largest = Math.round(objective * nodeCount);
    return Math.max(0, largest - 1 - capReduction * Math.min(largest, 2 * (nodeCount - largest)));
  }
}
