// Plans for the random epidemic: beside simple rankings, and from listed first cases beside published programs.
import type { Command } from "commander";
import { type Figures, readFigures } from "./shared/figures.ts";
import { requireAsMeasured } from "./shared/networks.ts";
import { definePlanBenchmark, type SearchFlags } from "./shared/options.ts";
import { outbreakProblem } from "./shared/problems.ts";
import { optimize } from "./shared/run.ts";
import { OUTBREAK_TIE, scoreOutbreaks } from "./shared/score.ts";
import { formatChange } from "./shared/summary.ts";
import { formatSeconds, printComparison } from "./shared/table.ts";

export function define(command: Command): void {
  const tables = [readFigures("outbreaks"), readFigures("listed-first-cases")];
  definePlanBenchmark(command, tables, (search, random, listed) => {
    compare(search, random, { ranking: "Best ranking", sird: "--model sird" });
    compare(search, listed, { peer: "Best published" });
  });
}

/** `rivals` gives the title of each column of figures. */
function compare(search: SearchFlags, rows: Figures[], rivals: Record<string, string>): void {
  const columns = Object.entries(rivals);
  printComparison({
    header: ["Network", "β", "Doses", "gnna", ...columns.flatMap(([, title]) => [title, "Change"]), "Time"],
    rows,
    labels: ({ network, beta, budget }) => [network, beta, budget],
    measure(row) {
      requireAsMeasured(row.network);
      const { flags, outbreak } = outbreakProblem(row);
      const { plan, seconds } = optimize(outbreak.edges, { ...flags, ...search, budget: row.budget });
      const harm = scoreOutbreaks(outbreak, plan);
      const ratioTo = (column: string) => harm / Number(row[column]);
      return {
        cells: [
          harm.toPrecision(4),
          ...columns.flatMap(([column]) => [row[column], formatChange(ratioTo(column))]),
          formatSeconds(seconds),
        ],
        ratios: Object.fromEntries(columns.map(([column, title]) => [title.toLowerCase(), ratioTo(column)])),
      };
    },
    tie: OUTBREAK_TIE,
  });
}
