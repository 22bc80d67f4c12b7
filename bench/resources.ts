// Start-up, the gain from a second thread, and how time and memory grow from DBLP to a network ten times
// its size. It needs a quiet machine with two cores and 6 GB.
//   GNNA_DATA=FOLDER npx tsx bench/resources.ts [--only start,threads,size]
import { join } from "node:path";
import { parseArgs } from "node:util";
import {
  dataFile,
  formatSeconds,
  median,
  newFolder,
  printHeader,
  printMachine,
  printRow,
  ROOT,
  timeGnna,
  timeProcess,
} from "./speed/measure.ts";

const { values: flags } = parseArgs({ options: { only: { type: "string", default: "start,threads,size" } } });
const DBLP = dataFile("data/networks/dblp.txt.gz");
const DISMANTLING = ["--model", "dismantling"];
const SIS = ["--model", "sis", "--beta", 0.1, "--mu", 0.5];

function walk(file: string, model: (string | number)[], steps: number, trials = 1, threads = 1) {
  const search = ["--method", "gnna", "--iterations", steps, "--trials", trials, "--threads", threads];
  return timeGnna(["optimize", file, ...model, "--budget", "5%", ...search, "--out", newFolder()]);
}

function start(): void {
  const typical = (...args: string[]) =>
    formatSeconds(median(Array.from({ length: 21 }, () => timeProcess(process.execPath, args).seconds)));
  console.log(
    `gnna --help: ${typical(join(ROOT, "dist/cli.js"), "--help")}. Node alone: ${typical("--eval", "0")}.`,
  );
}

function threads(): void {
  printHeader("Dismantling DBLP, 10⁴ steps", "One thread", "Two threads", "Ratio");
  for (const trials of [8, 1]) {
    const [one, two] = [1, 2].map((count) => walk(DBLP, DISMANTLING, 10_000, trials, count));
    const cells = [one, two].map(
      ({ seconds, megabytes }) => `${formatSeconds(seconds)}, ${megabytes.toFixed(0)} MB`,
    );
    printRow(`--trials ${trials}`, ...cells, `${(one.seconds / two.seconds).toFixed(2)}×`);
  }
}

/** The smaller generated network parts the effect of size from that of structure. */
function size(): void {
  const generate = (nodes: number): string => {
    const out = newFolder();
    timeGnna(["generate", "barabasi-albert", "--size", nodes, "--degree", 20 / 3, "--out", out]);
    return join(out, "network.txt");
  };
  const networks = {
    DBLP,
    "Generated, 300,000 nodes": generate(3e5),
    "Generated, 3 million nodes": generate(3e6),
  };
  printHeader("Network", "Model", "Time with no steps", "Time per step", "Peak memory");
  for (const [model, steps] of [
    [DISMANTLING, 2000],
    [SIS, 200],
  ] as const) {
    for (const [name, file] of Object.entries(networks)) {
      const [idle, full] = [0, steps].map((count) => walk(file, [...model], count));
      const perStep = formatSeconds((full.seconds - idle.seconds) / steps);
      printRow(
        name,
        `${model[1]}, ${steps} steps`,
        formatSeconds(idle.seconds),
        perStep,
        `${full.megabytes.toFixed(0)} MB`,
      );
    }
  }
}

printMachine();
for (const [name, part] of Object.entries({ start, threads, size })) {
  if (!flags.only.split(",").includes(name)) continue;
  part();
  console.log();
}
