// Brokers, workers and executors inside the test's own process, on a real nats-server.

import { setMaxListeners } from "node:events";
import { Coordinator } from "@gnna/coordinator/coordinator.ts";
import { NatsExecutor } from "@gnna/coordinator/nats-executor.ts";
import { initialWeights } from "@gnna/core/ansatz/weights.ts";
import { RunContext } from "@gnna/core/run/run-context.ts";
import { MemoryStore } from "@gnna/core/run/store.ts";
import { Broker } from "@gnna/protocol/broker.ts";
import { newId } from "@gnna/protocol/messages.ts";
import { Roster } from "@gnna/protocol/presence.ts";
import { DEFAULT_LEASE_SECONDS } from "@gnna/protocol/timing.ts";
import { NatsWorker } from "@gnna/worker/nats-worker.ts";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { networkOf, randomEdges } from "../support/graphs.ts";
import { NatsServer } from "../support/nats-server.ts";
import { share } from "../support/share.ts";

/** Call at the top of a test file. `server.current` is one server for all its tests. */
export function serverForFile(options?) {
  const server = { current: undefined };
  beforeAll(async () => {
    server.current = await NatsServer.start(options);
  });
  afterAll(() => server.current?.remove());
  return server;
}

/**
 * A namespace of its own for one test. All that is opened in it closes when the test ends. A concurrent test
 * must pass its own `onTestFinished`. A short lease is for tests that wait for one to run out: with it, a busy
 * machine makes tasks run twice.
 */
export function newNamespace(
  { url, onFinished = onTestFinished },
  namespace = newId(),
  leaseSeconds = DEFAULT_LEASE_SECONDS,
) {
  async function broker() {
    const opened = await Broker.open({ url, namespace, leaseSeconds });
    onFinished(() => opened.close());
    return opened;
  }
  async function worker(threads = 1) {
    const started = Object.assign(new NatsWorker(await broker(), threads), { ends: [] });
    started.on("taskEnd", (end) => started.ends.push(end));
    onFinished(() => started.stop(Promise.resolve()));
    return started;
  }
  async function executor() {
    const opened = await broker();
    const roster = new Roster(opened);
    const started = new NatsExecutor(opened, roster);
    onFinished(() => started.close().then(() => roster.close()));
    return started;
  }
  async function coordinator() {
    const started = new Coordinator(await broker());
    onFinished(() => started.stop());
    return started;
  }
  return { name: namespace, broker, worker, executor, coordinator };
}

export const NEVER = new AbortController().signal;
setMaxListeners(0, NEVER);
export const SMALL_NETWORK = networkOf(300, randomEdges(300, 900, 1));

/** Shares a network, and returns the problem and a maker of tasks that score a plan on it. */
export async function shareProblem(executor, network = SMALL_NETWORK, settings = {}) {
  const context = new RunContext({ executor, store: new MemoryStore() });
  const problem = await share(context, network, { model: "dismantling", target: "nodes", ...settings });
  const evaluate = (plan) => ({
    kind: "evaluate",
    problem: problem.spec,
    input: { plan: Int32Array.from(plan) },
  });
  return { context, problem, evaluate };
}

/** How many messages each of the namespace's streams holds. */
export async function messagesIn({ link, names }) {
  const count = async (stream) => (await link.manager.streams.info(stream)).state.messages;
  return {
    tasks: await count(names.taskStream),
    transit: await count(`OBJ_${names.transitBucket}`),
    archive: await count(`OBJ_${names.archiveBucket}`),
    studies: await count(`KV_${names.studyBucket}`),
    checkpoints: await count(`KV_${names.checkpointBucket}`),
  };
}

export const NO_MESSAGES = { tasks: 0, transit: 0, archive: 0, studies: 0, checkpoints: 0 };

/** Whether a coordinator has let go of all studies, and has cleared away their tasks. */
export const isIdle = ({ owned, shards }) => owned.size + shards.size === 0;

export const firstNodes = (count) => Int32Array.from({ length: count }, (_, node) => node);

/** A task that runs for longer than any test: no step can improve on a plan of nothing. */
export function endlessTask(problem) {
  const steps = 1e9;
  const weights = initialWeights(problem, 2);
  const input = { weights, budget: 0, seed: 1, trial: 0, iterations: steps, from: 0, to: steps };
  return { kind: "scan", problem: problem.spec, input };
}

export const outcomesOf = (worker) => worker.ends.map(({ outcome }) => outcome);
