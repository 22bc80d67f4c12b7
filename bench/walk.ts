// The paper's method, `--method gnna`, beside the best baseline.
import type { Command } from "commander";
import { type Figures, readFigures } from "./shared/figures.ts";
import { requireAsMeasured } from "./shared/networks.ts";
import { definePlanBenchmark, type SearchFlags } from "./shared/options.ts";
import { paperProblem } from "./shared/problems.ts";
import { optimize } from "./shared/run.ts";
import { scorePlan } from "./shared/score.ts";
import { formatChange } from "./shared/summary.ts";
import { printComparison } from "./shared/table.ts";

export function define(command: Command): void {
  definePlanBenchmark(command, [readFigures("baselines")], run);
}

function run(search: SearchFlags, rows: Figures[]): void {
  printComparison({
    header: ["Network", "Model", "Budget", "gnna", "Best baseline", "Change"],
    rows,
    labels: ({ network, model, budget }) => [network, model, budget],
    measure(row) {
      requireAsMeasured(row.network);
      const { file, flags } = paperProblem(row);
      const { budget } = row;
      const { plan } = optimize(file, { ...flags, ...search, budget, method: "gnna" });
      // The baseline has five digits, and a tie must not pass for a win.
      const ours = scorePlan(file, plan, { ...flags, budget }).objective.toPrecision(5);
      const ratio = Number(ours) / Number(row.best_baseline);
      return {
        cells: [ours, row.best_baseline, formatChange(ratio)],
        ratios: { "the best baseline": ratio },
      };
    },
  });
}
