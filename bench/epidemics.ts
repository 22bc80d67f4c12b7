// Refined SIS and SIRD plans beside the walk's, in the mean field and under Monte Carlo.
import { join } from "node:path";
import type { Command } from "commander";
import { type Figures, readFigures } from "./shared/figures.ts";
import { isAsMeasured } from "./shared/networks.ts";
import { definePlanBenchmark, type SearchFlags } from "./shared/options.ts";
import { paperProblem } from "./shared/problems.ts";
import { gnna, newFolder, optimize } from "./shared/run.ts";
import { scorePlan } from "./shared/score.ts";
import { formatChange } from "./shared/summary.ts";
import { printComparison } from "./shared/table.ts";

export function define(command: Command): void {
  const rows = readFigures("baselines").filter(({ model }) => model !== "dismantling");
  definePlanBenchmark(command, [rows], run);
}

function measure(row: Figures, search: SearchFlags) {
  const { file, flags } = paperProblem(row);
  const { budget } = row;
  const { threads } = search;
  const [refinedOut, walkOut] = [optimize(file, { ...flags, ...search, budget }).out, newFolder()];
  // The saved weights pick the walk's plan, with no second walk.
  gnna("apply", file, { ...flags, threads, budget, weights: join(refinedOut, "result.json"), out: walkOut });
  const [walk, refined] = [walkOut, refinedOut].map((out) => {
    const plan = join(out, "plan.csv");
    return {
      meanField: scorePlan(file, plan, { ...flags, budget }).objective,
      ...gnna("evaluate", file, { ...flags, threads, plan, simulate: true }).result,
    };
  });

  const [meanField, simulated] = [refined.meanField / walk.meanField, refined.objective / walk.objective];
  const error = Math.hypot(walk.standardError, refined.standardError) / walk.objective;
  return {
    cells: [
      isAsMeasured(row.network) ? Number(row.best_baseline).toPrecision(5) : "none for this draw",
      ...[walk.meanField, refined.meanField].map((value) => value.toPrecision(5)),
      formatChange(meanField),
      `${formatChange(simulated)} ± ${(100 * error).toFixed(1)}%`,
    ],
    ratios: { "the walk": meanField, "the walk, simulated": simulated },
  };
}

function run(search: SearchFlags, rows: Figures[]): void {
  printComparison({
    header: [
      "Network",
      "Model",
      "Budget",
      "Best baseline",
      "Walk",
      "Refined",
      "Against the walk",
      "The same, simulated",
    ],
    rows,
    labels: ({ network, model, budget }) => [network, model, budget],
    measure: (row) => measure(row, search),
    tie: 0.001,
  });
}
