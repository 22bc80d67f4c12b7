// `gnna sweep --nats` with real processes must write what a local sweep writes, whatever befalls its workers.
import { setTimeout as sleep } from "node:timers/promises";
import { LEAST_LEASE_SECONDS } from "@gnna/protocol/timing.ts";
import { expect, test } from "vitest";
import { until } from "../support/until.ts";
import { faultStudy, freezeMidTask, redeliveries, startCluster } from "./fault-study.ts";

const study = faultStudy();
const tasksDone = (worker) => worker.logged("task done");

test.concurrent("one worker, which comes only after the run has said that it waits", async (context) => {
  const cluster = await startCluster(context);
  const { command, endsTheSame } = study.sweep(cluster);
  await until("the notice", () => command.stderr.includes("Waiting for a worker"));
  const worker = await cluster.worker();
  await endsTheSame();
  const kinds = new Set(tasksDone(worker).map(({ kind }) => kind));
  expect([...kinds]).toEqual(expect.arrayContaining(["stride", "anneal", "centrality", "simulateSis"]));
});

test.concurrent("three workers", async (context) => {
  const cluster = await startCluster(context);
  const workers = await Promise.all([1, 2, 3].map(() => cluster.worker()));
  await study.sweep(cluster).endsTheSame();
  for (const worker of workers) expect(tasksDone(worker).length).toBeGreaterThan(0);
});

test.concurrent("a worker killed with -9", async (context) => {
  const cluster = await startCluster(context);
  const { endsTheSame } = study.sweep(cluster);
  const victim = await cluster.worker();
  await freezeMidTask(cluster, victim);
  await cluster.worker();
  await victim.kill();
  await endsTheSame();
  expect(await redeliveries(cluster)).toBeGreaterThan(0);
});

test.concurrent("a worker frozen, and thawed after its task has gone to another", async (context) => {
  const cluster = await startCluster(context);
  const { endsTheSame } = study.sweep(cluster);
  const sleeper = await cluster.worker();
  await freezeMidTask(cluster, sleeper);
  await sleep(1000 * LEAST_LEASE_SECONDS);
  await cluster.worker();
  await until("the redelivery", async () => (await redeliveries(cluster)) > 0);
  const before = tasksDone(sleeper).length;
  sleeper.signal("SIGCONT");
  await endsTheSame();
  expect(tasksDone(sleeper).length).toBeGreaterThan(before);
});

test.concurrent("all workers gone, and new ones joining", async (context) => {
  const cluster = await startCluster(context);
  const first = await Promise.all([1, 2].map(() => cluster.worker()));
  const { command, endsTheSame } = study.sweep(cluster);
  await Promise.all(first.map((worker) => worker.logs("task done")));
  for (const worker of first) worker.signal("SIGTERM");
  expect(await Promise.all(first.map(({ exited }) => exited))).toEqual([0, 0]);
  await until("the notice", () => command.stderr.includes("Waiting for a worker"));
  await Promise.all([1, 2].map(() => cluster.worker()));
  await endsTheSame();
});

test.concurrent.for([
  ["its disk", () => {}],
  ["an empty disk", (server) => server.wipe()],
])("the broker killed, and restarted with %s", async ([, meanwhile], context) => {
  const cluster = await startCluster(context);
  const [server] = cluster.servers;
  const { command, endsTheSame } = study.sweep(cluster);
  const worker = await cluster.worker();
  await freezeMidTask(cluster, worker);
  await server.kill();
  worker.signal("SIGCONT");
  await until("the notice", () => command.stderr.includes("connection to NATS is lost"));
  meanwhile(server);
  await server.start();
  await endsTheSame();
  expect((await cluster.broker.queue.state()).leaseMs).toBe(1000 * LEAST_LEASE_SECONDS);
});
