// Creates what gnna needs on the broker, where it is missing. Every process does, so any may start first.
import { AckPolicy, type KV, millis, type NatsError, nanos, type ObjectStore, RetentionPolicy } from "nats";
import type { Link } from "./link.ts";
import type { Names } from "./names.ts";
import { DEFAULT_LEASE_SECONDS } from "./timing.ts";

/** These belong to the namespace. One that is given changes it; one that is left out leaves it as it is. */
export interface NamespaceSettings {
  readonly replicas?: number;
  readonly leaseSeconds?: number;
}

export interface Buckets {
  readonly transit: ObjectStore;
  readonly archive: ObjectStore;
  readonly studies: KV;
  readonly checkpoints: KV;
}

/** What a killed run left behind goes by itself. A live run queues or uploads it again. */
const TASK_LIFE_MS = 3_600_000;
const TRANSIT_LIFE_MS = 24 * 3_600_000;
/** The server's defaults would stop at 512 idle threads and 1,000 busy ones. */
const MOST_THREADS = 100_000;

/** Creates what is missing, and changes nothing that exists. `found` holds the settings that are in force. */
export async function provision(link: Link, names: Names, settings: NamespaceSettings) {
  const { views } = link.jetStream;
  const found = await provisionQueue(link, names, settings);
  const { replicas } = found;
  // Direct reads may come from a replica that lags, and a lease must be read from the leader.
  const keyValue = () => ({ replicas, history: 1, allow_direct: false });
  // The client copies an object store's options into its request, where newer servers refuse "replicas".
  const objects = (options: object) => Object.defineProperty(options, "replicas", { value: replicas });
  const buckets: Buckets = {
    transit: await views.os(names.transitBucket, objects({ ttl: nanos(TRANSIT_LIFE_MS) })),
    archive: await views.os(names.archiveBucket, objects({})),
    studies: await views.kv(names.studyBucket, keyValue()),
    checkpoints: await views.kv(names.checkpointBucket, keyValue()),
  };
  return { buckets, found };
}

/** Brings an existing namespace in line with the settings that are given. */
export async function reconfigure(
  { manager }: Link,
  names: Names,
  settings: NamespaceSettings,
): Promise<void> {
  const { replicas, leaseSeconds } = settings;
  if (leaseSeconds !== undefined) {
    const ackWait = nanos(1000 * leaseSeconds);
    const { config } = await manager.consumers.info(names.taskStream, names.taskConsumer);
    if (config.ack_wait !== ackWait) {
      await manager.consumers.update(names.taskStream, names.taskConsumer, { ack_wait: ackWait });
    }
  }
  if (replicas === undefined) return;
  const objectStreams = [names.transitBucket, names.archiveBucket].map((bucket) => `OBJ_${bucket}`);
  const keyValueStreams = [names.studyBucket, names.checkpointBucket].map((bucket) => `KV_${bucket}`);
  for (const stream of [names.taskStream, ...objectStreams, ...keyValueStreams]) {
    const { config } = await manager.streams.info(stream);
    if (config.num_replicas !== replicas) await manager.streams.update(stream, { num_replicas: replicas });
  }
}

async function provisionQueue(
  { manager }: Link,
  names: Names,
  { replicas = 1, leaseSeconds = DEFAULT_LEASE_SECONDS }: NamespaceSettings,
): Promise<Required<NamespaceSettings>> {
  const { taskStream, taskConsumer } = names;
  const stream =
    (await manager.streams.info(taskStream).catch(unlessMissing)) ??
    (await manager.streams.add({
      name: taskStream,
      subjects: [`${names.tasks}.>`],
      retention: RetentionPolicy.Workqueue,
      max_age: nanos(TASK_LIFE_MS),
      num_replicas: replicas,
    }));
  const consumer =
    (await manager.consumers.info(taskStream, taskConsumer).catch(unlessMissing)) ??
    (await manager.consumers.add(taskStream, {
      durable_name: taskConsumer,
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(1000 * leaseSeconds),
      max_ack_pending: MOST_THREADS,
      max_waiting: MOST_THREADS,
    }));
  return { replicas: stream.config.num_replicas, leaseSeconds: millis(consumer.config.ack_wait ?? 0) / 1000 };
}

function unlessMissing(error: NatsError): undefined {
  if (error.api_error?.code !== 404) throw error;
}
