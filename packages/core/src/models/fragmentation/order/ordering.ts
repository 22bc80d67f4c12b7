import { withSlack } from "../../../problem/budget.ts";
import type { Ordering, SharedProblem } from "../../../problem/problem.ts";
import type { RunContext } from "../../../run/run-context.ts";
import type { ScoredOrder } from "./anchor.ts";
import { type Measure, measuresAlong } from "./area.ts";
import { searchOrder } from "./evolution.ts";
import { ORDER_TASKS } from "./tasks.ts";

/** Stands for no budget. It is finite, so that sums with it are too. */
const UNLIMITED = 1e300;

/**
 * Orders for a model whose objective is the measure over `whole(nodeCount)`. `countOfTarget` turns a target into
 * a value of the measure, or throws if it is out of reach.
 */
export function removalOrdering(
  measure: Measure,
  whole: (nodeCount: number) => number,
  countOfTarget: (context: RunContext, problem: SharedProblem, until: number) => Promise<number>,
): Ordering {
  return {
    tasks: ORDER_TASKS,
    curve: (problem, order) =>
      measuresAlong(problem, order, measure).map((value) => value / whole(problem.graph.nodeCount)),
    async search(context, problem, goal, settings) {
      const limits =
        "until" in goal
          ? { budget: UNLIMITED, until: await countOfTarget(context, problem, goal.until) }
          : { budget: withSlack(goal.budget), until: 0 };
      let found: ScoredOrder | undefined;
      const best = await searchOrder(
        context,
        problem,
        { measure, ...limits },
        settings,
        (done, total, latest) => {
          if (!found || latest.area < found.area) found = latest;
          context.offerOrder(found.order);
          context.report({ stage: "refine", done, total });
        },
      );
      return best.order;
    },
  };
}
