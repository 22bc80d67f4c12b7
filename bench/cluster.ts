// Times two one-thread workers against one, and against two local threads. It needs a quiet machine.
// Each run gets a new broker and new workers, so nothing is cached.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { openNatsExecutor } from "@gnna/cli/cluster/open-executor.ts";
import { loadNetwork } from "@gnna/cli/files/load-network.ts";
import { createProblem } from "@gnna/core/models/create-problem.ts";
import { shareProblem } from "@gnna/core/problem/share-problem.ts";
import { hashValue } from "@gnna/core/run/content-hash.ts";
import { RunContext } from "@gnna/core/run/run-context.ts";
import { MemoryStore } from "@gnna/core/run/store.ts";
import { walk } from "@gnna/core/walk/walk.ts";
import { DEFAULT_LEASE_SECONDS } from "@gnna/protocol/timing.ts";
import { ThreadExecutor } from "@gnna/worker/thread-executor.ts";
import type { Command } from "commander";
import { GnnaProcess } from "../test/support/gnna-process.ts";
import { ProcessCluster } from "../test/support/process-cluster.ts";
import { saveStudy } from "../test/support/study-files.ts";
import { findNetwork } from "./shared/networks.ts";
import { count, onlyOption } from "./shared/options.ts";
import { argumentsOf, type Flags, newFolder } from "./shared/run.ts";
import { median } from "./shared/summary.ts";
import { formatSeconds, printHeader, printMachine, printRow } from "./shared/table.ts";

const STUDY = {
  models: ["dismantling", { model: "sis", beta: 0.2, mu: 0.5 }],
  budgets: ["2%", "5%", "10%"],
  methods: ["gnna", "degree"],
};
const TRIAL = { model: "dismantling", budget: "5%", method: "gnna", trials: 1 };

export function define(command: Command): void {
  command
    .addOption(onlyOption(Object.keys(WORK)))
    .option("--repeats <count>", "runs of each, of which the median counts", count, 3)
    .action(run);
}

interface Run {
  readonly seconds: number;
  readonly result: string;
}
/** Runs on the workers behind the URL, or without one on two local threads. */
type Work = (url?: string) => Promise<Run>;

async function timed(work: () => Promise<string>): Promise<Run> {
  const before = performance.now();
  const result = await work();
  const seconds = (performance.now() - before) / 1000;
  console.error(`A run took ${formatSeconds(seconds)}.`);
  return { result, seconds };
}

function wholeCommand(args: string[], flags: Flags, resultFile: string, url?: string): Promise<Run> {
  return timed(async () => {
    const out = newFolder();
    const where = url ? { nats: url } : { threads: 2 };
    await new GnnaProcess([...args, ...argumentsOf({ ...flags, ...where, out })]).succeeds();
    return readFileSync(join(out, resultFile), "utf8");
  });
}

const WORK: Record<string, Work> = {
  sweep(url) {
    const file = saveStudy(newFolder(), { ...STUDY, networks: [findNetwork("condmat")] });
    return wholeCommand(["sweep", file], {}, "results.csv", url);
  },
  optimize: (url) => wholeCommand(["optimize", findNetwork("dblp")], TRIAL, "plan.csv", url),
  /** The trial of that command, from connecting and uploading to its plan, without the files and the report. */
  async trial(url) {
    const network = await loadNetwork(findNetwork("dblp"));
    return timed(async () => {
      const executor = url ? await openNatsExecutor({ nats: url }) : new ThreadExecutor(2);
      try {
        const context = new RunContext({ executor, store: new MemoryStore() });
        const problem = await shareProblem(
          context,
          createProblem(network, { model: "dismantling", target: "nodes" }),
        );
        const budget = Math.round(0.05 * network.graph.nodeCount);
        return hashValue(
          await walk(context, problem, budget, { iterations: 10_000, trials: 1, layers: 2, seed: 1 }),
        );
      } finally {
        await executor.close();
      }
    });
  },
};

async function onWorkers(workers: number, work: Work): Promise<Run> {
  const cluster = await ProcessCluster.start(1, DEFAULT_LEASE_SECONDS);
  try {
    await Promise.all(Array.from({ length: workers }, () => cluster.service(["worker", "--threads", 1])));
    return await work(cluster.url);
  } finally {
    await cluster.stop();
  }
}

async function run({ only, repeats }: { only: string[]; repeats: number }): Promise<void> {
  // Exiting ends the servers and workers too.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
  printMachine();
  printHeader("Work", "1 worker", "2 workers", "2 threads", "1 worker ÷ 2 workers", "2 workers ÷ 2 threads");
  for (const name of only) {
    const work = WORK[name];
    const rounds: Run[][] = [];
    for (let repeat = 0; repeat < repeats; repeat++) {
      rounds.push([await onWorkers(1, work), await onWorkers(2, work), await work()]);
    }
    if (new Set(rounds.flat().map(({ result }) => result)).size > 1)
      throw new Error(`The runs of ${name} differ.`);
    const [one, two, local] = [0, 1, 2].map((setup) => median(rounds.map((round) => round[setup].seconds)));
    printRow(name, ...[one, two, local].map(formatSeconds), (one / two).toFixed(2), (two / local).toFixed(2));
  }
}
