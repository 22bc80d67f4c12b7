// A simulation of 1 to 1,000 workers: the real coordinator, driven by a simulated executor with measured task
// times and the measured costs of a real broker. It needs Linux.
//   GNNA_DATA=FOLDER npx tsx bench/scaling.ts
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { prepareStudy } from "@gnna/cli/study/prepare-study.ts";
import { formatCount, formatTable } from "@gnna/cli/terminal/format.ts";
import { RunContext } from "@gnna/coordinator/run-context.ts";
import { MemoryStore } from "@gnna/coordinator/store.ts";
import type { StudyOutcome } from "@gnna/coordinator/study/outcome.ts";
import { runStudy } from "@gnna/coordinator/study/run-study.ts";
import { hashValue } from "@gnna/core/tasks/content-hash.ts";
import { saveStudy } from "../test/support/study-files.ts";
import { measureMessageCosts } from "./scaling/message-costs.ts";
import { benchNetwork } from "./scaling/networks.ts";
import { Recording } from "./scaling/recording.ts";
import { HOP_SECONDS, SimulatedCluster } from "./scaling/simulated-cluster.ts";

const SCENARIOS = [
  {
    name: "A study of 1,024 cells on condmat (dismantling and SIS, refined, 512 seeds)",
    network: "condmat",
    study: { models: ["dismantling", { model: "sis", beta: 0.2, mu: 0.5 }], methods: ["refined"] },
    seeds: 512,
    threads: [10, 100, 1000, 4000],
  },
  {
    name: "One dismantling trial of 10,000 steps on DBLP",
    network: "dblp",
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
console.log(
  `SIMULATION on ${cpus()[0].model}, NATS ${costs.server}, ${1000 * HOP_SECONDS} ms a hop (assumed)\n`,
);
const costRows = (["task", "save", "load"] as const).map((name) => [
  name,
  ...Object.values(costs[name]).map((seconds) => formatCount(Math.round(1e6 * seconds))),
  formatCount(1 / costs[name].broker),
]);
console.log(
  formatTable([["CPU µs for one", "coordinator", "broker", "worker", "broker's rate a core"], ...costRows]),
);

for (const { name, network, study: design, seeds, threads } of SCENARIOS) {
  const folder = mkdtempSync(join(tmpdir(), "gnna-bench-"));
  const networks = [benchNetwork(network, folder)];
  const study = await prepareStudy(saveStudy(folder, { ...design, networks, budgets: ["5%"] }));
  rmSync(folder, { recursive: true });
  const recording = new Recording();
  const real = await runStudy(
    new RunContext({ executor: recording, store: new MemoryStore() }),
    study,
    undefined,
    1,
  );
  for (const experiment of study.experiments) experiment.seeds = [...Array(seeds).keys()];
  const oneThread = seeds * recording.seconds;

  const rows = [["threads", "seconds", "speed-up", "efficiency", "tasks", "coordinator busy", "broker busy"]];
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
    rows.push([
      ...[count, seconds, speedUp].map(formatCount),
      percent(speedUp / count),
      formatCount(cluster.tasks),
      ...busy,
    ]);
  }
  console.log(`\n${name}: ${formatCount(oneThread)} CPU seconds of tasks\n${formatTable(rows)}`);
}
