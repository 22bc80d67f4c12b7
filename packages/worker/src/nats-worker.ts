import { EventEmitter } from "node:events";
import { UnreadableBlob } from "@gnna/protocol/blobs.ts";
import { type Broker, briefly } from "@gnna/protocol/broker.ts";
import { decode, encode } from "@gnna/protocol/codec.ts";
import { decodeTask, newId, type QueuedTask, queuedTaskSchema } from "@gnna/protocol/messages.ts";
import { type Announcer, announce } from "@gnna/protocol/presence.ts";
import type { Delivery, TaskPuller } from "@gnna/protocol/task-puller.ts";
import { HeldTask } from "./held-task.ts";
import { NetworkCache } from "./network-cache.ts";
import { ThreadPool } from "./thread-pool.ts";

interface TaskEnd {
  /** "dropped" is a stale task, and "refused" a malformed message or a missing or corrupt blob. */
  readonly outcome: "done" | "dropped" | "returned" | "failed" | "refused";
  /** Known once the task has been read. */
  readonly kind?: string;
  readonly reason?: string;
  readonly seconds: number;
}

const MOST_REASON_LENGTH = 2000;

/** Runs the tasks of a namespace's queue, with one pull open for each free thread. It keeps no state. */
export class NatsWorker extends EventEmitter<{ taskEnd: [TaskEnd] }> {
  readonly id = newId();
  readonly networks: NetworkCache;
  private readonly pool: ThreadPool;
  private readonly held = new Set<HeldTask>();
  private readonly pullers: TaskPuller[];
  private readonly serving: Promise<unknown>;
  private readonly announcer: Announcer;
  private stopping = false;

  constructor(
    private readonly broker: Broker,
    threads: number,
  ) {
    super();
    this.networks = new NetworkCache(broker.transit);
    this.pool = new ThreadPool(threads);
    this.pullers = Array.from({ length: threads }, () => broker.queue.puller());
    this.serving = Promise.all(this.pullers.map((puller) => this.serve(puller)));
    this.announcer = announce(broker, { role: "worker", id: this.id, capacity: threads }, () => this.busy);
  }

  get busy(): number {
    return this.held.size;
  }

  /** Takes no more tasks, lets the running ones finish until the deadline, and hands back the rest. */
  async stop(deadline: Promise<unknown>): Promise<void> {
    this.stopping = true;
    this.announcer.leave();
    const withdrawn = Promise.all(this.pullers.map((puller) => puller.close()));
    await Promise.race([this.serving, deadline]);
    for (const task of this.held) task.handBack();
    await this.pool.close();
    await briefly(Promise.all([withdrawn, this.serving]));
  }

  private async serve(puller: TaskPuller): Promise<void> {
    for (let delivery = await puller.next(); delivery; delivery = await puller.next()) {
      const start = performance.now();
      const end = await this.take(delivery);
      this.emit("taskEnd", { ...end, seconds: (performance.now() - start) / 1000 });
    }
  }

  private async take(delivery: Delivery): Promise<Omit<TaskEnd, "seconds">> {
    let queued: QueuedTask;
    try {
      queued = decode(delivery.data, queuedTaskSchema);
    } catch (error) {
      delivery.ack();
      return { outcome: "refused", reason: (error as Error).message };
    }
    const held = new HeldTask(this.broker, delivery, queued);
    let kind: string | undefined;
    this.held.add(held);
    try {
      if (this.stopping) held.handBack();
      else await held.claim();
      held.signal.throwIfAborted();
      const { transit } = this.broker;
      const task = decodeTask(await transit.unwrap(queued.payload));
      kind = task.kind;
      const packed = await this.networks.get(task.problem.dataset);
      const output = await this.pool.runUntilFree(task, packed, held.signal);
      held.signal.throwIfAborted();
      held.end({ type: "done", payload: await transit.wrap(encode(output)) });
      return { outcome: "done", kind };
    } catch (error) {
      if (held.signal.aborted) return { outcome: held.handedBack ? "returned" : "dropped", kind };
      const reason = (error as Error).message;
      const unreadable = error instanceof UnreadableBlob;
      held.end({ type: unreadable ? "unreadable" : "failed", reason: reason.slice(0, MOST_REASON_LENGTH) });
      return { outcome: unreadable || kind === undefined ? "refused" : "failed", kind, reason };
    } finally {
      held.end();
      this.held.delete(held);
    }
  }
}
