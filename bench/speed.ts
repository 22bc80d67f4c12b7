// gnna on one thread beside its peers, in one run. It needs a quiet machine.
// Repeats use the seeds 1, 2, …. The peers take about eight minutes for each repeat.
import type { Command } from "commander";
import { count, onlyOption } from "./shared/options.ts";
import { median } from "./shared/summary.ts";
import { formatSeconds, printHeader, printMachine, printMeasured } from "./shared/table.ts";
import { COMPARISONS } from "./speed/comparisons.ts";
import type { Sample, Settings } from "./speed/sides.ts";

interface Options extends Settings {
  readonly only: string[];
  readonly repeats: number;
  readonly peerRepeats: number;
}

export function define(command: Command): void {
  command
    .addOption(onlyOption(COMPARISONS.map(({ key }) => key)))
    .option("--repeats <count>", "runs of gnna, of which the median counts", count, 3)
    .option("--peer-repeats <count>", "runs of each peer", count, 1)
    .option("--degree-plan", "sample outbreaks with the 10% of highest degree vaccinated")
    .action(run);
}

function sample(side: (seed: number) => Sample, repeats: number) {
  const samples = Array.from({ length: repeats }, (_, repeat) => side(repeat + 1));
  const { outcome } = samples[0];
  return {
    seconds: median(samples.map(({ seconds }) => seconds)),
    outcome: typeof outcome === "number" ? outcome.toPrecision(4) : outcome,
  };
}

function run(options: Options): void {
  printMachine();
  printHeader("Work", "gnna", "Peer", "Peer's time", "Ratio", "Outcome: gnna, peer");
  for (const { work, peerName, prepare } of COMPARISONS.filter(({ key }) => options.only.includes(key))) {
    printMeasured([work], () => {
      const sides = prepare(options);
      const ours = sample(sides.ours, options.repeats);
      const cells = [formatSeconds(ours.seconds), peerName];
      try {
        const peer = sample(sides.peer, options.peerRepeats);
        const ratio = `${(peer.seconds / ours.seconds).toFixed(1)}×`;
        return [...cells, formatSeconds(peer.seconds), ratio, `${ours.outcome}, ${peer.outcome}`];
      } catch (error) {
        return [...cells, `not run: ${(error as Error).message}`, "", ours.outcome];
      }
    });
  }
}
