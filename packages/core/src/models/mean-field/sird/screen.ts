// Rejects a plan by either of two lower bounds on its deaths. The final-size equation is quick, and close where the
// outbreak is large. The plans that it leaves in doubt are followed day by day.
import { LANES } from "../../../ansatz/ansatz-kernel.ts";
import { lanesOf } from "../../../ansatz/planner.ts";
import { objectiveOf } from "../../../problem/objective.ts";
import { flagsOfPlan } from "../../../problem/plan.ts";
import type { Problem } from "../../../problem/problem.ts";
import type { Screen } from "../../../problem/screen.ts";
import { ratesOf } from "../rates.ts";
import { DeathBounds, PLANS_PER_PASS } from "./death-bounds.ts";
import { OUTBREAK_END } from "./objective.ts";

/** Covers float32 rounding, as a share of the deaths. */
const ROUNDING = 1e-5;
/** The final-size bound is used if it reaches this share of the incumbent's own deaths. It affects speed alone. */
const CLOSE_ENOUGH = 0.9;

export function sirdScreen(problem: Problem): Screen {
  const bounds = new DeathBounds(problem);
  // The exact model stops with a trace of infection left, and does not count its deaths.
  const uncounted = OUTBREAK_END * ratesOf(problem).ifr.reduce((most, ratio) => Math.max(most, ratio), 0);

  /** A plan whose bound is below the incumbent's own has likely won, and goes to the exact model at once. */
  function* decide(lanes: number[], bar: number, ownBound: number): Generator<number> {
    const inDoubt: number[] = [];
    const followed = () => (inDoubt.length === 0 ? [] : bounds.survivorsByDays(inDoubt.splice(0), bar));
    while (lanes.length > 0) {
      const group = lanes.splice(0, PLANS_PER_PASS);
      const least =
        ownBound >= CLOSE_ENOUGH * bar ? bounds.byFinalSize(group, bar) : group.map(() => Number.NaN);
      for (const [at, lane] of group.entries()) {
        if (least[at] > bar) continue;
        if (least[at] < ownBound) yield* [...followed(), lane];
        else if (inDoubt.push(lane) === PLANS_PER_PASS) yield* followed();
      }
    }
    yield* followed();
  }

  return {
    laneCount: LANES,
    solve(plan, objective = objectiveOf(problem, plan)) {
      const bar = objective * problem.graph.nodeCount * (1 + ROUNDING) + uncounted;
      let ownBound: number | undefined;
      return {
        objective,
        survivors(masks, lanes) {
          if (ownBound === undefined) {
            bounds.setMasks(new Int32Array(flagsOfPlan(problem, plan)));
            [ownBound] = bounds.byFinalSize([0], bar);
          }
          bounds.setMasks(masks);
          return decide(lanesOf(lanes), bar, ownBound);
        },
      };
    },
  };
}
