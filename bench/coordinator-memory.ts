// One coordinator's peak resident memory on studies at the limits. It needs Linux, and 3 GB of disk.
import { setTimeout as sleep } from "node:timers/promises";
import { STUDY_LIMITS } from "@gnna/core/study/prepared-study.ts";
import { DEFAULT_LEASE_SECONDS } from "@gnna/protocol/timing.ts";
import type { Command } from "commander";
import { ProcessCluster } from "../test/support/process-cluster.ts";
import { saveStudy } from "../test/support/study-files.ts";
import { residentMemory } from "./shared/memory.ts";
import { findNetwork } from "./shared/networks.ts";
import { count, onlyOption } from "./shared/options.ts";
import { newFolder } from "./shared/run.ts";
import { printHeader, printRow } from "./shared/table.ts";

const upTo = (last: number) => Array.from({ length: last }, (_, at) => at + 1);

const STUDIES: Record<string, () => object> = {
  plans: () => ({
    networks: [findNetwork("dblp")],
    methods: ["degree"],
    budgets: [STUDY_LIMITS.planItems / 1000],
    seeds: upTo(1000),
  }),
  cells: () => ({
    networks: [findNetwork("email")],
    methods: ["gnna"],
    iterations: 16,
    budgets: upTo(100),
    seeds: upTo(STUDY_LIMITS.cells / 100),
  }),
};

export function define(command: Command): void {
  command
    .addOption(onlyOption(Object.keys(STUDIES)))
    .option("--seconds <count>", "the longest that a study is watched, as one would take hours", count, 300)
    .action(async ({ only, seconds }: { only: string[]; seconds: number }) => {
      printHeader("Limit", "Cells done", "Failed", "Shards taken", "Peak MB");
      for (const name of only) await watch(name, seconds);
    });
}

async function watch(name: string, seconds: number): Promise<void> {
  const study = saveStudy(newFolder(), { models: ["dismantling"], ...STUDIES[name]() });
  const cluster = await ProcessCluster.start(1, DEFAULT_LEASE_SECONDS);
  try {
    const [coordinator] = await Promise.all([cluster.coordinator(), cluster.worker()]);
    const id = await cluster.submit(study);
    await Promise.race([
      cluster.spawn(["status", id, "--watch"]).exited,
      sleep(1000 * seconds, undefined, { ref: false }),
    ]);
    const { done, failed } = (await cluster.registry.read(id)).progress;
    const { peak } = residentMemory(coordinator);
    printRow(name, done, failed, coordinator.logged("shard taken").length, Math.round(peak));
  } finally {
    await cluster.stop();
  }
}
