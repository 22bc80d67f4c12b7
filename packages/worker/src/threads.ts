import { pathToFileURL } from "node:url";
import type { ResourceLimits } from "node:worker_threads";
import { Piscina } from "piscina";
import { builtFile } from "./built-file.ts";
import type { ThreadMessage } from "./thread.ts";

/** Worker threads, in this process or in another. */
export interface Threads {
  readonly count: number;
  /** Resolves to the task's output. When `stop` aborts, the task's thread is replaced and this rejects. */
  run(message: ThreadMessage, stop: AbortSignal): Promise<unknown>;
  /** Ends the threads without waiting for their work. Unfinished tasks reject. */
  close(): Promise<void>;
}

/** Threads of this process. */
export class OwnThreads implements Threads {
  private readonly pool: Piscina<ThreadMessage, unknown>;
  private readonly started: Promise<unknown>;

  constructor(
    readonly count: number,
    entry: "thread" | "capped-thread",
    resourceLimits?: ResourceLimits,
  ) {
    const filename = pathToFileURL(builtFile(`${entry}.js`)).href;
    this.pool = new Piscina({ filename, minThreads: count, maxThreads: count, resourceLimits });
    this.pool.on("error", (error: Error) => {
      // That is only a result that was on its way when its thread was ended.
      if (!error.message.startsWith("Unexpected message from Worker")) throw error;
    });
    // A thread takes one task at a time, so each gets one of these.
    const greet = () => this.pool.run(undefined as never, { name: "ready" });
    this.started = Promise.allSettled(Array.from({ length: count }, greet));
  }

  run(message: ThreadMessage, stop: AbortSignal): Promise<unknown> {
    return this.pool.run(message, { signal: stop });
  }

  async close(): Promise<void> {
    // Node 20 aborts the whole process if a thread is ended while it still loads its modules.
    await this.started;
    await this.pool.destroy();
  }
}
