// Where each of a session's unfinished tasks is: held back here, queued at the broker, or running on a
// worker. Any message may be lost, late or repeated, so the ledger has the last word on all of them.
import type { QueueState } from "@gnna/protocol/task-queue.ts";
import { HEARTBEAT_MS } from "@gnna/protocol/timing.ts";
import { Backlog, type ProblemTag } from "./backlog.ts";
import type { Allowance } from "./fair-share.ts";

export interface Entry<Job> {
  readonly id: number;
  readonly job: Job;
  readonly problem: ProblemTag;
  /** Only the queue's copy with this number may start. */
  attempt: number;
  /** Its place in the queue, once the broker has confirmed it. */
  place?: number;
  /** Whether it is still being sent, which takes its time on a slow line. */
  isOnItsWay?: boolean;
  /** Whether it went straight to a thread that has not spoken of it since. */
  isJustHanded?: boolean;
  /** When it was last known to be waiting in the queue, or running. */
  seenAt: number;
  /** How often its worker fell silent. */
  silences: number;
  /** How often in a row it left the queue without reaching a worker. */
  misses: number;
}

/** A thread that got its task says so within a heartbeat. One that had stopped waiting never does. */
const HANDOVER_MS = 3 * HEARTBEAT_MS;

export class TaskLedger<Job> {
  private readonly entries = new Map<number, Entry<Job>>();
  /** Tasks that were sent before go ahead of those that never were. */
  private readonly returned = new Set<Entry<Job>>();
  private readonly paused = new Set<Entry<Job>>();
  private readonly fresh = new Backlog<Entry<Job>>();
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

  add(job: Job, problem: ProblemTag): Entry<Job> {
    const entry = { id: this.nextId++, job, problem, attempt: 0, seenAt: 0, silences: 0, misses: 0 };
    this.entries.set(entry.id, entry);
    this.fresh.add(entry);
    return entry;
  }

  /** False if the task had already ended. */
  remove(entry: Entry<Job>): boolean {
    if (!this.entries.delete(entry.id)) return false;
    this.fresh.finish(entry);
    this.move(entry, undefined);
    return true;
  }

  /** The next held task that the allowance lets out, which now counts as queued. */
  takeNext({ slots, sent }: Allowance, now: number): Entry<Job> | undefined {
    if (this.sent >= sent) return undefined;
    // Later problems go out to keep the workers busy, or to show the demand when there are none.
    const needsMore = slots === 0 || this.sent < 2 * slots;
    const [returned] = this.returned;
    const entry = returned ?? this.fresh.take(needsMore ? "any problem" : "leading problems");
    if (entry === undefined) return undefined;
    this.move(entry, this.queued);
    entry.seenAt = now;
    return entry;
  }

  /** Holds the task for sending again, and makes any copy in the queue stale. */
  takeBack(entry: Entry<Job>): void {
    this.pause(entry);
    this.resume(entry);
  }

  /** Like `takeBack`, but the task is not sent again before `resume`. */
  pause(entry: Entry<Job>): void {
    if (!this.entries.has(entry.id)) return;
    entry.attempt++;
    entry.place = undefined;
    this.move(entry, this.paused);
  }

  resume(entry: Entry<Job>): void {
    if (this.paused.has(entry)) this.move(entry, this.returned);
  }

  isRunning(entry: Entry<Job>): boolean {
    return this.running.has(entry);
  }

  /** The task goes straight to a thread, with no copy in the queue. */
  hand(entry: Entry<Job>, now: number): void {
    this.move(entry, this.running);
    entry.seenAt = now;
    entry.isJustHanded = true;
  }

  /** Whether a worker that has pulled this copy of the task should run it. */
  claim(entry: Entry<Job>, attempt: number, allowance: Allowance, now: number): boolean {
    entry.misses = 0;
    if (attempt !== entry.attempt) return false;
    if (this.running.has(entry)) {
      // The broker delivers a task again when its worker is silent, but also after its own restart.
      if (now - entry.seenAt < 1.5 * HEARTBEAT_MS) return false;
      entry.silences++;
    } else if (this.running.size >= allowance.running || this.sent > allowance.sent) {
      this.takeBack(entry);
      return false;
    }
    return this.confirm(entry, allowance, now);
  }

  /** Whether a worker that is running the task should go on. It may have started without waiting for an answer. */
  confirm(entry: Entry<Job>, allowance: Allowance, now: number): boolean {
    if (!this.running.has(entry) && this.running.size >= allowance.running) return false;
    this.move(entry, this.running);
    entry.seenAt = now;
    return true;
  }

  /**
   * Takes back and returns the tasks that are neither waiting nor running, and that the broker has not
   * delivered again.
   */
  recoverLost(queue: QueueState, now: number): Entry<Job>[] {
    const lost: Entry<Job>[] = [];
    for (const entry of [...this.queued, ...this.running]) {
      const isRunning = this.running.has(entry);
      if (!isRunning && entry.place !== undefined && queue.isWaiting(entry.place)) entry.seenAt = now;
      const patienceMs = entry.isJustHanded ? HANDOVER_MS : queue.leaseMs + 2 * HEARTBEAT_MS;
      if (entry.isOnItsWay || now - entry.seenAt < patienceMs) continue;
      if (!entry.isJustHanded) entry[isRunning ? "silences" : "misses"]++;
      this.takeBack(entry);
      lost.push(entry);
    }
    return lost;
  }

  private move(entry: Entry<Job>, to: Set<Entry<Job>> | undefined): void {
    for (const from of [this.paused, this.returned, this.queued, this.running]) from.delete(entry);
    to?.add(entry);
    entry.isJustHanded = false;
  }
}
