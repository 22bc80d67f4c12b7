import { InputError } from "@gnna/core/input-error.ts";
import { largestComponent } from "@gnna/core/models/dismantling.ts";
import { planOfFlags, type Solution } from "@gnna/core/problem/plan.ts";
import { annealOutputSchema } from "@gnna/core/refine/dismantling/anneal.ts";
import type { RefineSettings } from "../cell.ts";
import type { RunContext, SharedProblem } from "../run-context.ts";

/** A plan of as many items as the start, and no worse. */
export function refineDismantling(
  context: RunContext,
  problem: SharedProblem,
  start: Solution,
  settings: RefineSettings,
): Promise<Solution> {
  const cap = (start.objective * problem.graph.nodeCount) / 2;
  return search(context, problem, start, { cap, budget: start.plan.length }, settings);
}

/** The smallest plan found whose largest component is at most this share of the nodes. */
export async function dismantleUntil(
  context: RunContext,
  problem: SharedProblem,
  until: number,
  settings: RefineSettings,
): Promise<Solution> {
  const { nodeCount } = problem.graph;
  const cap = Math.floor(until * nodeCount + 1e-6);
  const plan = planOfFlags(problem.allowed);
  const floor = largestComponent(problem, plan);
  if (floor > cap) throw new InputError(`No plan leaves a largest component under ${floor} nodes.`);
  return search(context, problem, { plan, objective: floor / nodeCount }, { cap }, settings);
}

async function search(
  context: RunContext,
  problem: SharedProblem,
  start: Solution,
  goal: { cap: number; budget?: number },
  { seed, effort }: RefineSettings,
): Promise<Solution> {
  const rounds = Math.ceil(1000 * effort);
  const runs = [0.3, 1].map((surplus) => {
    const recipe = { rounds, heat: 0.6, softness: 0.05, surplus, steerFrom: 0 };
    const input = { ...goal, plan: start.plan, recipe, from: 0, to: rounds, stream: `${seed}/${surplus}` };
    return context.remember(["anneal", problem.spec, input], annealOutputSchema, () =>
      context.run("anneal", problem.spec, input),
    );
  });
  let kept = start;
  for (const { best } of await Promise.all(runs)) {
    if (best && (best.plan.length - kept.plan.length || best.objective - kept.objective) < 0) kept = best;
  }
  context.report({ stage: "refine", done: 1, total: 1, best: kept.objective });
  return kept;
}
