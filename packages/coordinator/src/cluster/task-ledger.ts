// Where each of a session's unfinished tasks is: held back here, queued at the broker, or running on a
// worker. Any message may be lost, late or repeated, so the ledger has the last word on all of them.
import type { QueueState } from "@gnna/protocol/task-queue.ts";
import { HEARTBEAT_MS } from "@gnna/protocol/timing.ts";
import type { Allowance } from "./fair-share.ts";

export interface Entry<Job> {
  readonly id: number;
  readonly job: Job;
  /** Only the queue's copy with this number may start. */
  attempt: number;
  /** Its place in the queue, once the broker has confirmed it. */
  place?: number;
  /** When it was last known to be waiting in the queue, or running. */
  seenAt: number;
  /** How often its worker fell silent. */
  silences: number;
}

export class TaskLedger<Job> {
  private readonly entries = new Map<number, Entry<Job>>();
  /** Tasks that were sent before go ahead of those that never were. */
  private readonly returned = new Set<Entry<Job>>();
  private readonly fresh = new Set<Entry<Job>>();
  private readonly queued = new Set<Entry<Job>>();
  private readonly running = new Set<Entry<Job>>();
  private nextId = 0;

  get size(): number {
    return this.entries.size;
  }

  get sent(): number {
    return this.queued.size + this.running.size;
  }

  all(): Entry<Job>[] {
    return [...this.entries.values()];
  }

  find(id: number): Entry<Job> | undefined {
    return this.entries.get(id);
  }

  add(job: Job): Entry<Job> {
    const entry = { id: this.nextId++, job, attempt: 0, seenAt: 0, silences: 0 };
    this.entries.set(entry.id, entry);
    this.fresh.add(entry);
    return entry;
  }

  /** False if the task had already ended. */
  remove(entry: Entry<Job>): boolean {
    this.move(entry, undefined);
    return this.entries.delete(entry.id);
  }

  /** The next held task, which now counts as queued. */
  takeNext(now: number): Entry<Job> | undefined {
    const [entry] = this.returned.size > 0 ? this.returned : this.fresh;
    if (entry === undefined) return undefined;
    this.move(entry, this.queued);
    entry.seenAt = now;
    return entry;
  }

  /** Holds the task for sending again, and makes any copy in the queue stale. */
  takeBack(entry: Entry<Job>): void {
    if (!this.entries.has(entry.id)) return;
    entry.attempt++;
    entry.place = undefined;
    this.move(entry, this.returned);
  }

  /** Whether a worker that has pulled this copy of the task should run it. */
  claim(entry: Entry<Job>, attempt: number, allowance: Allowance, now: number): boolean {
    if (attempt !== entry.attempt) return false;
    if (this.running.has(entry)) {
      // The broker delivers a task again when its worker is silent, but also after its own restart.
      if (now - entry.seenAt < 1.5 * HEARTBEAT_MS) return false;
      entry.silences++;
    } else if (this.running.size >= allowance.running || this.sent > allowance.sent) {
      this.takeBack(entry);
      return false;
    }
    this.noteRunning(entry, now);
    return true;
  }

  noteRunning(entry: Entry<Job>, now: number): void {
    this.move(entry, this.running);
    entry.seenAt = now;
  }

  /** Takes back the tasks that are neither waiting nor running, and that the broker has not delivered again. */
  recoverLost(queue: QueueState, now: number): void {
    for (const entry of [...this.queued, ...this.running]) {
      const isRunning = this.running.has(entry);
      if (!isRunning && entry.place !== undefined && queue.isWaiting(entry.place)) entry.seenAt = now;
      if (now - entry.seenAt < queue.leaseMs + 2 * HEARTBEAT_MS) continue;
      if (isRunning) entry.silences++;
      this.takeBack(entry);
    }
  }

  private move(entry: Entry<Job>, to: Set<Entry<Job>> | undefined): void {
    for (const from of [this.fresh, this.returned, this.queued, this.running]) from.delete(entry);
    to?.add(entry);
  }
}
