import { type Message, message } from "../message.ts";
import { pairedDifference } from "../numeric/estimate.ts";
import { setOf } from "../problem/plan.ts";
import type { SharedProblem } from "../problem/problem.ts";
import { isSampled } from "../problem/problem.ts";
import type { SimulationSettings } from "../problem/simulation.ts";
import type { RunContext } from "../run/run-context.ts";
import { allocationOf, type CellResult, isSearch } from "./cell.ts";
import type { CellOutcome } from "./outcome.ts";
import { type SimulatedPlan, simulatePlans, WIDE_INTERVAL } from "./simulate-plans.ts";

/**
 * Fills in `simulated` for the cells that have a plan, and returns any notices. Plans for a budget are set
 * against the baseline that simulates best. Plans for a target differ in size, so they are not compared.
 */
export async function simulateCells(
  context: RunContext,
  problem: SharedProblem,
  cells: readonly CellOutcome[],
  settings: SimulationSettings,
): Promise<Message[]> {
  const solved = cells.flatMap((cell) => (cell.result ? [{ cell, plan: allocationOf(cell.result) }] : []));
  const plans = solved.map(({ plan }) => plan);
  const sampled = isSampled(problem.model);
  const walks = sampled
    ? solved.flatMap(({ cell }) => (cell.result?.walk ? [setOf(cell.result.walk.plan)] : []))
    : [];
  const simulations = await simulatePlans(context, problem, [...plans, ...walks], settings);
  if (sampled)
    replaceObjectives(
      solved.map(({ cell }) => cell),
      simulations,
    );
  const pairs = solved.map(({ cell }, at) => ({ cell, simulated: simulations[at] }));
  const [best] = pairs
    .filter(({ cell }) => !isSearch(cell.method) && cell.until === undefined)
    .sort((a, b) => a.simulated.estimate.mean - b.simulated.estimate.mean);

  for (const { cell, simulated } of pairs) {
    cell.simulated = { ...simulated.estimate };
    if (simulated.earlyExtinction !== undefined) cell.simulated.diedOut = simulated.earlyExtinction;
    if (best === undefined || best.cell === cell) continue;
    cell.simulated.difference = {
      ...pairedDifference(simulated, best.simulated),
      baseline: best.cell.method,
    };
  }
  const missed =
    sampled &&
    cells.some(({ until, result }) => result && result.objective > (until ?? Number.POSITIVE_INFINITY));
  return [
    ...(simulations.some(({ unseen }) => unseen > 0) ? [WIDE_INTERVAL] : []),
    ...(missed ? [MISSED_TARGET] : []),
  ];
}

const MISSED_TARGET = message`[target-missed] A plan met its target on the outbreaks that chose its size, but
  the fresh ones put it a little above.`;

/** A sampled objective flatters the plans that were fitted to it. The simulations are of the plans, then the walks. */
function replaceObjectives(cells: CellOutcome[], simulations: SimulatedPlan[]): void {
  const means = simulations.map(({ estimate }) => estimate.mean);
  const ofWalks = means.splice(cells.length);
  cells.forEach((cell, at) => {
    const { walk, ...result } = cell.result as CellResult;
    cell.result = {
      ...result,
      objective: means[at],
      ...(walk && { walk: { ...walk, objective: ofWalks.shift() as number } }),
    };
  });
}
