// Checks that a worker's resident memory stays flat over a long sweep with many more problems than a thread
// keeps loaded. It needs Linux.
import { DEFAULT_LEASE_SECONDS } from "@gnna/protocol/timing.ts";
import type { Command } from "commander";
import { ProcessCluster } from "../test/support/process-cluster.ts";
import { saveStudy } from "../test/support/study-files.ts";
import { residentMemory } from "./shared/memory.ts";
import { findNetwork } from "./shared/networks.ts";
import { newFolder } from "./shared/run.ts";
import { printHeader, printRow } from "./shared/table.ts";

const ROUNDS = 5;
const PROBLEMS_A_ROUND = 60;
/** The first round fills the caches. A later one may peak this much above the second. */
const MOST_GROWTH = 1.2;

export function define(command: Command): void {
  command.action(run);
}

async function run(): Promise<void> {
  const networks = [findNetwork("condmat")];
  const cluster = await ProcessCluster.start(1, DEFAULT_LEASE_SECONDS);
  try {
    const worker = await cluster.worker();
    await cluster.coordinator();
    printHeader("Problems", "Tasks", "Peak MB");
    const peaks: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const beta = Array.from(
        { length: PROBLEMS_A_ROUND },
        (_, at) => (200 + round * PROBLEMS_A_ROUND + at) / 1000,
      );
      const design = { budgets: ["5%"], methods: ["gnna"], iterations: 16, trials: 1 };
      const id = await cluster.submit(
        saveStudy(newFolder(), { networks, models: [{ model: "sis", beta, mu: 0.5 }], ...design }),
      );
      const samples: number[] = [];
      const sampler = setInterval(() => samples.push(residentMemory(worker).now), 50);
      await cluster
        .spawn(["status", id, "--watch"])
        .succeeds()
        .finally(() => clearInterval(sampler));
      peaks.push(Math.round(Math.max(...samples)));
      printRow((round + 1) * PROBLEMS_A_ROUND, worker.logged("task done").length, peaks[round]);
    }
    if (Math.max(...peaks.slice(2)) > MOST_GROWTH * peaks[1]) throw new Error("The worker's memory grows.");
  } finally {
    await cluster.stop();
  }
}
