// Removal orders beside the published ones, each in the form of the area that its source uses.
import type { Command } from "commander";
import { type Figures, readFigures } from "./shared/figures.ts";
import { definePlanBenchmark, type SearchFlags } from "./shared/options.ts";
import { solveRecord } from "./shared/problems.ts";
import { formatSeconds, formatWhole, printComparison } from "./shared/table.ts";

export function define(command: Command): void {
  definePlanBenchmark(command, [readFigures("orders")], run);
}

function run(search: SearchFlags, rows: Figures[]): void {
  printComparison({
    header: ["Network", "Nodes", "Costs", "Measure", "gnna", "Published", "Ratio", "Time"],
    rows,
    labels: ({ network, nodes, cost, measure }) => [network, formatWhole(nodes), cost, measure],
    measure(row) {
      const score = solveRecord(row, { ...search, model: row.model, until: row.until, order: true });
      const area = score[row.measure];
      if (area === null) throw new Error(`${row.network}: the order misses the target.`);
      const ratio = area / Number(row.published);
      return {
        cells: [area.toFixed(2), row.published, ratio.toFixed(4), formatSeconds(score.seconds)],
        ratios: { "the published areas": ratio },
      };
    },
  });
}
