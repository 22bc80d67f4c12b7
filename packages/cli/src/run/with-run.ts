import type { Executor } from "@gnna/core/run/executor.ts";
import { RunContext } from "@gnna/core/run/run-context.ts";
import { MemoryStore } from "@gnna/core/run/store.ts";
import type { RunFlags } from "../flags/run-flags.ts";
import { takeThreads } from "./early-threads.ts";
import { FolderStore } from "./folder-store.ts";

const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

/**
 * Runs a command's work on threads or on the cluster, as the flags say, until it ends or Ctrl-C stops it.
 * With a checkpoint folder, a later run goes on from what this one finished.
 */
export async function withRun<T>(
  flags: RunFlags,
  checkpointFolder: string | undefined,
  work: (context: RunContext) => Promise<T>,
): Promise<T> {
  const executor = await openExecutor(flags);
  const controller = new AbortController();
  // A study would otherwise take a full disk for failed cells, and write those over its earlier result.
  const store =
    checkpointFolder === undefined
      ? new MemoryStore()
      : new FolderStore(checkpointFolder, (error) => controller.abort(error));
  const advice = checkpointFolder === undefined ? "" : " Run the same command to go on from here.";
  const stop = (): void => {
    // A second Ctrl-C does not wait.
    if (controller.signal.aborted) process.exit(1);
    controller.abort(new Error(`Stopped.${advice}`));
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  void executor.lost?.then((error) => controller.abort(error));
  try {
    return await work(new RunContext({ executor, store, signal: controller.signal }));
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    controller.abort();
    await executor.close();
  }
}

async function openExecutor(flags: RunFlags): Promise<Executor> {
  if (flags.nats === undefined) return takeThreads(flags);
  return (await import("../cluster/open-executor.ts")).openNatsExecutor(flags);
}
