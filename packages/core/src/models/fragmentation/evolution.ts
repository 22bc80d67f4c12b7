// An evolutionary search in which each child is made by one annealing.
//
// The population is the best few plans so far, the best first. Each generation anneals several children side by
// side, and they compete for a place in it. A model's strategy says where an annealing starts and how it cools. No
// one strategy suits all networks, so most children take the next from a fixed list, and some inherit their parent's.
import type { Random } from "../../numeric/random.ts";
import { rememberTask } from "../../problem/define-task.ts";
import { type Plan, planOfFlags, type Solution, unionOf } from "../../problem/plan.ts";
import type { Problem, SharedProblem } from "../../problem/problem.ts";
import type { RunContext } from "../../run/run-context.ts";
import type { Stretch } from "./anneal/annealing-state.ts";
import { edgeCutCoverTask } from "./anneal/cap/tasks.ts";
import { planComparator } from "./anneal/compare-plans.ts";
import { roundsPerTask } from "./anneal/effort.ts";

/** Empirical. */
const POPULATION_SIZE = 6;

/** So many children, each annealed for so many rounds. */
export interface Generation<Kind> {
  readonly kind: Kind;
  readonly children: number;
  readonly rounds: number;
}

/** The starting plan: every allowed item, an edge-cut cover, a parent, or the union of two parents. */
export type Origin = "everything" | "edge-cut-cover" | "parent" | "union";

/** A plan, with the strategy that made it and the state in which its annealing ended. */
export type Member<Strategy, State> = Solution & State & { readonly strategy: Strategy };

/** What an annealing carries from task to task. `best` is its best plan that meets the goal. */
type Position<State> = State & { readonly plan: Plan; readonly best?: Solution };

export interface Child<Strategy, State> {
  readonly strategy: Strategy;
  /** A plan, or the settings of the edge-cut cover to start from. */
  readonly start: Plan | { readonly cap: number; readonly rounds: number };
  readonly state: State;
  anneal(position: Position<State>, stretch: Stretch): Promise<Position<State>>;
}

/** What differs between models. */
interface Evolution<Kind, Strategy, State> {
  readonly seed: number;
  /** Without one, the search is for the cheapest plan that meets a target. */
  readonly budget: number | undefined;
  readonly generations: readonly Generation<Kind>[];
  /** It must meet the goal. */
  readonly first: Member<Strategy, State>;
  /** Decides what the child at place `slot` of a generation tries. */
  breed(population: Member<Strategy, State>[], generation: number, slot: number): Child<Strategy, State>;
  /** After each generation: the best plan, improved with parts of the next best. */
  recombine?(best: Solution, donors: Plan[]): Promise<Solution>;
}

/** The best plan found. A plan for a budget may leave some of it over. */
export async function evolve<Kind, Strategy, State>(
  context: RunContext,
  problem: SharedProblem,
  { seed, budget, generations, first, breed, recombine }: Evolution<Kind, Strategy, State>,
): Promise<Solution> {
  const compare = planComparator(problem, budget);
  const total = generations.reduce((sum, { children, rounds }) => sum + children * rounds, 0);
  let population = [first];
  let found: Solution = { plan: first.plan, objective: first.objective };
  let done = 0;
  // Under a target it is the plan that shrinks, so no best is told.
  const report = () =>
    context.report({ stage: "refine", done, total, ...(budget !== undefined && { best: found.objective }) });

  /** A chain of checkpointed tasks. It gives no member if no plan met the goal. */
  async function annealChild(child: Child<Strategy, State>, rounds: number, stream: string) {
    const { strategy, start, state } = child;
    const plan =
      "cap" in start ? await rememberTask(context, edgeCutCoverTask, problem, { ...start, stream }) : start;
    let position: Position<State> = { ...state, plan };
    for (let from = 0, stride = roundsPerTask(problem); from < rounds; from += stride) {
      const to = Math.min(rounds, from + stride);
      position = await child.anneal(position, { from, to, stream });
      done += to - from;
      report();
    }
    const { best } = position;
    if (best && compare(best, found) < 0) found = best;
    context.offer(found);
    return best ? [{ ...position, ...best, strategy }] : [];
  }

  report();
  for (const [generation, { children, rounds }] of generations.entries()) {
    const born = Array.from({ length: children }, (_, slot) =>
      annealChild(breed(population, generation, slot), rounds, `${seed}/${generation}/${slot}`),
    );
    // Children come before their equals and push them out, so the search drifts over plateaus.
    const [leader, ...others] = [...(await Promise.all(born)).flat(), ...population].sort(compare);
    const best = { plan: leader.plan, objective: leader.objective };
    const donors = others.slice(0, 2 * POPULATION_SIZE).map(({ plan }) => plan);
    found = recombine ? await recombine(best, donors) : best;
    population = [{ ...leader, ...found }, ...others]
      .filter((member, at, sorted) => at === 0 || compare(member, sorted[at - 1]) !== 0)
      .slice(0, POPULATION_SIZE);
  }
  return found;
}

/** A random member, more often a good one. */
export function selectParent<Parent>(members: Parent[], random: Random): Parent {
  const chance = random();
  return members[Math.floor(chance * chance * members.length)];
}

/** Undefined where it takes an edge-cut cover, which only node plans have. */
export function startingPlan(
  problem: Problem,
  origin: Origin,
  parent: Solution,
  members: Solution[],
  random: Random,
): Plan | undefined {
  if (origin === "edge-cut-cover" && problem.target === "nodes") return undefined;
  if (origin === "edge-cut-cover" || origin === "everything") return planOfFlags(problem.allowed);
  if (origin === "parent" || members.length === 1) return parent.plan;
  const mates = members.filter((member) => member !== parent);
  return unionOf(problem, parent.plan, selectParent(mates, random).plan);
}
