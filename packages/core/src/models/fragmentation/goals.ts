// From a budget or a target to a search, for a model whose objective is a count that falls as a plan grows.

import type { RefineSettings } from "../../problem/goal.ts";
import { evaluateTask } from "../../problem/objective.ts";
import { EMPTY_PLAN, planOfFlags, type Solution } from "../../problem/plan.ts";
import type { Search, SharedProblem } from "../../problem/problem.ts";
import type { RunContext } from "../../run/run-context.ts";
import { refusal } from "../../wording.ts";
import { fillTask } from "./anneal/cap/tasks.ts";
import type { Measure } from "./order/area.ts";
import { removalOrdering } from "./order/ordering.ts";

interface Fragmentation {
  readonly measure: Measure;
  /** The count that the objective is a share of. */
  whole(nodeCount: number): number;
  /** For the error when a target is out of reach: what is counted, and that so much is left. */
  readonly counted: string;
  left(count: number): string;
  /** The best plan found within the budget, or the cheapest that leaves a count of at most `most`. So does the start. */
  search(
    context: RunContext,
    problem: SharedProblem,
    start: Solution,
    limit: { budget: number } | { most: number },
    settings: RefineSettings,
  ): Promise<Solution>;
}

type Searches = Required<Pick<Search, "refine" | "smallestPlan" | "ordering">>;

export function searchesFor({ measure, whole, counted, left, search }: Fragmentation): Searches {
  /** The target as a count. Throws an InputError if no plan can meet it. */
  async function reachable(context: RunContext, problem: SharedProblem, until: number) {
    const everything = await removeEverything(context, problem);
    const most = countAtMost(until, whole(problem.graph.nodeCount));
    const floor = Math.round(everything.objective * whole(problem.graph.nodeCount));
    if (floor <= most) return { everything, most };
    const how = problem.target === "edges" ? "with every edge cut" : "with every eligible node removed";
    throw refusal`[target-out-of-reach] No plan brings ${{ counted }} down to ${{ most }}: ${how},
      ${left(floor)}. Set a target of at least ${{ floor }}.`;
  }

  const smallestPlan: Searches["smallestPlan"] = async (context, problem, until, settings) => {
    const untouched = await context.run(evaluateTask, problem, { plan: EMPTY_PLAN });
    if (untouched <= until) return { plan: EMPTY_PLAN, objective: untouched };
    const { everything, most } = await reachable(context, problem, until);
    return search(context, problem, everything, { most }, settings);
  };

  return {
    smallestPlan,
    async refine(context, problem, start, goal, settings) {
      if ("until" in goal) return smallestPlan(context, problem, goal.until, settings);
      const { budget } = goal;
      const isSolved =
        budget === 0 || start.objective <= (await removeEverything(context, problem)).objective;
      const { plan } = isSolved ? start : await search(context, problem, start, { budget }, settings);
      return context.run(fillTask, problem, { plan, budget });
    },
    ordering: removalOrdering(measure, whole, async (...args) => (await reachable(...args)).most),
  };
}

/** The largest count whose share of the whole is at most this. Rounding the product down could miss it by one. */
function countAtMost(share: number, whole: number): number {
  const nearest = Math.round(share * whole);
  return nearest / whole <= share ? nearest : nearest - 1;
}

async function removeEverything(context: RunContext, problem: SharedProblem): Promise<Solution> {
  const plan = planOfFlags(problem.allowed);
  return { plan, objective: await context.run(evaluateTask, problem, { plan }) };
}
