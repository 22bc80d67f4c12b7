// gnna on one thread beside its peers, in one run. It needs a quiet machine.
// Repeats use the seeds 1, 2, …. The peers take about eight minutes for each repeat.

import type { Command } from "commander";
import { count, onlyOption } from "./shared/options.ts";
import { withBuild } from "./shared/run.ts";
import { formatChange, geometricMean } from "./shared/summary.ts";
import { formatSeconds, printHeader, printMachine, printMeasured } from "./shared/table.ts";
import { COMPARISONS } from "./speed/comparisons.ts";
import type { Settings } from "./speed/sides.ts";
import { inTurn } from "./speed/sides.ts";

interface Options extends Settings {
  readonly only: string[];
  readonly repeats: number;
  readonly peerRepeats: number;
  readonly against?: string;
}

export function define(command: Command): void {
  command
    .addOption(onlyOption(COMPARISONS.map(({ key }) => key)))
    .option("--repeats <count>", "runs of gnna, of which the median counts", count, 3)
    .option("--peer-repeats <count>", "runs of each peer", count, 1)
    .option("--degree-plan", "sample outbreaks with the 10% of highest degree vaccinated")
    .option("--against <clone>", "in place of the peers, another clone of gnna that is built")
    .action(run);
}

/** Each row beside the same work by another build of gnna. */
function runAgainst(build: string, options: Options): void {
  printHeader("Work", "This build", "The other", "Change", "Outcome: this, the other");
  const ratios: number[] = [];
  for (const { work, prepare } of COMPARISONS.filter(({ key }) => options.only.includes(key))) {
    printMeasured([work], () => {
      const { ours } = prepare(options);
      const [own, other] = inTurn([ours, (seed) => withBuild(build, () => ours(seed))], options.repeats);
      ratios.push(own.seconds / other.seconds);
      const times = [own, other].map(({ seconds }) => formatSeconds(seconds));
      return [...times, formatChange(own.seconds / other.seconds), `${own.outcome}, ${other.outcome}`];
    });
  }
  console.log(`\nGeometric mean: ${formatChange(geometricMean(ratios))}`);
}

function run(options: Options): void {
  printMachine();
  if (options.against) {
    runAgainst(options.against, options);
    return;
  }
  printHeader("Work", "gnna", "Peer", "Peer's time", "Ratio", "Outcome: gnna, peer");
  for (const { work, peerName, prepare } of COMPARISONS.filter(({ key }) => options.only.includes(key))) {
    printMeasured([work], () => {
      const sides = prepare(options);
      const [ours] = inTurn([sides.ours], options.repeats);
      const cells = [formatSeconds(ours.seconds), peerName];
      try {
        const [peer] = inTurn([sides.peer], options.peerRepeats);
        const ratio = `${(peer.seconds / ours.seconds).toFixed(1)}×`;
        return [...cells, formatSeconds(peer.seconds), ratio, `${ours.outcome}, ${peer.outcome}`];
      } catch (error) {
        return [...cells, `not run: ${(error as Error).message}`, "", ours.outcome];
      }
    });
  }
}
