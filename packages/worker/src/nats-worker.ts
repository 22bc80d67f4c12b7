import { EventEmitter } from "node:events";
import { UnreadableBlob } from "@gnna/protocol/blobs.ts";
import { type Broker, briefly } from "@gnna/protocol/broker.ts";
import { decode, encode } from "@gnna/protocol/codec.ts";
import {
  blameSchema,
  blobsOfTask,
  decodeTask,
  newId,
  type QueuedTask,
  queuedTaskSchema,
} from "@gnna/protocol/messages.ts";
import { type Announcer, announce } from "@gnna/protocol/presence.ts";
import type { Delivery, TaskPuller } from "@gnna/protocol/task-puller.ts";
import { HEARTBEAT_MS } from "@gnna/protocol/timing.ts";
import { CircuitBreaker } from "./circuit-breaker.ts";
import { HeldTask } from "./held-task.ts";
import { NetworkCache } from "./network-cache.ts";
import { ThreadPool } from "./thread-pool.ts";

export const TASK_OUTCOMES = ["done", "dropped", "returned", "failed", "refused"] as const;

interface TaskEnd {
  /** "dropped" is a stale task, and "refused" a malformed message or a missing or corrupt blob. */
  readonly outcome: (typeof TASK_OUTCOMES)[number];
  /** Known once the task has been read. */
  readonly kind?: string;
  readonly reason?: string;
  readonly seconds: number;
}

const MOST_REASON_LENGTH = 2000;

/** Runs the tasks of a namespace's queue, with one pull open for each free thread. It keeps no state. */
export class NatsWorker extends EventEmitter<{ taskEnd: [TaskEnd] }> {
  readonly id = newId();
  readonly threads: number;
  readonly networks: NetworkCache;
  readonly breaker = new CircuitBreaker();
  private readonly pool: ThreadPool;
  private readonly held = new Set<HeldTask>();
  private readonly pullers: TaskPuller[];
  private readonly serving: Promise<unknown>;
  private readonly announcer: Announcer;
  private readonly stopListening: () => void;
  private done = 0;
  private stopping = false;

  constructor(
    private readonly broker: Broker,
    wantedThreads: number,
  ) {
    super();
    this.networks = new NetworkCache(broker.transit);
    this.pool = new ThreadPool(wantedThreads);
    // Under a limit on address space, the pool may have fewer threads than were asked for.
    this.threads = this.pool.size;
    this.pullers = Array.from({ length: this.threads }, () => broker.queue.puller());
    this.serving = Promise.all(this.pullers.map((puller) => this.serve(puller)));
    this.announcer = announce(broker, () => {
      const { failing } = this.breaker;
      const capacity = failing === undefined ? this.threads : 0;
      return { role: "worker", id: this.id, capacity, load: this.busy, done: this.done, failing };
    });
    this.breaker.on("down", this.announcer.now).on("up", this.announcer.now);
    this.stopListening = broker.bus.listen(`${broker.names.workers}.${this.id}`, blameSchema, ({ reason }) =>
      this.breaker.blame(reason.slice(0, MOST_REASON_LENGTH)),
    );
  }

  get busy(): number {
    return this.held.size;
  }

  /** Takes no more tasks, lets the running ones finish until the deadline, and hands back the rest. */
  async stop(deadline: Promise<unknown>): Promise<void> {
    this.stopping = true;
    this.announcer.leave();
    this.stopListening();
    this.breaker.wake();
    for (const task of this.held) task.leaveAfterwards();
    const withdrawn = Promise.all(this.pullers.map((puller) => puller.close()));
    await Promise.race([this.serving, deadline]);
    for (const task of this.held) task.handBack();
    await this.pool.close();
    await briefly(Promise.all([withdrawn, this.serving]));
  }

  private async serve(puller: TaskPuller): Promise<void> {
    for (let delivery = await puller.next(); delivery; delivery = await puller.next()) {
      await this.follow(delivery);
      await this.breaker.resumed;
    }
  }

  /**
   * Runs a task from the queue, and then those that its session hands straight to this thread. The first
   * stays unacknowledged all the while, so that an autoscaler counts the thread as busy.
   */
  private async follow(delivery: Delivery): Promise<void> {
    const renewing = setInterval(() => delivery.working(), HEARTBEAT_MS);
    let queued = this.read(delivery);
    for (let isHanded = false; queued; isHanded = true) {
      const start = performance.now();
      const held = new HeldTask(this.broker, this.id, queued, isHanded);
      this.held.add(held);
      const end = await this.take(held, queued, isHanded);
      this.held.delete(held);
      this.emit("taskEnd", { ...end, seconds: (performance.now() - start) / 1000 });
      queued = await held.next;
    }
    clearInterval(renewing);
    delivery.ack();
  }

  private read({ data }: Delivery): QueuedTask | undefined {
    try {
      return decode(data, queuedTaskSchema);
    } catch (error) {
      this.emit("taskEnd", { outcome: "refused", reason: (error as Error).message, seconds: 0 });
      return undefined;
    }
  }

  private async take(
    held: HeldTask,
    queued: QueuedTask,
    isHanded: boolean,
  ): Promise<Omit<TaskEnd, "seconds">> {
    const { breaker, broker } = this;
    let kind: string | undefined;
    try {
      if (this.stopping || breaker.failing !== undefined) held.handBack();
      else if (!isHanded) await held.claim();
      held.signal.throwIfAborted();
      const blobs = blobsOfTask(broker.transit, queued.session, queued.task);
      const task = decodeTask(await blobs.unwrap(queued.payload));
      kind = task.kind;
      const packed = await this.networks.get(task.problem.dataset);
      const output = encode(await this.pool.runUntilFree(task, packed, held.signal));
      held.end({ type: "done", payload: await broker.link.whenRoom(() => blobs.wrap(output), held.signal) });
      breaker.succeeded();
      this.done++;
      return { outcome: "done", kind };
    } catch (error) {
      if (held.signal.aborted) {
        held.end({ type: "dropped" });
        return { outcome: held.handedBack ? "returned" : "dropped", kind };
      }
      const reason = (error as Error).message.slice(0, MOST_REASON_LENGTH);
      if (error instanceof UnreadableBlob) {
        held.end({ type: "unreadable", reason });
        return { outcome: "refused", kind, reason };
      }
      held.end({ type: "failed", reason, wasWell: breaker.lastSucceeded });
      breaker.failed();
      return { outcome: kind === undefined ? "refused" : "failed", kind, reason };
    }
  }
}
