// Refines SIS and SIRD plans in rounds of independent annealings. Each annealing is one remembered task.

import { z } from "zod";
import { checkpointOf } from "../../../problem/define-task.ts";
import type { Goal, RefineSettings } from "../../../problem/goal.ts";
import { type Solution, solutionSchema } from "../../../problem/plan.ts";
import type { SharedProblem } from "../../../problem/problem.ts";
import type { RunContext } from "../../../run/run-context.ts";
import type { Recipe } from "./anneal.ts";
import { laterRecipesOf, type SearchEffort, searchEffortOf } from "./rounds.ts";
import { searchTask } from "./search.ts";

const savedSchema = z.strictObject({ found: solutionSchema.nullable() });

export async function refineEpidemic(
  context: RunContext,
  problem: SharedProblem,
  start: Solution,
  goal: Goal,
  settings: RefineSettings,
): Promise<Solution> {
  if ("until" in goal) return shrinkEpidemicPlan(context, problem, start, goal.until, settings);
  const size = goal.budget;
  if (size === 0 || size === problem.allowedCount) return start;
  const search = new MultiStartSearch(context, problem, start, settings);
  for (let round = 0; round <= search.effort.laterRounds && search.best.objective > 0; round++) {
    await search.round(size);
  }
  return search.best;
}

/** The smallest plan found whose objective is at most `until`, as the start's must be. */
async function shrinkEpidemicPlan(
  context: RunContext,
  problem: SharedProblem,
  start: Solution,
  until: number,
  settings: RefineSettings,
): Promise<Solution> {
  const search = new MultiStartSearch(context, problem, start, settings, until);
  const { laterRounds } = search.effort;

  // Each round anneals at a size below the best so far, by a quarter of the items that the round before
  // saved. After the planned rounds, more follow while each saves one item in 500. These shares are
  // empirical.
  let saved = start.plan.length / 10;
  for (let round = 0; search.best.plan.length > 0; round++) {
    const before = search.best.plan.length;
    if (round > laterRounds && (saved < Math.max(1, before / 500) || round > 4 * laterRounds)) break;
    await search.round(before - Math.min(before, Math.max(1, Math.round(saved / 4))));
    saved = before - search.best.plan.length;
  }
  return search.best;
}

/** The best plan so far, and the rounds of annealings that improve on it. rounds.ts says what each round tries. */
class MultiStartSearch {
  readonly effort: SearchEffort;
  private nextRecipes: readonly Recipe[];
  /** The lowest objective of any finished annealing, for progress reports. */
  private lowest: number;
  private started = 0;
  private done = 0;

  constructor(
    private readonly context: RunContext,
    private readonly problem: SharedProblem,
    public best: Solution,
    private readonly settings: RefineSettings,
    private readonly until?: number,
  ) {
    this.effort = searchEffortOf(problem, settings.effort);
    this.nextRecipes = this.effort.firstRound;
    this.lowest = best.objective;
  }

  /** Anneals the best plan at this size several times side by side, and keeps the best result. */
  async round(size: number): Promise<void> {
    const { nextRecipes } = this;
    const found = await Promise.all(nextRecipes.map((recipe) => this.anneal(recipe, size)));
    // The next round takes its smoothing from this round's best annealing, even if the start is better still.
    const ranked = found
      .flatMap((solution, at) => (solution ? [{ solution, recipe: nextRecipes[at] }] : []))
      .sort((a, b) => compare(a.solution, b.solution));
    this.nextRecipes = laterRecipesOf(ranked[0]?.recipe ?? nextRecipes[0]);
    if (ranked.length > 0 && compare(ranked[0].solution, this.best) < 0) this.best = ranked[0].solution;
  }

  private async anneal(recipe: Recipe, size: number): Promise<Solution | null> {
    const { context, problem, effort, until } = this;
    const stream = `${this.settings.seed}/${this.started++}`;
    const { plan } = this.best;
    const input = {
      plan,
      size,
      sweeps: effort.sweeps,
      recipe,
      stream,
      ...(until !== undefined && { until }),
    };
    const { found } = await context.remember(
      checkpointOf(problem, [searchTask], [searchTask.name, problem.spec, input], savedSchema),
      async () => ({
        found: await context.run(searchTask, problem, input),
      }),
    );

    if (found) context.offer(found);
    const planned = effort.firstRound.length + effort.laterRounds * laterRecipesOf(recipe).length;
    this.lowest = Math.min(this.lowest, found?.objective ?? this.lowest);
    const best = until === undefined ? this.lowest : undefined;
    context.report({ stage: "refine", done: ++this.done, total: Math.max(planned, this.started), best });
    return found;
  }
}

function compare(a: Solution, b: Solution): number {
  return a.plan.length - b.plan.length || a.objective - b.objective;
}
