// The study that the fault tests run, and the means to strike while it is under way.
import { join } from "node:path";
import { beforeAll, expect } from "vitest";
import { preloading, scratchFolders } from "../support/command.ts";
import { GnnaProcess } from "../support/gnna-process.ts";
import { ProcessCluster } from "../support/process-cluster.ts";
import { resultsIn, saveStudy, writeNetwork } from "../support/study-files.ts";
import { until } from "../support/until.ts";

export const ITERATIONS = { dismantling: 2000, sis: 200 };
export const isWalking = (kind) => kind === "scan" || kind === "stride";

/** Call at the top of a test file. It runs the study once on a local thread, for the tests to compare with. */
export function faultStudy() {
  const newFolder = scratchFolders();
  const folder = newFolder();
  const file = saveStudy(folder, {
    networks: [writeNetwork(folder, 1000)],
    models: [
      { model: "dismantling", iterations: ITERATIONS.dismantling, methods: ["refined", "betweenness"] },
      {
        model: "sis",
        beta: 0.2,
        mu: 0.5,
        iterations: ITERATIONS.sis,
        methods: ["gnna", "degree"],
        simulate: { relaxationSteps: 200, samplingSteps: 400 },
      },
    ],
    budgets: ["5%", "10%"],
    trials: 3,
    effort: 0.05,
  });
  let expected = {};
  beforeAll(async () => {
    await new GnnaProcess(["sweep", file, "--threads", 1, "--out", join(folder, "local")]).succeeds();
    expected = resultsIn(join(folder, "local"));
    expect(Object.keys(expected)).toEqual(expect.arrayContaining(["results.csv", "report.html"]));
  });

  /** Starts a command that writes a study's folder. `endsTheSame` compares every file with the local run's. */
  function writing(cluster, args) {
    const out = newFolder();
    const command = cluster.spawn([...args, "--out", out]);
    async function endsTheSame() {
      await command.succeeds();
      expect(resultsIn(out)).toEqual(expected);
    }
    return { command, endsTheSame };
  }

  return {
    file,
    sweep: (cluster) => writing(cluster, ["sweep", file]),
    async fetchesTheSame(cluster, id) {
      await until(
        "the study's end",
        async () => !["queued", "running"].includes((await cluster.registry.read(id)).state),
      );
      await writing(cluster, ["fetch", id]).endsTheSame();
    },
  };
}

export async function startCluster({ onTestFinished }, size = 1, leaseSeconds?) {
  const cluster = await ProcessCluster.start(size, leaseSeconds);
  onTestFinished(() => cluster.stop());
  return cluster;
}

/**
 * Starts a worker, and resolves when it has frozen with a task of a walk in its hands. The run cannot end without
 * that task, so whatever the test does next strikes mid-run, however slow the machine.
 */
export async function frozenWorker(cluster) {
  const worker = await cluster.worker([], { env: preloading("freeze-in-walk") });
  await worker.logs("frozen");
  const thaw = () =>
    until("the worker to go on", () => {
      worker.signal("SIGCONT");
      return worker.logged("thawed").length > 0;
    });
  return Object.assign(worker, { thaw });
}

export async function redeliveries({ broker: { link, names } }) {
  const { delivered } = await link.manager.consumers.info(names.taskStream, names.taskConsumer);
  return delivered.consumer_seq - delivered.stream_seq;
}
