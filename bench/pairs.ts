// Connected pairs beside the best known values of the critical node problem.
import type { Command } from "commander";
import { type Figures, readFigures } from "./shared/figures.ts";
import { definePlanBenchmark, type SearchFlags } from "./shared/options.ts";
import { solveRecord } from "./shared/problems.ts";
import { formatSeconds, formatWhole, printComparison } from "./shared/table.ts";

export function define(command: Command): void {
  definePlanBenchmark(command, [readFigures("pairs")], run);
}

function run(search: SearchFlags, rows: Figures[]): void {
  printComparison({
    header: ["Network", "Nodes", "Costs", "Budget", "gnna", "Best known", "Ratio", "Time"],
    rows,
    labels: ({ network, nodes, cost, budget }) => [network, formatWhole(nodes), cost, formatWhole(budget)],
    measure(row) {
      const { pairs, cost, seconds } = solveRecord(row, { ...search, model: "pairs", budget: row.budget });
      if (cost > Number(row.budget) + 1e-9)
        throw new Error(`${row.network}: the plan costs ${cost}, over its budget.`);
      const ratio = pairs / Number(row.best_known);
      return {
        cells: [formatWhole(pairs), formatWhole(row.best_known), ratio.toFixed(4), formatSeconds(seconds)],
        ratios: { "the best known": ratio, [`those ${row.cost ? "with" : "without"} costs`]: ratio },
      };
    },
  });
}
