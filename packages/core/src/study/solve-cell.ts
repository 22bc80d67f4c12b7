import { baselineRanking, checkBaseline } from "../baselines/baseline-ranking.ts";
import { groupingOf } from "../models/settings.ts";
import { affordableStart, costOf, spendable } from "../problem/budget.ts";
import { rememberTask } from "../problem/define-task.ts";
import { confirmedSolution, effectsTask, evaluateTask } from "../problem/objective.ts";
import type { Plan, Solution } from "../problem/plan.ts";
import { setOf } from "../problem/plan.ts";
import type { Problem, SharedProblem } from "../problem/problem.ts";
import { requireReached, searchSizes, shortestPrefix } from "../problem/smallest-plan.ts";
import type { RunContext } from "../run/run-context.ts";
import { walkUnderRefinement } from "../walk/short-walk.ts";
import { rankTask } from "../walk/tasks.ts";
import { walk } from "../walk/walk.ts";
import type { WalkResult } from "../walk/walk-result.ts";
import { trimToTarget, walkUntil } from "../walk/walk-until.ts";
import { option, refusal } from "../wording.ts";
import { type Cell, type CellResult, GROUP_METHOD, isSearch } from "./cell.ts";
import { cellCheckpoint } from "./cell-checkpoint.ts";
import { solveOrder } from "./solve-order.ts";

/** Throws an InputError unless the method exists and fits the problem. */
export function checkMethod(problem: Problem, method: string): void {
  if (method === GROUP_METHOD && !groupingOf(problem.settings))
    throw refusal`[option-needs-another] The method group needs a column to group by (${option("group")}).`;
  if (!isSearch(method)) checkBaseline(problem, method);
}

export function solveCell(context: RunContext, problem: SharedProblem, cell: Cell): Promise<CellResult> {
  const { goal, method } = cell;
  return context.remember(cellCheckpoint(problem, cell), async () => {
    if (cell.order)
      return solveOrder(context, problem, cell, () => solveCell(context, problem, { ...cell, order: false }));
    const { groupRule } = problem.model.search;
    if (method === GROUP_METHOD && groupRule) {
      const rule = await groupRule(context, problem, goal, cell);
      return "until" in goal ? requireReached(problem, rule, goal.until) : rule;
    }
    const found = await ("until" in goal
      ? (isSearch(method) ? searchUntil : rankUntil)(context, problem, cell, goal.until)
      : (isSearch(method) ? searchWithin : rankWithin)(
          context,
          problem,
          cell,
          spendable(problem, goal.budget),
        ));
    context.offer(found);
    return isSearch(method) ? bestOfRivals(context, problem, cell, found) : found;
  });
}

/** A search on samples can end behind a simple ranking. That ranking's plan then takes its place, with a note. */
async function bestOfRivals(
  context: RunContext,
  problem: SharedProblem,
  cell: Cell,
  found: CellResult,
): Promise<CellResult> {
  const {
    rankings,
    objective: { validate },
  } = problem.model;
  if (!rankings || !validate || found.plan.length === 0) return found;
  const budget = "budget" in cell.goal ? spendable(problem, cell.goal.budget) : costOf(problem, found.plan);
  const methods = rankings.rivals(problem);
  const plans = await baselinePlans(context, problem, methods, budget);
  const [own, ...others] = (await validate(context, problem, [found.plan, ...plans].map(setOf))).map(
    ({ mean }) => mean,
  );
  const best = others.indexOf(Math.min(...others));
  if (own < others[best]) return found;

  const { plan, objective } = await solveCell(context, problem, { ...cell, method: methods[best] });
  if (costOf(problem, plan) > budget) return found;
  return {
    ...found,
    plan,
    objective,
    note: `The search did not beat the ${methods[best]} baseline, so this is that baseline's plan.`,
  };
}

export function baselinePlans(
  context: RunContext,
  problem: SharedProblem,
  methods: string[],
  budget: number,
): Promise<Plan[]> {
  const planOf = async (method: string) =>
    affordableStart(problem, (await baselineRanking(context, problem, method, 0)).order, budget);
  return Promise.all(methods.map(planOf));
}

/** The result with its items in order of their effects, the largest first. A priority list keeps its order. */
export async function withEffects(
  context: RunContext,
  problem: SharedProblem,
  result: CellResult,
): Promise<CellResult> {
  const { plan } = result;
  const effects = await rememberTask(context, effectsTask, problem, { plan });
  if (result.curve && result.order) {
    const effectOf = new Map(Array.from(plan, (item, at) => [item, effects[at]]));
    return { ...result, effects: Float64Array.from(result.order, (item) => effectOf.get(item) as number) };
  }
  const places = [...plan.keys()].sort((a, b) => effects[b] - effects[a] || a - b);
  return {
    ...result,
    order: Int32Array.from(places, (at) => plan[at]),
    effects: Float64Array.from(places, (at) => effects[at]),
  };
}

function withWalk({ plan, objective }: Solution, walked: WalkResult): CellResult {
  return { plan, objective, walk: walked };
}

async function searchWithin(context: RunContext, problem: SharedProblem, cell: Cell, budget: number) {
  if (cell.method === "gnna") {
    const walked = await walk(context, problem, budget, cell);
    return withWalk(walked, walked);
  }
  const walked = await walkUnderRefinement(context, problem, budget, cell, true);
  const start = { plan: walked.plan, objective: walked.objective };
  context.offer(start);
  return withWalk(await problem.model.search.refine(context, problem, start, { budget }, cell), walked);
}

async function searchUntil(context: RunContext, problem: SharedProblem, cell: Cell, until: number) {
  const { model } = problem;
  if (cell.method === "refined" && model.search.smallestPlan) {
    // This search needs no start, so a single walk, at the cost that it finds, stands beside it.
    const found = requireReached(
      problem,
      await model.search.smallestPlan(context, problem, until, cell),
      until,
    );
    context.offer(found);
    const cost = costOf(problem, found.plan);
    const walked = await walkUnderRefinement(context, problem, cost, cell, false);
    const { objective } = await confirmedSolution(context, problem, walked.plan, walked.objective);
    if (objective > until) return withWalk(found, walked);
    const trimmed = await trimToTarget(context, problem, walked.weights, until, cost);
    const saved = cost - costOf(problem, trimmed.plan);
    return withWalk(saved > 0 || trimmed.objective < found.objective ? trimmed : found, walked);
  }

  const walked = await walkUntil(context, problem, until, cell);
  if (cell.method === "gnna") return withWalk(requireReached(problem, walked, until), walked);
  let start: Solution = { plan: walked.plan, objective: walked.objective };
  if (start.objective > until && model.objective.harmOfPlan?.(problem)) {
    // Refinement may reach a target that the walk misses at every size. Short searches are enough to tell.
    const refinedAt = async (budget: number): Promise<Solution> => {
      const ranked = await context.run(rankTask, problem, { weights: walked.weights, budget });
      return model.search.refine(context, problem, ranked, { budget }, { ...cell, effort: cell.effort / 10 });
    };
    start = await searchSizes(problem, refinedAt, start, until);
  }
  requireReached(problem, start, until);
  return withWalk(await model.search.refine(context, problem, start, { until }, cell), walked);
}

async function rankWithin(context: RunContext, problem: SharedProblem, cell: Cell, budget: number) {
  const { order, ...note } = await baselineRanking(context, problem, cell.method, cell.seed);
  return { ...(await solutionOf(context, problem, affordableStart(problem, order, budget))), ...note };
}

async function rankUntil(context: RunContext, problem: SharedProblem, cell: Cell, until: number) {
  const { order, ...note } = await baselineRanking(context, problem, cell.method, cell.seed);
  const solutionOfSize = (size: number) => confirmedSolution(context, problem, order.slice(0, size).sort());
  const shortest = await shortestPrefix(problem, solutionOfSize, until, order.length);
  return { ...requireReached(problem, shortest, until), ...note };
}

async function solutionOf(context: RunContext, problem: SharedProblem, plan: Plan): Promise<Solution> {
  return { plan, objective: await context.run(evaluateTask, problem, { plan }) };
}
