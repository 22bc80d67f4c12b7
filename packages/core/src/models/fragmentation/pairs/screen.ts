import { objectiveOf } from "../../../problem/objective.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Screen } from "../../../problem/screen.ts";
import { allPairs, pairsAmong } from "../connected-pairs.ts";
import { floodScreen } from "../dismantling/screen.ts";

/** Rules out the plans whose largest component alone holds as many pairs as the incumbent leaves in all. */
export function pairsScreen(problem: Problem): Screen {
  const { nodeCount } = problem.graph;
  const flood = floodScreen(problem);
  return {
    laneCount: flood.laneCount,
    solve(plan, objective = objectiveOf(problem, plan)) {
      const pairs = Math.round(objective * allPairs(nodeCount));
      let tooLarge = Math.floor(Math.sqrt(2 * pairs));
      while (pairsAmong(tooLarge) < pairs) tooLarge++;
      return { objective, survivors: flood.solve(plan, tooLarge / nodeCount).survivors };
    },
  };
}
