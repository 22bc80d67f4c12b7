// Under "refined" a model may shorten the default walk, where that does nothing for the final plan.
import type { Problem, SharedProblem } from "../problem/problem.ts";
import type { RunContext } from "../run/run-context.ts";
import { tuningOf } from "./tuning.ts";
import { walk } from "./walk.ts";
import type { WalkResult, WalkSettings } from "./walk-result.ts";

/** The steps of each trial. `isStart` if refinement starts from the walk's plan. */
export function stepsUnderRefinement(problem: Problem, iterations: number, isStart: boolean): number {
  const tuning = tuningOf(problem.model);
  return iterations === tuning.iterations
    ? Math.ceil(iterations * tuning.share(problem, isStart))
    : iterations;
}

export async function walkUnderRefinement(
  context: RunContext,
  problem: SharedProblem,
  budget: number,
  settings: WalkSettings,
  isStart: boolean,
): Promise<WalkResult> {
  const iterations = stepsUnderRefinement(problem, settings.iterations, isStart);
  const walked = await walk(context, problem, budget, { ...settings, iterations });
  return iterations === settings.iterations ? walked : { ...walked, iterations };
}
