// What the evolutionary search (../evolution.ts) tries for dismantling.
//
// The constants are empirical. docs/dismantling.md has the results that they give on social, transport and
// power networks.

import { randomStream } from "../../../numeric/random.ts";
import { rememberTask } from "../../../problem/define-task.ts";
import type { RefineSettings } from "../../../problem/goal.ts";
import type { Solution } from "../../../problem/plan.ts";
import type { SharedProblem } from "../../../problem/problem.ts";
import type { RunContext } from "../../../run/run-context.ts";
import { annealTask } from "../anneal/cap/tasks.ts";
import { planComparator } from "../anneal/compare-plans.ts";
import { costUnitOf } from "../anneal/start-annealing.ts";
import { type Child, evolve, type Member, type Origin, selectParent, startingPlan } from "../evolution.ts";
import { generationsOf } from "./generations.ts";

/** The lowest cap within a budget, or the cheapest plan under a cap. */
type Constraint = { budget: number; cap?: undefined } | { cap: number; budget?: undefined };

interface Strategy {
  readonly origin: Origin;
  /** The initial temperature and the cap's initial width: see anneal/cap/cooling-schedule.ts. */
  readonly temperature: number;
  readonly softness: number;
  /**
   * With a budget: the largest share by which the cap starts below the best plan's largest component. A low
   * cap forces the annealing to split the network in other places.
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

/** For "melt", in turn. A long annealing gains from a softer cap than a short one can harden in time. */
const MELTING: readonly Strategy[] = [
  { origin: "parent", temperature: 0.6, softness: 0.1, capReduction: 0 },
  { origin: "parent", temperature: 0.55, softness: 0.25, capReduction: 0 },
];

/** An annealing that inherits its strategy stays near its parent, so its cap starts only a little lower. */
const INHERITED_CAP_REDUCTION = 0.03;
/** An edge-cut cover is only a start: it gets a sixth of its child's rounds, at most this many. */
const MOST_COVER_ROUNDS = 20;

type State = { readonly cap: number };

export function searchDismantling(
  context: RunContext,
  problem: SharedProblem,
  start: Solution,
  { budget, cap: fixedCap }: Constraint,
  { seed, effort }: RefineSettings,
): Promise<Solution> {
  const generations = generationsOf(problem, budget !== undefined, effort);
  const random = randomStream("dismantling search", seed);
  const compare = planComparator(problem, budget);
  let strategiesUsed = 0;

  function breed(
    population: Member<Strategy, State>[],
    generation: number,
    slot: number,
  ): Child<Strategy, State> {
    const { kind, rounds } = generations[generation];

    // Choose a parent and a strategy. From the third generation on, one exploring child in four inherits.
    const inherits = kind !== "explore" || (generation >= 2 && slot % 4 === 0);
    const parent = inherits && slot < 2 ? population[0] : selectParent(population, random);
    const inherited = kind === "melt" ? MELTING[slot % MELTING.length] : parent.strategy;
    const base: Strategy = inherits
      ? { ...inherited, origin: "parent", capReduction: INHERITED_CAP_REDUCTION }
      : STRATEGIES[strategiesUsed++ % STRATEGIES.length];

    // Vary the temperature.
    const factors = {
      explore: 0.8 + 0.4 * random(),
      deepen: slot % 2 ? 1.4 : 1,
      melt: 1,
      polish: 0.5 + 0.4 * random(),
    };
    const temperature = base.temperature * factors[kind];

    // Steering moves the cap to where the plan just fits the budget. When components are small, a cap that is
    // one node lower takes many more items, so steering turns back before it gets there. Some children therefore
    // hold the cap at one node below the best plan's largest component, and do not steer until their last round.
    const holdsCap = kind === "polish" ? slot % 2 === 1 : slot % 8 === 3;
    const capReduction = holdsCap ? 0 : base.capReduction * random();
    // The others wait longer to steer the more their cap is reduced, or steering would undo that at once.
    const steerFrom = holdsCap ? 1 : Math.min(0.5, 0.03 + capReduction);

    const cap = fixedCap ?? capUnder(population[0], problem.graph.nodeCount, capReduction);
    const cover = { cap, rounds: Math.min(MOST_COVER_ROUNDS, Math.ceil(rounds / 6)) };
    const settings = {
      ...(budget !== undefined && { budget }),
      ...(problem.costs && { unit: costUnitOf(problem, population[0].plan) }),
      recipe: { rounds, heat: temperature, softness: base.softness, steerFrom },
    };
    return {
      strategy: { ...base, temperature },
      start: startingPlan(problem, base.origin, parent, population, random) ?? cover,
      state: { cap },
      async anneal({ best, ...position }, stretch) {
        const next = await rememberTask(context, annealTask, problem, {
          ...position,
          ...settings,
          ...stretch,
        });
        return best && !(next.best && compare(next.best, best) < 0) ? { ...next, best } : next;
      },
    };
  }

  const first = { ...start, strategy: STRATEGIES[0], cap: problem.graph.nodeCount };
  return evolve(context, problem, { seed, budget, generations, first, breed });
}

/** One node below the solution's largest component, and lower still by the share `capReduction`. */
function capUnder({ objective }: Solution, nodeCount: number, capReduction: number): number {
  const largest = Math.round(objective * nodeCount);
  return Math.max(0, largest - 1 - capReduction * Math.min(largest, 2 * (nodeCount - largest)));
}
