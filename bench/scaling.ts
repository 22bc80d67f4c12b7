// A simulation of 1 to 1,000 workers: a study's real shards, driven by simulated executors with measured task
// times and the measured costs of a real broker. It needs Linux.
import { loadStudy } from "@gnna/cli/files/load-study.ts";
import { hashValue } from "@gnna/core/run/content-hash.ts";
import { RunContext } from "@gnna/core/run/run-context.ts";
import { MemoryStore } from "@gnna/core/run/store.ts";
import type { StudyOutcome } from "@gnna/core/study/outcome.ts";
import type { Study } from "@gnna/core/study/prepared-study.ts";
import { runStudy } from "@gnna/core/study/run-study.ts";
import { joinShards, splitStudy } from "@gnna/core/study/shards.ts";
import { formatCount } from "@gnna/report/numbers.ts";
import type { Command } from "commander";
import { saveStudy } from "../test/support/study-files.ts";
import { type MessageCosts, measureMessageCosts } from "./scaling/message-costs.ts";
import { Recording } from "./scaling/recording.ts";
import { HOP_SECONDS, SimulatedCluster } from "./scaling/simulated-cluster.ts";
import { SimulatedCoordinator } from "./scaling/simulated-coordinator.ts";
import { findNetwork } from "./shared/networks.ts";
import { onlyOption } from "./shared/options.ts";
import { newFolder } from "./shared/run.ts";
import { printHeader, printMachine, printRow } from "./shared/table.ts";

/**
 * One seed of each study is run for real, on the network of its name.
 * `runs` gives the workers to simulate for each number of seeds.
 */
const STUDIES = {
  dblp: {
    design: { models: ["dismantling"], trials: 1 },
    runs: [
      { seeds: 1, coordinators: 1, workers: [2, 10, 100, 1000] },
      { seeds: 1024, coordinators: 1, workers: [10, 100, 1000] },
      { seeds: 1024, coordinators: 3, workers: [1000] },
    ],
  },
  condmat: {
    design: {
      models: ["dismantling", { model: "sis", beta: 0.2, mu: 0.5 }],
    },
    runs: [
      { seeds: 128, coordinators: 1, workers: [10, 100, 1000] },
      { seeds: 128, coordinators: 3, workers: [1000] },
      { seeds: 128, coordinators: 6, workers: [1000] },
    ],
  },
};

export function define(command: Command): void {
  command.addOption(onlyOption(Object.keys(STUDIES))).action(run);
}

const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** Every seed replays the recorded one, so its last cell must equal that one's. */
function resultsOf({ experiments }: StudyOutcome): string {
  const failed = experiments.flatMap(({ cells }) => cells).find(({ error }) => error !== undefined);
  if (failed) throw new Error(`A cell failed: ${failed.error}`);
  return hashValue(experiments.map(({ cells }) => ({ ...cells.at(-1), seed: 0 })));
}

async function simulate(study: Study, cluster: SimulatedCluster, count: number) {
  const coordinators: SimulatedCoordinator[] = [];
  while (coordinators.length < count) new SimulatedCoordinator(cluster, coordinators);
  const shards = splitStudy(study).map((shard, at) => coordinators[at % count].runShard(study, shard));
  const realNow = Date.now;
  // Trials save their state by the clock.
  Date.now = () => 1000 * cluster.now;
  const outcomes = await cluster.play(Promise.all(shards)).finally(() => {
    Date.now = realNow;
  });
  const cores = coordinators.map(({ core }) => core);
  return {
    outcome: joinShards(study, outcomes),
    seconds: Math.max(cluster.now, cluster.broker.freeAt, ...cores.map(({ freeAt }) => freeAt)),
    busiest: Math.max(...cores.map(({ busy }) => busy)),
  };
}

function printCosts(costs: MessageCosts): void {
  console.log(`Measured on NATS ${costs.server}, in CPU µs:\n`);
  printHeader("One", "Coordinator", "Broker", "Worker", "The broker's rate on one core, per second");
  for (const name of ["task", "save", "load"] as const) {
    const microseconds = Object.values(costs[name]).map((seconds) => Math.round(1e6 * seconds));
    printRow(name, ...microseconds, formatCount(1 / costs[name].broker));
  }
}

async function run({ only }: { only: string[] }): Promise<void> {
  const files = new Map(only.map((name) => [name, findNetwork(name)]));
  const costs = await measureMessageCosts();
  printMachine();
  printCosts(costs);

  console.log(
    `\nSIMULATION of one-thread workers, with an assumed ${1000 * HOP_SECONDS} ms to the broker:\n`,
  );
  printHeader(
    "Study",
    "Coordinators",
    "Workers",
    "Seconds",
    "Speed-up",
    "Tasks",
    "Busiest coordinator",
    "Broker busy",
  );
  for (const [name, { design, runs }] of Object.entries(STUDIES)) {
    if (!files.has(name)) continue;
    const study = await loadStudy(
      saveStudy(newFolder(), { ...design, networks: [files.get(name)], methods: ["gnna"], budgets: ["5%"] }),
    );
    const recording = new Recording();
    const real = await runStudy(
      new RunContext({ executor: recording, store: new MemoryStore() }),
      study,
      undefined,
      1,
    );
    for (const { seeds, coordinators, workers } of runs) {
      for (const experiment of study.experiments) experiment.seeds = [...Array(seeds).keys()];
      const trials = study.experiments.reduce((sum, { search }) => sum + seeds * search.trials, 0);
      for (const count of workers) {
        const cluster = new SimulatedCluster(count, recording, costs);
        const { outcome, seconds, busiest } = await simulate(study, cluster, coordinators);
        if (resultsOf(outcome) !== resultsOf(real))
          throw new Error("The simulated study gave other results.");
        printRow(
          `${name}, ${formatCount(trials)} ${trials === 1 ? "trial" : "trials"}`,
          ...[coordinators, count, seconds, (seeds * recording.seconds) / seconds, cluster.tasks].map(
            formatCount,
          ),
          ...[busiest, cluster.broker.busy].map((busy) => percent(busy / seconds)),
        );
      }
    }
  }
}
