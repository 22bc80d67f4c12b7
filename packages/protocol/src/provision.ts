// Creates what gnna needs on the broker, where it is missing. Every process does, so any may start first.
import { refusal } from "@gnna/core/wording.ts";
import {
  AckPolicy,
  type ConsumerInfo,
  DiscardPolicy,
  millis,
  type NatsError,
  nanos,
  RetentionPolicy,
  type StreamConfig,
  type StreamInfo,
} from "nats";
import { roomInAccount } from "./account-limits.ts";
import type { Link } from "./link.ts";
import type { Names } from "./names.ts";
import { codeOf, isTooLarge, unlessMissing, withQuorum } from "./refusals.ts";
import { DEFAULT_LEASE_SECONDS } from "./timing.ts";

/** These belong to the namespace. One that is given changes it; one that is left out leaves it as it is. */
export interface NamespaceSettings {
  readonly replicas?: number;
  readonly leaseSeconds?: number;
  /**
   * The most that one copy of the streams may hold. A server of a cluster that reaches its own limit stops
   * leading streams, and then nothing can be deleted. A stream that reaches its limit only refuses writes.
   */
  readonly storageBytes?: number;
}

interface Stream {
  readonly config: Partial<StreamConfig> & { name: string };
  /** Its part of the room, where streams have limits. */
  readonly share: number;
}

/** What a killed run left behind goes by itself. A live run queues or uploads it again. */
const TASK_LIFE_MS = 3_600_000;
const TRANSIT_LIFE_MS = 24 * 3_600_000;
/** The server's defaults would stop at 512 idle threads and 1,000 busy ones. */
const MOST_THREADS = 100_000;
const LEAST_STREAM_BYTES = 16 << 10;
/** For what is written while a limit is being lowered. */
const HEADROOM = 1.25;
const TOO_MANY_PENDING = 10121;

/** The task queue comes first. The others have the layouts of NATS's buckets. */
function streamsOf(names: Names): Stream[] {
  const queue = {
    name: names.taskStream,
    subjects: [`${names.tasks}.>`],
    retention: RetentionPolicy.Workqueue,
    max_age: nanos(TASK_LIFE_MS),
  };
  const objects = (bucket: string) => ({
    name: `OBJ_${bucket}`,
    subjects: [`$O.${bucket}.C.>`, `$O.${bucket}.M.>`],
    allow_rollup_hdrs: true,
    allow_direct: true,
  });
  const keyValue = (bucket: string) => ({
    name: `KV_${bucket}`,
    subjects: [`$KV.${bucket}.>`],
    max_msgs_per_subject: 1,
    allow_rollup_hdrs: true,
  });
  return [
    { share: 0.1, config: queue },
    { share: 0.2, config: { ...objects(names.transitBucket), max_age: nanos(TRANSIT_LIFE_MS) } },
    { share: 0.35, config: objects(names.archiveBucket) },
    { share: 0.05, config: keyValue(names.studyBucket) },
    { share: 0.3, config: keyValue(names.checkpointBucket) },
  ];
}

/** Whether any version of gnna has used the namespace. */
export async function isProvisioned({ manager }: Link, names: Names): Promise<boolean> {
  return (await manager.streams.info(`KV_${names.studyBucket}`).catch(unlessMissing)) !== undefined;
}

/** Creates what is missing, and changes nothing that exists. Resolves to the settings that are in force. */
export async function provision(
  link: Link,
  names: Names,
  { replicas = 1, leaseSeconds = DEFAULT_LEASE_SECONDS }: NamespaceSettings,
): Promise<{ replicas: number; leaseSeconds: number }> {
  const { streams, consumers } = link.manager;
  const all = streamsOf(names);
  const found = await Promise.all(
    all.map(({ config }) => streams.info(config.name).then(withQuorum, unlessMissing)),
  );
  const inForce = found.find(Boolean)?.config.num_replicas ?? replicas;
  const missing = all.filter((_, at) => found[at] === undefined);
  if (missing.length > 0) await addStreams(link, missing, all, inForce);
  const { config } =
    (await consumers.info(names.taskStream, names.taskConsumer).catch(unlessMissing)) ??
    (await addConsumer(link, names, leaseSeconds, MOST_THREADS));
  return { replicas: inForce, leaseSeconds: millis(config.ack_wait ?? 0) / 1000 };
}

/** Brings an existing namespace in line with the settings that are given. */
export async function reconfigure(
  { manager }: Link,
  names: Names,
  settings: NamespaceSettings,
): Promise<void> {
  const { replicas, leaseSeconds, storageBytes } = settings;
  if (leaseSeconds !== undefined) {
    const ackWait = nanos(1000 * leaseSeconds);
    const { config } = await manager.consumers.info(names.taskStream, names.taskConsumer);
    if (config.ack_wait !== ackWait) {
      await manager.consumers.update(names.taskStream, names.taskConsumer, { ack_wait: ackWait });
    }
  }
  if (replicas === undefined && storageBytes === undefined) return;
  for (const stream of streamsOf(names)) {
    const info = withQuorum(await manager.streams.info(stream.config.name));
    const { name, num_replicas, max_bytes } = info.config;
    const limit = storageBytes === undefined ? max_bytes : limitOf(info, stream.share * storageBytes);
    if (num_replicas === (replicas ?? num_replicas) && max_bytes === limit) continue;
    const changes = { num_replicas: replicas ?? num_replicas, max_bytes: limit, discard: DiscardPolicy.New };
    await manager.streams.update(name, changes);
  }
}

/** A limit below what a stream holds would drop its oldest messages, so it is lowered only so far. */
function limitOf({ config, state }: StreamInfo, wanted: number): number {
  const present = config.max_bytes > 0 ? config.max_bytes : Number.POSITIVE_INFINITY;
  return Math.floor(Math.max(wanted, Math.min(present, HEADROOM * state.bytes)));
}

async function addStreams(link: Link, missing: Stream[], all: Stream[], replicas: number): Promise<void> {
  const own = all.map(({ config }) => config.name);
  const room = await roomInAccount(link, replicas, own);
  // A full stream refuses new messages. By default it would drop its oldest.
  const add = ({ config }: Stream, bytes: number) =>
    link.manager.streams.add({
      ...config,
      num_replicas: replicas,
      discard: DiscardPolicy.New,
      max_bytes: bytes,
    });
  if (room === undefined) {
    for (const stream of missing) await add(stream, -1);
    return;
  }

  // The server may have less than the account allows, and does not say how much. So the largest stream
  // goes first, and each refusal shrinks the sizes of all that are left.
  let { total } = room;
  for (const stream of missing.toSorted((a, b) => b.share - a.share)) {
    for (; ; total /= 4) {
      const bytes = Math.floor(Math.min(room.mostEach, stream.share * total));
      if (bytes < LEAST_STREAM_BYTES)
        throw refusal`[no-storage] This NATS account has no storage left to reserve for the stream
          ${{ stream: stream.config.name }}. Delete or shrink another stream, or raise the account's limit.`;
      if (await add(stream, bytes).catch(unlessTooLarge)) break;
    }
  }
}

function unlessTooLarge(error: NatsError): undefined {
  if (!isTooLarge(error)) throw error;
}

async function addConsumer(
  link: Link,
  names: Names,
  leaseSeconds: number,
  mostPending: number,
): Promise<ConsumerInfo> {
  try {
    return await link.manager.consumers.add(names.taskStream, {
      durable_name: names.taskConsumer,
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(1000 * leaseSeconds),
      max_ack_pending: mostPending,
      max_waiting: MOST_THREADS,
    });
  } catch (error) {
    // The refusal names the cap, be it the account's or the server's, which no request would tell.
    const cap = Number((error as NatsError).api_error?.description.match(/\d+$/)?.[0]);
    if (codeOf(error) !== TOO_MANY_PENDING || !(cap < mostPending)) throw error;
    return addConsumer(link, names, leaseSeconds, cap);
  }
}
