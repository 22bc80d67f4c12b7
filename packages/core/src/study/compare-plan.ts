import { pairedDifference } from "../numeric/estimate.ts";
import type { Allocation } from "../problem/plan.ts";
import { setOf } from "../problem/plan.ts";
import type { SharedProblem } from "../problem/problem.ts";
import type { SimulationSettings } from "../problem/simulation.ts";
import type { RunContext } from "../run/run-context.ts";
import type { Rival } from "./outcome.ts";
import { simulatePlans } from "./simulate-plans.ts";
import { baselinePlans } from "./solve-cell.ts";

/** Sets a plan against these baselines at one budget, and any further plans, on the same simulated outbreaks. The best comes first. */
export async function compareWithBaselines(
  context: RunContext,
  problem: SharedProblem,
  plan: Allocation,
  {
    methods,
    budget,
    further = {},
  }: { methods: string[]; budget: number; further?: Record<string, Allocation> },
  settings?: SimulationSettings,
): Promise<Rival[]> {
  const plans = await baselinePlans(context, problem, methods, budget);
  const [own, ...others] = await simulatePlans(
    context,
    problem,
    [plan, ...plans.map(setOf), ...Object.values(further)],
    settings,
  );
  const rivals = others.map((other, at) => ({
    method: [...methods, ...Object.keys(further)][at],
    objective: other.estimate.mean,
    standardError: other.estimate.standardError,
    difference: pairedDifference(own, other),
  }));
  return rivals.sort((a, b) => a.objective - b.objective);
}
