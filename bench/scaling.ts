// A simulation of 1 to 1,000 workers: the real coordinator, driven by a simulated executor with measured task
// times and the measured costs of a real broker. It needs Linux.
//   GNNA_DATA=FOLDER npx tsx bench/scaling.ts
import { prepareStudy } from "@gnna/cli/study/prepare-study.ts";
import { formatCount } from "@gnna/cli/terminal/format.ts";
import { RunContext } from "@gnna/coordinator/run-context.ts";
import { MemoryStore } from "@gnna/coordinator/store.ts";
import type { StudyOutcome } from "@gnna/coordinator/study/outcome.ts";
import { runStudy } from "@gnna/coordinator/study/run-study.ts";
import { hashValue } from "@gnna/core/tasks/content-hash.ts";
import { saveStudy } from "../test/support/study-files.ts";
import { measureMessageCosts } from "./scaling/message-costs.ts";
import { Recording } from "./scaling/recording.ts";
import { HOP_SECONDS, SimulatedCluster } from "./scaling/simulated-cluster.ts";
import { dataFile, newFolder, printHeader, printMachine, printRow } from "./speed/measure.ts";

const SCENARIOS = [
  {
    name: "A study of 512 walks on condmat (dismantling and SIS, 256 seeds)",
    network: dataFile("data/networks/condmat.txt"),
    study: { models: ["dismantling", { model: "sis", beta: 0.2, mu: 0.5 }], methods: ["gnna"] },
    seeds: 256,
    threads: [10, 100, 1000, 4000],
  },
  {
    name: "One dismantling trial of 10,000 steps on DBLP",
    network: dataFile("data/networks/dblp.txt.gz"),
    study: { models: ["dismantling"], methods: ["gnna"], trials: 1 },
    seeds: 1,
    threads: [1, 2, 10, 100, 1000],
  },
] as const;

const percent = (share: number): string => `${Math.round(100 * share)}%`;
const resultsOf = ({ experiments }: StudyOutcome) =>
  hashValue(
    experiments.map(({ cells }) => [
      ...new Set(cells.map(({ result, error }) => error ?? hashValue(result))),
    ]),
  );

const costs = await measureMessageCosts();
printMachine();
console.log(`Measured on NATS ${costs.server}, in CPU µs:\n`);
printHeader("One", "Coordinator", "Broker", "Worker", "The broker's rate on one core, per second");
for (const name of ["task", "save", "load"] as const) {
  const microseconds = Object.values(costs[name]).map((seconds) => Math.round(1e6 * seconds));
  printRow(name, ...microseconds, formatCount(1 / costs[name].broker));
}
console.log(`\nAll that follows is a SIMULATION, with an assumed ${1000 * HOP_SECONDS} ms to the broker.`);

for (const { name, network, study: design, seeds, threads } of SCENARIOS) {
  const study = await prepareStudy(
    saveStudy(newFolder(), { ...design, networks: [network], budgets: ["5%"] }),
  );
  const recording = new Recording();
  const real = await runStudy(
    new RunContext({ executor: recording, store: new MemoryStore() }),
    study,
    undefined,
    1,
  );
  for (const experiment of study.experiments) experiment.seeds = [...Array(seeds).keys()];
  const oneThread = seeds * recording.seconds;

  console.log(`\n${name}: ${formatCount(oneThread)} CPU seconds of tasks\n`);
  printHeader("Threads", "Seconds", "Speed-up", "Efficiency", "Tasks", "Coordinator busy", "Broker busy");
  for (const count of threads) {
    const cluster = new SimulatedCluster(count, recording, costs);
    const realNow = Date.now;
    // Trials save their state by the clock.
    Date.now = () => 1000 * cluster.now;
    let seconds = 0;
    const outcome = await cluster.play(() =>
      runStudy(new RunContext({ executor: cluster, store: cluster }), study).finally(() => {
        seconds = Math.max(cluster.now, cluster.coordinator.freeAt);
      }),
    );
    Date.now = realNow;
    if (resultsOf(outcome) !== resultsOf(real)) throw new Error("The simulated study gave other results.");
    const speedUp = oneThread / seconds;
    const busy = [cluster.coordinator, cluster.broker].map(({ busy }) => percent(busy / seconds));
    printRow(
      ...[count, seconds, speedUp].map(formatCount),
      percent(speedUp / count),
      formatCount(cluster.tasks),
      ...busy,
    );
  }
}
