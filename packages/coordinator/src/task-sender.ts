// Sends a session's tasks, as far as its share of the threads and the broker's room allow: straight to a
// thread that has its problem loaded, or else through the queue.
import { hashBytes } from "@gnna/core/run/content-hash.ts";
import type { Payload } from "@gnna/protocol/blobs.ts";
import type { Respond } from "@gnna/protocol/bus.ts";
import { encode } from "@gnna/protocol/codec.ts";
import type { QueuedTask } from "@gnna/protocol/messages.ts";
import { BrokerFull } from "@gnna/protocol/refusals.ts";
import { WINDOW_BYTES } from "@gnna/protocol/send-window.ts";
import { CLUSTER_VERSION } from "@gnna/protocol/version.ts";
import { type Allowance, allowanceOf } from "./fair-share.ts";
import type { Job } from "./job.ts";
import type { Session } from "./session.ts";
import type { Entry, TaskLedger } from "./task-ledger.ts";
import { ThreadAffinity } from "./thread-affinity.ts";

/** Beyond what keeps the workers busy, a run takes no more of the broker's disk than this. */
const MOST_QUEUED_BYTES = 64 << 20;
/** For this long after the broker was full, a deep queue would take the room that results need. */
const LOW_SPACE_MS = 60_000;
const TICK_MS = 250;

export class TaskSender {
  allowance: Allowance = allowanceOf(0, []);
  /** The threads that no other session wants. */
  private leftOver = 0;
  private readonly affinity = new ThreadAffinity<Entry<Job>, Respond>({
    hand: (entry, respond) => this.hand(entry, respond),
    queue: (entry) => this.queue(entry),
    release: (respond) => respond("no"),
  });
  private readonly ticker = setInterval(() => this.tick(), TICK_MS);
  private readonly publishing = new Set<Promise<void>>();
  private publishingBytes = 0;
  /** Of the unfinished tasks that have been sent. */
  private sentBytes = 0;
  private refusedAt = Number.NEGATIVE_INFINITY;
  private isClosed = false;

  constructor(
    private readonly session: Session,
    private readonly ledger: TaskLedger<Job>,
  ) {}

  get hasThreadsToSpare(): boolean {
    return this.ledger.size <= this.leftOver;
  }

  setShare(allowance: Allowance, leftOver: number): void {
    this.allowance = allowance;
    this.leftOver = leftOver;
    this.sendHeld();
  }

  /** Sends as many of the ledger's held tasks as may go out now. */
  sendHeld(): void {
    while (this.maySend()) {
      const entry = this.ledger.takeNext(this.allowance, performance.now());
      if (entry === undefined) break;
      // Later attempts take the queue, where a worker must claim them and so can be turned down.
      const mayHand = this.hasThreadsToSpare && entry.attempt === 0;
      if (!mayHand || !this.affinity.offer(entry, entry.problem.key)) this.queue(entry);
    }
    this.affinity.keepAtMost(this.leftOver - this.ledger.size);
  }

  sendAgain(entry: Entry<Job>, delayMs: number): void {
    this.ledger.pause(entry);
    const resume = (): void => {
      this.ledger.resume(entry);
      this.sendHeld();
    };
    setTimeout(resume, delayMs).unref();
  }

  /** The thread that had this task is free. Without `respond`, it has gone back to the queue. */
  onThreadFree(task: number, respond: Respond | undefined): void {
    // The task's result must first lead to whatever follows from it.
    setImmediate(() => {
      if (this.isClosed) respond?.("no");
      else if (respond) this.affinity.arrive(task, respond, performance.now());
      else this.affinity.stopExpecting(task);
      this.sendHeld();
    });
  }

  /** Takes the task off the ledger. False if it had ended before. */
  end(entry: Entry<Job>): boolean {
    const { id, job, problem } = entry;
    const isComing = job.stays && this.ledger.isRunning(entry);
    if (!this.ledger.remove(entry)) return false;
    this.affinity.withdraw(entry, problem.key);
    if (isComing) this.affinity.expect(id, problem.key, performance.now());
    this.sentBytes -= job.bytes ?? 0;
    if (job.blob) this.session.discard(id, job.blob);
    // One signal may abort thousands of tasks, and none of those should be sent in between.
    queueMicrotask(() => this.sendHeld());
    return true;
  }

  fail(entry: Entry<Job>, reason: unknown): void {
    if (this.end(entry)) entry.job.reject(reason);
  }

  /** Fails the unfinished tasks. Resolves when none is on its way to the broker any more. */
  async close(reason: Error): Promise<void> {
    this.isClosed = true;
    clearInterval(this.ticker);
    for (const entry of this.ledger.all()) this.fail(entry, reason);
    this.affinity.keepAtMost(0);
    await Promise.all(this.publishing);
  }

  private tick(): void {
    this.affinity.expire(performance.now());
    this.sendHeld();
  }

  private maySend(): boolean {
    if (this.isClosed || !this.session.broker.link.connected) return false;
    const sinceRefusal = performance.now() - this.refusedAt;
    if (sinceRefusal < TICK_MS || this.publishingBytes >= WINDOW_BYTES) return false;
    const isLowOnSpace = this.sentBytes > MOST_QUEUED_BYTES || sinceRefusal < LOW_SPACE_MS;
    return !isLowOnSpace || this.ledger.sent <= 2 * this.allowance.slots;
  }

  private hand(entry: Entry<Job>, respond: Respond): void {
    const bytes = this.encode(entry.job);
    // On a slow line, the thread would give up before a large task arrived.
    if (bytes.length > WINDOW_BYTES || !this.session.broker.transit.fitsInMessage(bytes)) {
      respond("no");
      this.queue(entry, bytes);
      return;
    }
    entry.job.stays = true;
    this.ledger.hand(entry, performance.now());
    respond(this.messageOf(entry.id, entry.attempt, bytes));
  }

  private queue(entry: Entry<Job>, bytes = this.encode(entry.job)): void {
    this.publishingBytes += bytes.length;
    entry.isOnItsWay = true;
    const publishing = this.publish(entry, bytes).then(() => {
      this.publishing.delete(publishing);
      this.publishingBytes -= bytes.length;
      entry.isOnItsWay = false;
      entry.seenAt = performance.now();
      this.sendHeld();
    });
    this.publishing.add(publishing);
  }

  private async publish(entry: Entry<Job>, bytes: Uint8Array): Promise<void> {
    const { id, job, attempt } = entry;
    const { broker, run } = this.session;
    try {
      if (!broker.transit.fitsInMessage(bytes)) {
        job.blob = hashBytes(bytes);
        await this.session.blobsOf(id).put(bytes, job.blob);
        // A task that ended during its upload found no blob to delete.
        if (!this.ledger.find(id)) return this.session.discard(id, job.blob);
      }
      const place = await broker.queue.add(run, this.messageOf(id, attempt, job.blob ?? bytes));
      if (entry.attempt !== attempt) return;
      if (place === undefined) this.sendAgain(entry, TICK_MS);
      else entry.place = place;
    } catch (error) {
      if (!(error instanceof BrokerFull)) return this.fail(entry, error);
      this.refusedAt = performance.now();
      this.ledger.takeBack(entry);
    }
  }

  /** The first time, this also counts the task's bytes as sent. */
  private encode(job: Job): Uint8Array {
    const bytes = encode(job.task);
    if (job.bytes === undefined) this.sentBytes += bytes.length;
    job.bytes = bytes.length;
    return bytes;
  }

  private messageOf(task: number, attempt: number, payload: Payload): QueuedTask {
    return { version: CLUSTER_VERSION, session: this.session.id, task, attempt, payload };
  }
}
