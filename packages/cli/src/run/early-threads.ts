// Threads take a quarter of a second to start, which can pass while the command loads and reads its files.
import { defaultThreads } from "@gnna/worker/default-threads.ts";
import { ThreadExecutor } from "@gnna/worker/thread-executor.ts";
import type { RunFlags } from "../flags/run-flags.ts";

let waiting: ThreadExecutor | undefined;

/** Starts the threads that the action's run will take, and ends them if it never gets that far. */
export async function withEarlyThreads(flags: RunFlags, action: () => Promise<void>): Promise<void> {
  if (flags.nats === undefined) waiting = takeThreads(flags);
  try {
    await action();
  } finally {
    await waiting?.close();
    waiting = undefined;
  }
}

export function takeThreads(flags: RunFlags): ThreadExecutor {
  const executor = waiting ?? new ThreadExecutor(flags.threads ?? defaultThreads());
  waiting = undefined;
  return executor;
}
