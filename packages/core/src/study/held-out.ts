// Whether plans hold: each method plans from a recording's earlier days alone, and is scored on the later ones.

import { type Message, message } from "../message.ts";
import { createProblem } from "../models/create-problem.ts";
import { unpackDataset } from "../network/packed-dataset.ts";
import { pairedDifference } from "../numeric/estimate.ts";
import { type Allocation, groupRuleOf, NO_PLAN, setOf } from "../problem/plan.ts";
import type { ProblemSettings, SharedProblem } from "../problem/problem.ts";
import { shareProblem } from "../problem/share-problem.ts";
import type { RunContext } from "../run/run-context.ts";
import { allocationOf } from "./cell.ts";
import type { HeldOut } from "./outcome.ts";
import type { Experiment } from "./prepared-study.ts";
import { simulatePlans } from "./simulate-plans.ts";
import type { solveCell } from "./solve-cell.ts";
import { splitTask } from "./split-recording.ts";

/** The experiment's first method is the one that the others are set against. Resolves to a notice if there is no check. */
export async function checkOnLaterDays(
  context: RunContext,
  problem: SharedProblem,
  { methods, search, seeds, simulation }: Experiment,
  budgets: number[],
  solve: typeof solveCell,
): Promise<HeldOut | Message> {
  const split = await context.run(splitTask, problem, {});
  if ("code" in split) return message`[no-held-out-check] There is no check on held-out days: ${split}`;
  const share = ({ packed, settings }: { packed: Uint8Array; settings: ProblemSettings }) =>
    shareProblem(context, createProblem(unpackDataset(packed), settings), packed);
  const [earlier, later] = await Promise.all([share(split.earlier), share(split.later)]);
  const onLaterDays = (made: Allocation): Allocation =>
    made.kind === "set" ? setOf(made.plan.map((item) => split.items[item]).sort()) : made;
  const all = [...new Set([...methods, ...(problem.model.rankings?.rivals(problem) ?? [])])];

  const checkAt = async (budget: number): Promise<HeldOut["budgets"][number]> => {
    const cells = await Promise.all(
      all.map((method) => solve(context, earlier, { ...search, seed: seeds[0], method, goal: { budget } })),
    );
    const made = cells.map(allocationOf).map(onLaterDays);
    // A rule's own rival is the rule that knows no groups.
    if (made[0].kind === "groupRule" && !all.includes("random"))
      made.push(groupRuleOf([cells[0].plan.length]));
    const simulated = await simulatePlans(context, later, made, simulation);
    const plans = simulated.map((each, at) => ({
      method: all[at] ?? "random",
      objective: each.estimate.mean,
      standardError: each.estimate.standardError,
      difference: pairedDifference(simulated[0], each),
    }));
    return { budget, plans };
  };
  const [[none], ...checks] = await Promise.all([
    simulatePlans(context, later, [NO_PLAN], simulation),
    ...budgets.map(checkAt),
  ]);
  return { days: split.days, unprotected: none.estimate.mean, budgets: checks };
}
