import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@gnna/core/input-error.ts";
import { message, option, refusal } from "@gnna/core/wording.ts";
import { Blobs } from "./blobs.ts";
import { Bus } from "./bus.ts";
import { type ConnectionSettings, openConnection } from "./connect.ts";
import { KeyValue } from "./key-value.ts";
import { Link, REQUEST_TIMEOUT_MS } from "./link.ts";
import { type Names, namesIn } from "./names.ts";
import { isProvisioned, type NamespaceSettings, provision, reconfigure } from "./provision.ts";
import { TaskQueue } from "./task-queue.ts";

export interface BrokerSettings extends ConnectionSettings, NamespaceSettings {
  readonly namespace: string;
  /** How long an operation waits for a broker that has gone away. By default, for ever. */
  readonly patienceMs?: number;
  /** Throws NoNamespace instead of creating one. */
  readonly mustExist?: boolean;
  /** Gets the link before its first request, to hear of any trouble from the start. */
  readonly onLink?: (link: Link) => void;
}

export class NoNamespace extends InputError {}

/** Servers that have just started need some seconds to elect their leaders. */
const START_PATIENCE_MS = 30_000;
const REPAIR_PAUSE_MS = 2000;
const LAST_FLUSH_MS = 2000;

/** One namespace on a NATS server or cluster. */
export class Broker {
  readonly bus: Bus;
  readonly queue: TaskQueue;
  readonly transit: Blobs;
  readonly archive: Blobs;
  readonly studies: KeyValue;
  readonly checkpoints: KeyValue;

  private constructor(
    readonly link: Link,
    readonly names: Names,
  ) {
    this.bus = new Bus(link);
    this.queue = new TaskQueue(link, names);
    this.transit = new Blobs(link, names.transitBucket);
    this.archive = new Blobs(link, names.archiveBucket);
    this.studies = new KeyValue(link, names.studyBucket);
    this.checkpoints = new KeyValue(link, names.checkpointBucket);
  }

  static async open(settings: BrokerSettings): Promise<Broker> {
    const connection = await openConnection(settings);
    try {
      const { jetstream, cluster } = connection.info ?? {};
      if (!jetstream && !cluster)
        throw refusal`[no-jetstream] This NATS server runs without JetStream. Start it with "nats-server -js".`;
      if (!cluster && (settings.replicas ?? 1) > 1)
        throw refusal`[too-few-servers] ${option("natsReplicas")} ${{ replicas: settings.replicas }} needs a
          NATS cluster, but this is one server.`;
      const manager = await connection.jetstreamManager({ checkAPI: false, timeout: REQUEST_TIMEOUT_MS });
      const link = new Link(connection, manager, settings.patienceMs ?? Number.POSITIVE_INFINITY);
      settings.onLink?.(link);
      const names = namesIn(settings.namespace);
      const found = await link.persist(async () => {
        if (settings.mustExist && !(await isProvisioned(link, names))) {
          throw new NoNamespace(
            message`[unknown-namespace] Nothing has run in the namespace ${{ namespace: settings.namespace }} on
              this broker. Check ${option("namespace")} and ${option("nats")}.`,
          );
        }
        const inForce = await provision(link, names, settings);
        await reconfigure(link, names, settings);
        return inForce;
      }, START_PATIENCE_MS);
      const { replicas = found.replicas, leaseSeconds = found.leaseSeconds } = settings;
      repairWhenSuspect(link, async () => {
        await provision(link, names, { replicas, leaseSeconds });
        await reconfigure(link, names, { storageBytes: settings.storageBytes });
      });
      return new Broker(link, names);
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  /** Sends what is still buffered, if the broker is there to take it, and disconnects. */
  async close(): Promise<void> {
    const { connection, connected } = this.link;
    if (connected) await briefly(connection.flush());
    await connection.close();
  }
}

/** Waits a moment for last words that nothing depends on, so that a broker's absence cannot hold up an exit. */
export async function briefly(work: Promise<unknown>): Promise<void> {
  await Promise.race([work.catch(() => {}), sleep(LAST_FLUSH_MS, undefined, { ref: false })]);
}

/** A broker may come back with an empty disk. A repair that keeps failing also shows that JetStream is down. */
function repairWhenSuspect(link: Link, repair: () => Promise<unknown>): void {
  let repairing = false;
  const onSuspect = async (): Promise<void> => {
    if (repairing || !link.connected) return;
    repairing = true;
    await link.persist(repair).catch(() => {});
    await sleep(REPAIR_PAUSE_MS, undefined, { ref: false });
    repairing = false;
  };
  link.on("streamSuspect", onSuspect);
}
