import type { Task } from "@gnna/core/run/task.ts";
import pLimit, { type LimitFunction } from "p-limit";
import { addressSpaceLimit } from "./address-space.ts";
import { ChildThreads } from "./child-threads.ts";
import { OwnThreads, type Threads } from "./threads.ts";

/** An aborted task may run on for this long, since ending its thread also ends that thread's cache. */
const ABORT_GRACE_MS = 3000;

/** Runs tasks on worker threads, first come first served. */
export class ThreadPool {
  private readonly threads: Threads;
  private readonly turns: LimitFunction;
  private closed = false;

  /** `hasOwnNetworks` if this process makes or checks every network that it passes in. */
  constructor(
    wanted: number,
    private readonly hasOwnNetworks = false,
  ) {
    const limit = addressSpaceLimit();
    this.threads = limit === undefined ? new OwnThreads(wanted, "thread") : new ChildThreads(wanted, limit);
    this.turns = pLimit(this.size);
  }

  /** How many tasks run at once. Under a limit on address space it may be fewer than wanted, and may change. */
  get size(): number {
    return this.threads.count;
  }

  /** Rejects as soon as the signal aborts. `packed` should lie in a SharedArrayBuffer, or it is copied. */
  run(task: Task, packed: Uint8Array, signal: AbortSignal): Promise<unknown> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const onAbort = (): void => reject(signal.reason);
      signal.addEventListener("abort", onAbort);
      this.runUntilFree(task, packed, signal)
        .then(resolve, reject)
        .finally(() => signal.removeEventListener("abort", onAbort));
    });
  }

  /** Like `run`, but settles only when the task's thread is free again, even after an abort. */
  runUntilFree(task: Task, packed: Uint8Array, signal: AbortSignal): Promise<unknown> {
    return this.turns(async () => {
      signal.throwIfAborted();
      if (this.closed) throw new Error("The thread pool is closed.");
      const stopThread = new AbortController();
      let grace: NodeJS.Timeout | undefined;
      const onAbort = (): void => {
        grace = setTimeout(() => stopThread.abort(), ABORT_GRACE_MS).unref();
      };
      signal.addEventListener("abort", onAbort);
      try {
        return await this.threads.run({ task, packed, isOwn: this.hasOwnNetworks }, stopThread.signal);
      } finally {
        if (this.turns.concurrency !== this.size) this.turns.concurrency = this.size;
        clearTimeout(grace);
        signal.removeEventListener("abort", onAbort);
      }
    });
  }

  /** Ends the threads without waiting for their work. Unfinished tasks reject. */
  async close(): Promise<void> {
    this.closed = true;
    await this.threads.close();
  }
}
