// Dismantling plans beside the best of the published programs, whose figures are stored.
import type { Command } from "commander";
import { type Figures, readFigures } from "./shared/figures.ts";
import { findNetwork } from "./shared/networks.ts";
import { definePlanBenchmark, type SearchFlags } from "./shared/options.ts";
import { type Flags, optimize } from "./shared/run.ts";
import { checkClaim, scorePlan } from "./shared/score.ts";
import { formatChange } from "./shared/summary.ts";
import { formatSeconds, formatWhole, printComparison } from "./shared/table.ts";

const RESULTS = ["gnna", "Best peer", "Change", "Peer", "gnna's time"];

export function define(command: Command): void {
  definePlanBenchmark(command, [readFigures("dismantling-targets"), readFigures("dismantling-budgets")], run);
}

function dismantle(network: string, flags: Flags) {
  const [file, model] = [findNetwork(network), "dismantling"];
  const { plan, result, seconds } = optimize(file, { ...flags, model });
  const score = scorePlan(file, plan, { model, budget: flags.budget });
  checkClaim(network, result.objective, score.objective);
  return { ...score, seconds };
}

function beside(ours: number, theirs: string, peer: string, seconds: number) {
  const ratio = ours / Number(theirs);
  // A loss shows in the exit status.
  if (ratio > 1) process.exitCode = 1;
  const cells = [formatWhole(ours), formatWhole(theirs), formatChange(ratio), peer, formatSeconds(seconds)];
  return { cells, ratios: { "the best peer": ratio } };
}

function run(search: SearchFlags, targets: Figures[], budgets: Figures[]): void {
  console.log("Nodes removed to bring the largest component to 1% of the nodes:\n");
  printComparison({
    header: ["Network", "Largest allowed", ...RESULTS],
    rows: targets,
    labels: (row) => [row.network, formatWhole(row.largest_allowed)],
    measure(row) {
      const { removed, largest, seconds } = dismantle(row.network, { ...search, until: "1%" });
      if (largest > Number(row.largest_allowed))
        throw new Error(`${row.network}: the plan misses the target.`);
      return beside(removed, row.removed, row.best_peer, seconds);
    },
  });

  console.log("Nodes in the largest component that a budget leaves:\n");
  printComparison({
    header: ["Network", "Budget", "Nodes", ...RESULTS],
    rows: budgets,
    labels: (row) => [row.network, `${Math.round(100 * Number(row.fraction))}%`, formatWhole(row.budget)],
    measure(row) {
      const { largest, seconds } = dismantle(row.network, { ...search, budget: row.budget });
      return beside(largest, row.largest_component, row.best_peer, seconds);
    },
  });
}
