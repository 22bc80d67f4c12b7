// Good plans come in families that no descent connects, such as shielding the frail and stopping the spread. So
// short descents first start from different plans and temperatures. A long one then goes on from the best of them.

import { baselineRanking } from "../../../baselines/baseline-ranking.ts";
import { affordableStart, costOf, spendable } from "../../../problem/budget.ts";
import type { Goal, RefineSettings } from "../../../problem/goal.ts";
import { confirmedSolution, evaluateTask } from "../../../problem/objective.ts";
import type { Plan, Solution } from "../../../problem/plan.ts";
import { setOf } from "../../../problem/plan.ts";
import type { SharedProblem } from "../../../problem/problem.ts";
import { shortestPrefix } from "../../../problem/smallest-plan.ts";
import type { RunContext } from "../../../run/run-context.ts";
import { harmRanking } from "../rankings.ts";
import { defaultSamples } from "../simulation.ts";
import { descentTask } from "./descent.ts";
import { type DescentEnd, type DescentShape, Descents } from "./descents.ts";
import { orderTask, type RelaxedPlan, relax } from "./relaxed-plan.ts";

export const REFINEMENT_TASKS = [descentTask, orderTask];

// Found by trial, as the constants of descent.ts were. Hot descents forget their start, and cool ones keep its family.
const SHORT_DESCENT: DescentShape = { batches: 200, units: 5, replicas: 1, stretch: 50 };
const LONG_DESCENT: DescentShape = { batches: 400, units: 8, replicas: 4, stretch: 10 };
const SHORT_STARTS = [
  { from: "reach", temperature: 0.05 },
  { from: "given", temperature: 0.1 },
  { from: "reach", temperature: 0.25 },
  { from: "harm", temperature: 0.15 },
] as const;
const LONG_TEMPERATURE = 0.08;

interface Outcome extends RelaxedPlan {
  /** All allowed items, the surest first. */
  readonly order: Int32Array;
}

export async function refineOutbreak(
  context: RunContext,
  problem: SharedProblem,
  start: Solution,
  goal: Goal,
  settings: RefineSettings,
): Promise<Solution> {
  if ("until" in goal) return smallestOutbreakPlan(context, problem, goal.until, settings);
  const { budget } = goal;
  if (budget === 0 || start.plan.length === problem.allowedCount) return start;
  const search = new RelaxedSearch(context, problem, settings);
  const planOf = ({ order }: Outcome) => affordableStart(problem, order, budget);
  const samples = defaultSamples(problem);

  const short = await search.shortDescents(start.plan, budget);
  const candidates = [...short.map(planOf), start.plan];
  const best = await search.placeOfBest(candidates.map(setOf), "short runs", Math.ceil(samples / 4));
  const long = await search.longDescent(short[best] ?? relax(problem, start.plan, budget));
  const finalists = [planOf(long), candidates[best]];
  const plan = finalists[await search.placeOfBest(finalists.map(setOf), "finalists", samples / 2)];
  return { plan, objective: await context.run(evaluateTask, problem, { plan }) };
}

/** The descents move their own budgets towards the target. The plan is the shortest start of the last one's order. */
export async function smallestOutbreakPlan(
  context: RunContext,
  problem: SharedProblem,
  until: number,
  settings: RefineSettings,
): Promise<Solution> {
  const shortestOf = (order: Int32Array) =>
    shortestPrefix(
      problem,
      (size) => confirmedSolution(context, problem, order.slice(0, size).sort()),
      until,
      order.length,
    );
  const byReach = await shortestOf((await baselineRanking(context, problem, "reach", 0)).order);
  const canHarm = problem.model.objective.harmOfPlan?.(problem) !== undefined;
  const isMet = byReach.objective <= until;
  if (isMet ? byReach.plan.length === 0 : !canHarm) return byReach;
  context.offer(byReach);

  const search = new RelaxedSearch(context, problem, settings, { until });
  const short = await search.shortDescents(byReach.plan, costOf(problem, byReach.plan));
  const long = await search.longDescent(short.reduce((a, b) => (b.budget < a.budget ? b : a)));
  const found = await shortestOf(long.order);
  if (found.objective > until) return found.objective < byReach.objective ? found : byReach;
  return isMet && costOf(problem, byReach.plan) < costOf(problem, found.plan) ? byReach : found;
}

class RelaxedSearch extends Descents {
  private readonly short: DescentShape[];
  private readonly long: DescentShape;

  constructor(
    context: RunContext,
    problem: SharedProblem,
    settings: RefineSettings,
    goal: { until?: number } = {},
  ) {
    const grown = (count: number) => Math.max(2, Math.round(count * Math.sqrt(settings.effort)));
    const short = new Array<DescentShape>(grown(SHORT_STARTS.length)).fill(SHORT_DESCENT);
    const long = { ...LONG_DESCENT, replicas: grown(LONG_DESCENT.replicas) };
    super(context, problem, settings, [...short, long], goal);
    this.short = short;
    this.long = long;
  }

  shortDescents(given: Plan, budget: number): Promise<Outcome[]> {
    const { context, problem } = this;
    const methods = { reach: "reach", given: undefined, harm: harmRanking(problem) };
    return Promise.all(
      this.short.map(async (shape, at) => {
        const { from, temperature } = SHORT_STARTS[at % SHORT_STARTS.length];
        const method = methods[from];
        const ranking = method && (await baselineRanking(context, problem, method, 0));
        const plan = ranking ? affordableStart(problem, ranking.order, budget) : given;
        return this.ordered(
          await this.descend(
            `short ${at}`,
            relax(problem, plan, spendable(problem, budget)),
            temperature,
            shape,
          ),
        );
      }),
    );
  }

  async longDescent(start: RelaxedPlan): Promise<Outcome> {
    return this.ordered(await this.descend("long", start, LONG_TEMPERATURE, this.long));
  }

  private async ordered({ logits, budget, meanLogits }: DescentEnd): Promise<Outcome> {
    // At the end most logits sit at one of two bounds. Their past says which of those were close.
    const scores = meanLogits.map((mean, item) => logits[item] + mean / 4);
    return { logits, budget, order: await this.context.run(orderTask, this.problem, { scores }) };
  }
}
