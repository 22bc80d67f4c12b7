// The walk on DBLP, on one thread and on two. It needs a quiet machine with two cores.
import type { Command } from "commander";
import { findNetwork } from "./shared/networks.ts";
import { onlyOption } from "./shared/options.ts";
import { optimize } from "./shared/run.ts";
import { formatMegabytes, formatSeconds, printHeader, printMachine, printRow } from "./shared/table.ts";

const WALK = { model: "dismantling", budget: "5%", method: "gnna", iterations: 10_000 };
const TRIALS: Record<string, number> = { "eight-trials": 8, "one-trial": 1 };

export function define(command: Command): void {
  command.addOption(onlyOption(Object.keys(TRIALS))).action(run);
}

function run({ only }: { only: string[] }): void {
  const dblp = findNetwork("dblp");
  printMachine();
  printHeader("Trials of 10⁴ steps on DBLP", "One thread", "Two threads", "Ratio");
  for (const trials of only.map((name) => TRIALS[name])) {
    const [one, two] = [1, 2].map((threads) => optimize(dblp, { ...WALK, trials, threads }));
    const cells = [one, two].map(
      ({ seconds, megabytes }) => `${formatSeconds(seconds)}, ${formatMegabytes(megabytes)}`,
    );
    printRow(trials, ...cells, `${(one.seconds / two.seconds).toFixed(2)}×`);
  }
}
