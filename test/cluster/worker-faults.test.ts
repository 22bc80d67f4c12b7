import { LEAST_LEASE_SECONDS } from "@gnna/protocol/timing.ts";
import { expect, test } from "vitest";
import { until } from "../support/until.ts";
import { faultStudy, frozenWorker, redeliveries, startCluster } from "./fault-study.ts";
import { newNamespace } from "./in-process.ts";
import { intercept } from "./site.ts";

const study = faultStudy();
const tasksDone = (worker) => worker.logged("task done");

test.concurrent("one worker, which comes only after the run has said that it waits", async (context) => {
  const cluster = await startCluster(context);
  const { command, endsTheSame } = study.sweep(cluster);
  await until("the notice", () => command.stderr.includes("Waiting for a worker"));
  const worker = await cluster.worker();
  await endsTheSame();
  for (const kind of ["stride", "anneal", "centrality", "simulateSis"])
    await until(`a ${kind} task in the log`, () => tasksDone(worker).some((line) => line.kind === kind));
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
  const victim = await frozenWorker(cluster);
  await cluster.worker();
  await victim.kill();
  await endsTheSame();
  expect(await redeliveries(cluster)).toBeGreaterThan(0);
});

test.concurrent("a worker frozen, and thawed after its task has gone to another", async (context) => {
  const cluster = await startCluster(context);
  const { endsTheSame } = study.sweep(cluster);
  const sleeper = await frozenWorker(cluster);
  let isHeld = true;
  // The other worker holds the task that it took over, so the run is still on when the first has done it too.
  const other = await newNamespace(
    { url: cluster.url, onFinished: context.onTestFinished },
    "gnna",
    LEAST_LEASE_SECONDS,
  ).worker();
  intercept(other, () =>
    until("the thawed worker", async () => !isHeld || (await redeliveries(cluster)) === 0),
  );
  await until("the redelivery", async () => (await redeliveries(cluster)) > 0);
  const before = tasksDone(sleeper).length;
  await sleeper.thaw();
  await until("a task from the thawed worker", () => tasksDone(sleeper).length > before);
  isHeld = false;
  await endsTheSame();
});

test.concurrent("all workers gone, and new ones joining", async (context) => {
  // With this lease, a frozen worker is not taken for gone.
  const cluster = await startCluster(context, 1, 3600);
  const { command, endsTheSame } = study.sweep(cluster);
  const first = await Promise.all([1, 2].map(() => frozenWorker(cluster)));
  const earlier = command.stderr.length;
  for (const worker of first) worker.signal("SIGTERM");
  await Promise.all(first.map(({ thaw }) => thaw()));
  expect(await Promise.all(first.map(({ exited }) => exited))).toEqual([0, 0]);
  await until("the notice", () => command.stderr.includes("Waiting for a worker", earlier));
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
  const worker = await frozenWorker(cluster);
  await server.kill();
  await worker.thaw();
  await until("the notice", () => command.stderr.includes("connection to NATS is lost"));
  meanwhile(server);
  await server.start();
  await endsTheSame();
  expect((await cluster.broker.queue.state()).leaseMs).toBe(1000 * LEAST_LEASE_SECONDS);
});
