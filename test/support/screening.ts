import { planInLane, plannerFor, planOfWeights } from "@gnna/core/ansatz/planner.ts";
import { gaussian } from "@gnna/core/numeric/random.ts";
import { objectiveOf } from "@gnna/core/problem/objective.ts";
import { expect } from "vitest";

/** The share of the incumbent's objective by which a rejected candidate may be better, as documented. */
const TOLERANCE = { dismantling: 0, pairs: 0, sis: 1e-6, sird: 0 };

/**
 * Screens batches of candidates around the weights, checks each verdict against the exact model, and counts
 * them.
 */
export function checkScreening(problem, budget, weights, spreads, random) {
  const screen = problem.model.walk?.screen(problem);
  const planner = plannerFor(problem);
  const plan = planOfWeights(problem, weights, budget);
  const incumbent = screen.solve(plan);
  expect(incumbent.objective).toBe(objectiveOf(problem, plan));
  const tally = { better: 0, worse: 0, worseRejected: 0 };
  for (const spread of spreads) {
    const candidates = Array.from({ length: screen.laneCount }, () =>
      weights.map((weight) => weight + spread * gaussian(random)),
    );
    const batches = [candidates.slice(0, 32), candidates.slice(32)]
      .filter((half) => half.length > 0)
      .map((half) => ({ lanes: planner.plan(half, budget), masks: planner.masks.slice() }));
    const survivorsOf = ([lower, upper]) => [...incumbent.survivors(lower.masks, lower.lanes, upper)];
    const survivors = survivorsOf(batches);
    const claimed = new Map(survivors.map((lane) => [lane, incumbent.objectiveOfSurvivor?.(lane)]));
    const fewer = (mask) => mask & 0x11111111;
    const amongFewer = survivorsOf(
      batches.map(({ masks, lanes }) => ({ masks: masks.map(fewer), lanes: fewer(lanes) })),
    );
    expect(amongFewer).toEqual(survivors.filter((lane) => lane % 4 === 0));
    candidates.forEach((_, lane) => {
      const objective = objectiveOf(problem, planInLane(batches[lane >> 5].masks, lane & 31));
      expect(claimed.get(lane) ?? objective).toBe(objective);
      const survives = survivors.includes(lane);
      if (objective < incumbent.objective * (1 - TOLERANCE[problem.model.name])) {
        expect(survives, `${objective} beats ${incumbent.objective}`).toBe(true);
        tally.better++;
      } else if (objective > incumbent.objective * 1.001) {
        tally.worse++;
        if (!survives) tally.worseRejected++;
      }
    });
  }
  return tally;
}
