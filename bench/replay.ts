// Outbreaks on the recordings' rows in their real order, on one thread beside plain C++. It needs a quiet machine.

import { readFileSync } from "node:fs";
import { DAY_SECONDS, daysOf } from "@gnna/core/network/recording.ts";
import type { Command } from "commander";
import { numberRows, renumbered } from "./download/edges.ts";
import type { Dataset } from "./download/fetch-datasets.ts";
import { RECORDINGS, unpackRecording } from "./download/recordings.ts";
import type { Figures } from "./shared/figures.ts";
import { readFigures } from "./shared/figures.ts";
import { findFile } from "./shared/networks.ts";
import { count, onlyOption } from "./shared/options.ts";
import { compile, gnna, newFile, timeProcess } from "./shared/run.ts";
import { geometricMean } from "./shared/summary.ts";
import { formatSeconds, printHeader, printMachine, printMeasured } from "./shared/table.ts";
import { emptyPlan, inTurn, perRun } from "./speed/sides.ts";

export function define(command: Command): void {
  command
    .addOption(onlyOption(RECORDINGS.map(({ name }) => name)))
    .option("--repeats <count>", "runs of each side, in turn, of which the median counts", count, 3)
    .action(run);
}

/** The published rows with times in days, from the start of a day as gnna cuts them, and the number of those days. */
function rowsOf({ name, sources: [{ file }] }: Dataset): { file: string; days: number } {
  const rows = numberRows(unpackRecording(file, readFileSync(findFile(file.replace("data/contacts/", "")))));
  const times = Float64Array.from(rows, ([time]) => time).sort();
  const days = daysOf({ times });
  const pairs = renumbered(rows.map(([, a, b]) => [a, b]));
  const lines = rows.map(([time], at) => `${(time - days[0].start) / DAY_SECONDS},${pairs[at].join()}\n`);
  return {
    file: newFile(`${name}.csv`, `time,source,target\n${lines.join("")}`),
    days: days[days.length - 1].day + 1,
  };
}

function run({ only, repeats }: { only: string[]; repeats: number }): void {
  printMachine();
  printHeader("Recording", "gnna", "replay.cpp", "Ratio", "Cases: gnna, replay.cpp");
  const ratios: number[] = [];
  for (const recording of RECORDINGS.filter(({ name }) => only.includes(name))) {
    printMeasured([recording.name], () => {
      const { nodes, beta, mu } = readFigures("outbreaks").find(
        ({ network }) => network === recording.name,
      ) as Figures;
      const { file, days } = rowsOf(recording);
      const reading = { "time-column": "time", "time-unit": "days", "edge-weight": "count" };
      const flags = {
        ...reading,
        model: "outbreak",
        beta,
        mu,
        replay: true,
        plan: emptyPlan(),
        threads: 1,
      } as const;
      const ours = perRun((runs, seed) => {
        const { seconds, result } = gnna("evaluate", file, { ...flags, runs, seed });
        return { seconds, mean: result.objective * Number(nodes) };
      });
      const peer = perRun((runs) => {
        const args = [file, nodes, "-", 1 - (1 - Number(beta)) ** days, mu, "inf", "undirected", runs];
        const { seconds, stdout } = timeProcess(compile("scorers/replay.cpp"), args);
        return { seconds, mean: Number.parseFloat(stdout) };
      });
      const [own, other] = inTurn([ours, peer], repeats);
      ratios.push(other.seconds / own.seconds);
      const times = [own, other].map(({ seconds }) => formatSeconds(seconds));
      return [...times, `${(other.seconds / own.seconds).toFixed(1)}×`, `${own.outcome}, ${other.outcome}`];
    });
  }
  console.log(`\nGeometric mean: ${geometricMean(ratios).toFixed(2)}×`);
}
