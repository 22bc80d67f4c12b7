// A submitted study must fetch as a local sweep's folder whatever befalls its owner. The coordinators are real
// processes. The worker runs in this one, where a test can hold it up.
import { decode } from "@gnna/protocol/codec.ts";
import { announce } from "@gnna/protocol/presence.ts";
import { withQuorum } from "@gnna/protocol/refusals.ts";
import { LEAST_LEASE_SECONDS } from "@gnna/protocol/timing.ts";
import { expect, test } from "vitest";
import { z } from "zod";
import { until } from "../support/until.ts";
import { faultStudy, ITERATIONS, isWalking, startCluster } from "./fault-study.ts";
import { newNamespace } from "./in-process.ts";
import { intercept } from "./site.ts";

const study = faultStudy();

/**
 * A study that its owner has begun. The worker holds each task of a walk until `gate.isOpen()`, so whatever the
 * test does next strikes mid-run, however slow the machine. `gate.walks` lists those tasks.
 */
async function underWay(context, cluster, leaseSeconds = LEAST_LEASE_SECONDS) {
  const gate = { isOpen: () => false, walks: [] };
  const namespace = newNamespace(
    { url: cluster.url, onFinished: context.onTestFinished },
    "gnna",
    leaseSeconds,
  );
  intercept(await namespace.worker(), async (task, signal) => {
    if (!isWalking(task.kind)) return;
    gate.walks.push(task);
    await until("the gate to open", () => gate.isOpen() || signal.aborted);
  });
  const [owner, id] = await Promise.all([cluster.coordinator(), cluster.submit(study.file)]);
  await until("a walk", () => gate.walks.length > 0);
  return { owner, id, gate };
}

/** Collects the steps at which unfinished trials are saved from now on. */
function overhearSavedSteps({ link, names }) {
  const steps = [];
  link.connection.subscribe(`$KV.${names.checkpointBucket}.>`, {
    callback(_, { data }) {
      const value = decode(decode(data, z.any()).payload, z.any());
      if (value?.history && value.step > 0 && !Object.values(ITERATIONS).includes(value.step))
        steps.push(value.step);
    },
  });
  return steps;
}

test.concurrent("the owning coordinator killed: another goes on from the trials' saved steps", async (context) => {
  const cluster = await startCluster(context);
  const savedSteps = overhearSavedSteps(cluster.broker);
  // With threads that seem idle, trials go scan by scan. Otherwise one stride would cover each of these.
  const idle = announce(cluster.broker, () => ({ role: "worker", id: "idle", capacity: 99, load: 0 }));
  context.onTestFinished(() => idle.leave());
  const { owner, id, gate } = await underWay(context, cluster);
  // A trial saves its state when it next advances, two seconds after its start.
  const due = Date.now() + 2000;
  gate.isOpen = () => Date.now() > due && savedSteps.length === 0;
  await until("a saved trial", () => savedSteps.length > 0);
  await owner.kill();
  idle.leave();

  await (await cluster.coordinator()).logs("study taken");
  gate.walks.length = 0;
  gate.isOpen = () => true;
  await study.fetchesTheSame(cluster, id);
  const firstSteps = new Map();
  for (const { problem, input } of gate.walks.toReversed()) {
    firstSteps.set(`${problem.model} ${input.budget} ${input.trial}`, input.from);
  }
  expect([...firstSteps.values()].filter((step) => savedSteps.includes(step))).not.toEqual([]);
});

test.concurrent("the owning coordinator frozen past its lease, and thawed", async (context) => {
  const cluster = await startCluster(context);
  const { owner, id, gate } = await underWay(context, cluster);
  const standby = await cluster.coordinator();
  owner.signal("SIGSTOP");
  await standby.logs("study taken");
  // The owner is to wake to late results, while the study is still under way.
  const held = gate.walks.length + 3;
  gate.isOpen = () => gate.walks.length < held;
  await until("some more walks", () => gate.walks.length >= held);
  owner.signal("SIGCONT");
  await owner.logs("study lost");
  gate.isOpen = () => true;
  await study.fetchesTheSame(cluster, id);
});

test.concurrent("the owning coordinator stopped: it hands over without waiting for its lease", async (context) => {
  const cluster = await startCluster(context, 1, 3600);
  const { owner, id, gate } = await underWay(context, cluster, 3600);
  const standby = await cluster.coordinator();
  owner.signal("SIGTERM");
  expect(await owner.exited).toBe(0);
  await standby.logs("study taken");
  gate.isOpen = () => true;
  await study.fetchesTheSame(cluster, id);
});

test.concurrent("one of three NATS servers killed: the task queue's leader", async (context) => {
  const cluster = await startCluster(context, 3);
  const { link, names } = cluster.broker;
  const { id, gate } = await underWay(context, cluster);
  await cluster.coordinator();
  const info = await link.persist(() => link.manager.streams.info(names.taskStream).then(withQuorum));
  expect(info.config.num_replicas).toBe(3);
  await cluster.servers[Number(info.cluster.leader.slice(1))].kill();
  gate.isOpen = () => true;
  await study.fetchesTheSame(cluster, id);
});
