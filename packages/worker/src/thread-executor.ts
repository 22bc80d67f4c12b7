import type { Executor } from "@gnna/core/run/executor.ts";
import type { Task } from "@gnna/core/run/task.ts";
import { ThreadPool } from "./thread-pool.ts";

/** The default Executor: this machine's threads, with no broker. */
export class ThreadExecutor implements Executor {
  private readonly pool: ThreadPool;
  private readonly datasets = new Map<string, Uint8Array>();

  constructor(threads: number) {
    this.pool = new ThreadPool(threads, true);
  }

  get slots(): number {
    return this.pool.size;
  }

  async share(hash: string, packed: Uint8Array): Promise<void> {
    if (!this.datasets.has(hash)) this.datasets.set(hash, packed);
  }

  async run(task: Task, signal: AbortSignal): Promise<unknown> {
    const packed = this.datasets.get(task.problem.dataset);
    if (!packed) throw new Error(`The network ${task.problem.dataset} was never shared.`);
    return this.pool.run(task, packed, signal);
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
