// Bad messages and blobs, put on the broker by the test itself.

import { packDataset } from "@gnna/core/network/packed-dataset.ts";
import { objectiveOf } from "@gnna/core/problem/objective.ts";
import { hashBytes } from "@gnna/core/run/content-hash.ts";
import { Broker } from "@gnna/protocol/broker.ts";
import { decode, encode } from "@gnna/protocol/codec.ts";
import { queuedTaskSchema } from "@gnna/protocol/messages.ts";
import { LEAST_LEASE_SECONDS } from "@gnna/protocol/timing.ts";
import { CLUSTER_VERSION } from "@gnna/protocol/version.ts";
import { expect, test } from "vitest";
import { until } from "../support/until.ts";
import {
  messagesIn,
  NEVER,
  newNamespace,
  outcomesOf,
  SMALL_NETWORK,
  serverForFile,
  shareProblem,
} from "./in-process.ts";

const server = serverForFile();

async function setUp({ onTestFinished }, leaseSeconds?) {
  const namespace = newNamespace(
    { url: server.current.url, onFinished: onTestFinished },
    undefined,
    leaseSeconds,
  );
  const [broker, executor] = [await namespace.broker(), await namespace.executor()];
  const { problem, evaluate } = await shareProblem(executor);
  return { namespace, broker, executor, problem, evaluate, expected: objectiveOf(problem, Int32Array.of(1)) };
}

test.concurrent("a worker takes malformed messages off the queue, and goes on", async (context) => {
  const { namespace, broker, executor, evaluate, expected } = await setUp(context);
  const ticket = { version: CLUSTER_VERSION, session: "0123456789ab", task: 0, attempt: 0 };
  const payload = encode(evaluate([1]));
  const messages = [
    new Uint8Array(0),
    Uint8Array.of(0xdc, 0xff, 0xff),
    encode("text"),
    encode({ ...ticket, payload }).subarray(0, 50),
    encode({ ...ticket, payload, version: "p0e0" }),
    encode({ ...ticket, payload, session: "not a.subject" }),
    encode({ ...ticket, payload: "networks/email.txt" }),
  ];
  for (const bytes of messages) await broker.link.jetStream.publish(`${broker.names.tasks}.a.b`, bytes);
  const worker = await namespace.worker();
  expect(await executor.run(evaluate([1]), NEVER)).toBe(expected);
  expect(outcomesOf(worker).slice(0, messages.length)).toEqual(messages.map(() => "refused"));
  await until("an empty queue", async () => (await messagesIn(broker)).tasks === 0);
});

test.concurrent("a task that does not fit its schema is refused before its network is even fetched", async (context) => {
  const { namespace, executor, evaluate } = await setUp(context);
  const worker = await namespace.worker();
  const good = evaluate([1]);
  for (const [task, place] of [
    [{ ...good, kind: "constructor" }, "kind"],
    [{ ...good, input: { plan: [1] } }, "plan"],
    [{ ...good, problem: { ...good.problem, beta: 2 } }, "problem.beta"],
    [{ ...good, file: "plan.csv" }, "the top"],
  ]) {
    await expect(executor.run(task, NEVER)).rejects.toThrow(`Malformed data at ${place}`);
  }
  expect(new Set(outcomesOf(worker))).toEqual(new Set(["refused"]));
  expect(worker.networks.bytes).toBe(0);
});

test.concurrent("a network with the right hash and a broken graph never reaches a kernel", async (context) => {
  const { namespace, executor, evaluate } = await setUp(context);
  await namespace.worker();
  const packed = packDataset(SMALL_NETWORK);
  packed[packed.length - 2] = 0x7f;
  const dataset = hashBytes(packed);
  await executor.share(dataset, packed);
  const task = evaluate([1]);
  await expect(executor.run({ ...task, problem: { ...task.problem, dataset } }, NEVER)).rejects.toThrow(
    "The packed network is corrupt",
  );
});

test.concurrent.for([
  ["corrupt", (store, name) => store.putBlob({ name }, Uint8Array.of(1, 2, 3))],
  ["missing", (store, name) => store.delete(name)],
  [
    "corrupt",
    async (store, name, link) => link.purge(store.stream, `$O.*.C.${(await store.info(name)).nuid}`),
  ],
])("a %s blob is refused, and the run uploads it again", async ([word, damage], context) => {
  const { namespace, broker, executor, problem, evaluate, expected } = await setUp(context);
  const store = await broker.link.jetStream.views.os(broker.names.transitBucket);
  // Any NATS client can read what was uploaded, and agrees with its digest.
  expect(hashBytes(await store.getBlob(problem.spec.dataset))).toBe(problem.spec.dataset);
  await damage(store, problem.spec.dataset, broker.link);
  const worker = await namespace.worker();
  expect(await executor.run(evaluate([1]), NEVER)).toBe(expected);
  expect(worker.ends[0]).toMatchObject({ outcome: "refused", reason: expect.stringContaining(word) });
});

test.concurrent("a result of another version or shape never counts, and a repeated one counts once", async (context) => {
  const { broker, executor, evaluate } = await setUp(context);
  const running = executor.run(evaluate([1]), NEVER);
  const { session, task, attempt } = decode((await broker.queue.puller().next()).data, queuedTaskSchema);
  const report = (version, output) => {
    const news = { type: "done", payload: encode(output) };
    broker.bus.tell(`${broker.names.reports}.${session}`, { version, task, attempt, worker: session, news });
  };
  report("p1e0", 0.1);
  report(CLUSTER_VERSION, "0.2");
  report(CLUSTER_VERSION, 0.3);
  report(CLUSTER_VERSION, 0.4);
  expect(await running).toBe(0.3);
});

test.concurrent("a task that leaves the queue with no result is queued again, the second time under a new consumer", async (context) => {
  const { namespace, broker, executor, evaluate, expected } = await setUp(context, LEAST_LEASE_SECONDS);
  const { link, names } = broker;
  const consumer = () =>
    link.persist(() => link.manager.consumers.info(names.taskStream, names.taskConsumer));
  const before = await consumer();
  const running = executor.run(evaluate([1]), NEVER);
  const puller = broker.queue.puller();
  (await puller.next()).ack();
  (await puller.next()).ack();
  expect((await consumer()).created).toBe(before.created);
  await until("a new consumer", async () => (await consumer()).created !== before.created);
  expect((await consumer()).config).toEqual(before.config);
  await namespace.worker();
  expect(await running).toBe(expected);
});

test("processes that start together agree, though their settings differ", async ({ onTestFinished }) => {
  const opening = [2, 3, undefined, 4].map(async (leaseSeconds) => {
    const broker = await Broker.open({ url: server.current.url, namespace: "together", leaseSeconds });
    onTestFinished(() => broker.close());
    return broker;
  });
  const brokers = await Promise.all(opening);
  const leases = await Promise.all(brokers.map(async ({ queue }) => (await queue.state()).leaseMs));
  expect(new Set(leases).size).toBe(1);
});
