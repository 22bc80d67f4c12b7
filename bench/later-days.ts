// Plans from the first half of a recording's days, scored on the second half beside two rankings.
import type { Command } from "commander";
import { type Figures, readFigures } from "./shared/figures.ts";
import { findFile, findNetwork } from "./shared/networks.ts";
import { definePlanBenchmark, type SearchFlags } from "./shared/options.ts";
import { optimize } from "./shared/run.ts";
import { OUTBREAK_TIE, scoreOutbreaks } from "./shared/score.ts";
import { formatChange } from "./shared/summary.ts";
import { formatSeconds, printComparison } from "./shared/table.ts";

const TIMED_CONTACTS = { model: "outbreak", "time-column": "time", "edge-weight": "count" };

export function define(command: Command): void {
  definePlanBenchmark(command, [readFigures("later-days")], run);
}

function run(search: SearchFlags, rows: Figures[]): void {
  printComparison({
    header: ["Recording", "Doses", "gnna", "Reach", "Degree", "Against reach", "Time"],
    rows,
    labels: ({ network, budget }) => [network, budget],
    measure({ network, nodes, early_beta, late_beta, mu, budget, reach, degree }) {
      const [early, edges] = [findFile(`${network}.early.csv`), findNetwork(`${network}.late`)];
      const { plan, seconds } = optimize(early, {
        ...TIMED_CONTACTS,
        ...search,
        beta: early_beta,
        mu,
        budget,
      });
      const cases = scoreOutbreaks({ edges, nodes, beta: late_beta, mu, first: "one" }, plan);
      const ratios = {
        reach: cases / Number(reach),
        degree: cases / Number(degree),
        "the better of the two": cases / Math.min(Number(reach), Number(degree)),
      };
      const cells = [cases.toPrecision(4), reach, degree, formatChange(ratios.reach), formatSeconds(seconds)];
      return { cells, ratios };
    },
    tie: OUTBREAK_TIE,
  });
}
