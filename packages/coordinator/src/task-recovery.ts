// Finds the tasks that were lost between a session and its workers, and has them sent again.
import type { TaskQueue } from "@gnna/protocol/task-queue.ts";
import { HEARTBEAT_MS } from "@gnna/protocol/timing.ts";
import type { Job } from "./job.ts";
import type { TaskLedger } from "./task-ledger.ts";
import type { TaskSender } from "./task-sender.ts";

/** One loss is a crash. When the same task is lost again, the queue itself is at fault. */
const MOST_MISSES = 2;

export class TaskRecovery {
  private readonly heartbeat = setInterval(() => this.recover(), HEARTBEAT_MS);
  private isRecovering = false;

  constructor(
    private readonly queue: TaskQueue,
    private readonly ledger: TaskLedger<Job>,
    private readonly sender: TaskSender,
  ) {}

  stop(): void {
    clearInterval(this.heartbeat);
  }

  private async recover(): Promise<void> {
    if (this.isRecovering || this.ledger.size === 0) return;
    this.isRecovering = true;
    // Without the queue's state nothing can be judged lost. The next heartbeat asks again.
    const state = await this.queue.state().catch(() => undefined);
    const lost = state ? this.ledger.recoverLost(state, performance.now()) : [];
    if (lost.some(({ misses }) => misses >= MOST_MISSES)) await this.queue.replaceConsumer();
    this.isRecovering = false;
    this.sender.sendHeld();
  }
}
