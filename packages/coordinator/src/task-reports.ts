// Answers what workers report about a session's tasks, and acts on it.
import type { Payload } from "@gnna/protocol/blobs.ts";
import type { Respond } from "@gnna/protocol/bus.ts";
import { type Answer, decodeOutput, type Report } from "@gnna/protocol/messages.ts";
import type { Roster } from "@gnna/protocol/presence.ts";
import type { Job } from "./job.ts";
import type { Session } from "./session.ts";
import { TaskFailures } from "./task-failures.ts";
import type { Entry, TaskLedger } from "./task-ledger.ts";
import type { TaskSender } from "./task-sender.ts";
import type { Uploads } from "./uploads.ts";

const MOST_UNREADABLE = 5;
const MOST_SILENCES = 5;

export class TaskReports {
  constructor(
    private readonly session: Session,
    private readonly ledger: TaskLedger<Job>,
    private readonly sender: TaskSender,
    private readonly uploads: Uploads,
    private readonly roster: Roster,
  ) {}

  receive({ task, attempt, worker, news }: Report, respond?: Respond): void {
    const { ledger, sender } = this;
    const entry = ledger.find(task);
    if (news.type === "claim") {
      respond?.(entry ? this.claim(entry, attempt, worker) : "no");
    } else if (news.type === "alive") {
      respond?.(entry && ledger.confirm(entry, sender.allowance, performance.now()) ? "yes" : "no");
    } else if (news.type === "done") {
      // Every attempt gives the same bytes, so the first result counts, whichever it comes from.
      void this.accept(task, worker, news.payload).then(() => sender.onThreadFree(task, respond));
    } else if (news.type === "dropped") {
      sender.onThreadFree(task, respond);
    } else if (entry?.attempt === attempt) {
      if (news.type === "failed") this.retry(entry, worker, news.reason, news.wasWell);
      else if (news.type === "unreadable") void this.mend(entry, news.reason);
      else ledger.takeBack(entry);
      sender.sendHeld();
    }
  }

  private claim(entry: Entry<Job>, attempt: number, worker: string): Answer {
    const { ledger, sender } = this;
    const { job } = entry;
    if (attempt === entry.attempt && job.failures?.ruleOut(worker, this.roster.peers("worker"))) {
      sender.sendAgain(entry, job.failures.delayMs);
      return "no";
    }
    const isGranted = ledger.claim(entry, attempt, sender.allowance, performance.now());
    if (entry.silences >= MOST_SILENCES) {
      const reason = `The ${job.task.kind} task was lost with ${MOST_SILENCES} workers in a row. They may be short of memory.`;
      sender.fail(entry, new Error(reason));
      return "no";
    }
    if (!isGranted) return "no";
    job.stays = sender.hasThreadsToSpare;
    return job.stays ? "stay" : "yes";
  }

  private async accept(task: number, worker: string, payload: Payload): Promise<void> {
    const entry = this.ledger.find(task);
    try {
      if (entry === undefined) return;
      const output = decodeOutput(await this.session.blobsOf(task).unwrap(payload), entry.job.task.kind);
      if (!this.sender.end(entry)) return;
      entry.job.resolve(output);
      this.blameOthers(entry.job, worker);
    } catch (error) {
      if (entry) this.retry(entry, worker, (error as Error).message, true);
    } finally {
      if (typeof payload === "string") this.session.discard(task, payload);
    }
  }

  /** Tells the workers that failed on a task that this one could run it. */
  private blameOthers({ failures }: Job, worker: string): void {
    const { bus, names } = this.session.broker;
    for (const [other, reason] of failures?.reasons ?? []) {
      if (other !== worker) bus.tell(`${names.workers}.${other}`, { reason });
    }
  }

  private retry(entry: Entry<Job>, worker: string, reason: string, wasWell: boolean): void {
    entry.job.failures ??= new TaskFailures();
    const { failures } = entry.job;
    failures.add(worker, reason, wasWell);
    this.sender.sendAgain(entry, failures.delayMs);
    if (failures.areFinal(this.roster.peers("worker"))) this.sender.fail(entry, new Error(reason));
  }

  private async mend(entry: Entry<Job>, reason: string): Promise<void> {
    const { job } = entry;
    this.ledger.pause(entry);
    try {
      if (++job.unreadable >= MOST_UNREADABLE) throw new Error(reason);
      await this.uploads.mend(job.task.problem.dataset);
      // Sending the task uploads it again.
      if (job.blob) await this.session.blobsOf(entry.id).delete(job.blob);
      this.sender.sendAgain(entry, 0);
    } catch (error) {
      this.sender.fail(entry, error);
    }
  }
}
