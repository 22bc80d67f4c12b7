// Keeps the best of what a cell's searches offer, so that a run that is stopped has a plan to show.
import { baselineOrder } from "../baselines/baseline-order.ts";
import { InputError } from "../input-error.ts";
import { groupingOf } from "../models/settings.ts";
import { affordableItems, costOf } from "../problem/budget.ts";
import type { Goal } from "../problem/goal.ts";
import type { Problem, SharedProblem } from "../problem/problem.ts";
import type { Offer, RunContext } from "../run/run-context.ts";
import { type Cell, type CellResult, isSearch } from "./cell.ts";
import { solveCell } from "./solve-cell.ts";

/** The baseline that stands in until a search has a plan. Doses at random are the one rule that needs no search. */
export function firstBaseline(problem: Problem): "random" | "degree" {
  return groupingOf(problem.settings) ? "random" : "degree";
}

/** Gives a listener a plan before the cell's search starts, unless the baseline cannot meet the target. */
export async function offerBaseline(context: RunContext, problem: SharedProblem, cell: Cell): Promise<void> {
  if (!context.wantsOffers || !isSearch(cell.method)) return;
  const baseline = { ...cell, method: firstBaseline(problem), seed: 0, order: false };
  try {
    context.offer(
      await solveCell(
        context.reportingTo(() => {}),
        problem,
        baseline,
      ),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

export class BestSoFar {
  private best: { offer: Offer; rank: number } | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly goal: Goal,
  ) {}

  readonly hear = (offer: Offer): void => {
    const rank = this.rankOf(offer);
    if (rank !== undefined && rank <= (this.best?.rank ?? Infinity)) this.best = { offer, rank };
  };

  /** Uses no task or kernel, since the run's threads have stopped. Undefined if nothing met the goal. */
  result(): CellResult | undefined {
    const { problem, goal } = this;
    const offer = this.best?.offer;
    if (offer === undefined) return undefined;
    if (offer.kind !== "order") {
      const { plan, objective } = offer.found;
      return offer.kind === "result" ? offer.found : { plan, objective };
    }
    const list = "budget" in goal ? affordableItems(problem, offer.order, goal.budget) : offer.order;
    const curve = problem.model.search.ordering?.curve(problem, list) as Float64Array;
    const size = "budget" in goal ? list.length : curve.findIndex((objective) => objective <= goal.until);
    const order = list.slice(0, size);
    return { plan: order.slice().sort(), objective: curve[size], order, curve: curve.slice(0, size + 1) };
  }

  /** For a stop before any offer: the baseline's items within a budget, best first. It too uses no kernel. */
  unscored(): Int32Array | undefined {
    const { problem, goal } = this;
    if ("until" in goal) return undefined;
    return affordableItems(problem, baselineOrder(problem, firstBaseline(problem), 0), goal.budget);
  }

  /** Lower is better. A search for an order offers only its best, which outranks any set. */
  private rankOf(offer: Offer): number | undefined {
    const { problem, goal } = this;
    if (offer.kind === "order") return -1;
    if (offer.kind === "result") return -2;
    const { plan, objective } = offer.found;
    const cost = costOf(problem, plan);
    if ("budget" in goal) return cost <= goal.budget ? objective : undefined;
    // Removing everything meets any target, and is of no use to anybody.
    const isEverything = plan.length === problem.allowedCount;
    return objective <= goal.until && !isEverything ? cost : undefined;
  }
}
