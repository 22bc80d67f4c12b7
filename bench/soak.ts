// Runs studies on a three-server cluster under a seeded stream of faults, and compares each result with a
// local run's. Every kind of fault comes once in each round. The seed fixes their order, targets and lengths.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { hasEnded } from "@gnna/coordinator/leases.ts";
import type { Command } from "commander";
import { GnnaProcess } from "../test/support/gnna-process.ts";
import { ProcessCluster } from "../test/support/process-cluster.ts";
import { resultsIn, saveStudy, writeNetwork } from "../test/support/study-files.ts";
import { until } from "../test/support/until.ts";
import * as parse from "./shared/options.ts";
import { LEASE_SECONDS, startServices } from "./soak/faults.ts";

const STORAGE_BYTES = 8 << 20;
/** Once the faults have stopped, a run that takes this long is stuck. */
const STUCK_MS = 300_000;
const STUDY = {
  models: [
    { model: "dismantling", methods: ["refined", "betweenness"] },
    { model: "sis", beta: 0.2, mu: 0.5, methods: ["refined", "degree"], simulate: { samplingSteps: 2000 } },
  ],
  budgets: ["3%", "5%", "10%"],
  trials: 2,
  effort: 0.15,
};

export function define(command: Command): void {
  command
    .option("--minutes <number>", "how long faults keep coming", parse.positive, 10)
    .option("--seed <number>", "the seed of the faults", parse.wholeNumber, 1)
    .option("--servers <count>", "NATS servers", parse.count, 3)
    .action(run);
}

const counts = new Map<string, number>();
function count(event: string): void {
  counts.set(event, (counts.get(event) ?? 0) + 1);
  console.error(`${new Date().toISOString()} ${event}`);
}

/** A command that starts while the broker is down or full says so and ends. Its user would try again. */
async function runCommand(cluster: ProcessCluster, args: string[]): Promise<string> {
  for (; ; await sleep(1000)) {
    const started = cluster.spawn(args);
    const status = await started.exited;
    if (status === 0 || !/No NATS server answers|has not answered|error: NATS is full/.test(started.stderr))
      return started.succeeds();
  }
}

async function run({
  minutes,
  seed,
  servers,
}: Record<"minutes" | "seed" | "servers", number>): Promise<void> {
  // Exiting ends the servers and services too, even a frozen one.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
  process.setMaxListeners(0);

  // A failed run leaves this folder, to be looked into.
  const folder = mkdtempSync(join(tmpdir(), "gnna-soak-"));
  const newFolder = (): string => mkdtempSync(join(folder, "out-"));
  const file = saveStudy(folder, { ...STUDY, networks: [writeNetwork(folder, 3000)] });
  const local = newFolder();
  await new GnnaProcess(["sweep", file, "--threads", 1, "--out", local]).succeeds();

  const cluster = await ProcessCluster.start(servers, LEASE_SECONDS, STORAGE_BYTES);
  const { strike, allCoordinators } = await startServices(cluster, seed, count);
  const deadline = Date.now() + 60_000 * minutes;

  const RUNS = {
    async attached(out: string) {
      await runCommand(cluster, ["sweep", file, "--out", out]);
    },
    async submitted(out: string) {
      const id = (await runCommand(cluster, ["submit", file])).trim();
      await until("the study's end", async () => hasEnded(await cluster.registry.read(id)), 1e9);
      await runCommand(cluster, ["fetch", id, "--out", out]);
      await cluster.registry.remove(id);
      const hosts = allCoordinators.filter((each) =>
        each.logged("shard taken").some(({ study }) => study === id),
      );
      if (hosts.length >= 3) count("submitted study on three or more coordinators");
    },
  };

  async function keepRunning(kind: keyof typeof RUNS): Promise<void> {
    while (Date.now() < deadline) {
      const out = newFolder();
      await RUNS[kind](out);
      if (!isDeepStrictEqual(resultsIn(out), resultsIn(local)))
        throw new Error(`${out} differs from ${local}.`);
      count(`${kind} study identical`);
    }
  }

  const stuck = sleep(deadline - Date.now() + STUCK_MS, undefined, { ref: false }).then(() => {
    throw new Error("A run is stuck.");
  });
  try {
    await Promise.race([
      stuck,
      Promise.all([strike(deadline), keepRunning("attached"), keepRunning("submitted")]),
    ]);
    console.log(`NATS ${cluster.broker.link.connection.info?.version}, seed ${seed}`);
    console.table(Object.fromEntries([...counts].sort()));
    rmSync(folder, { recursive: true });
  } finally {
    await cluster.stop();
  }
}
