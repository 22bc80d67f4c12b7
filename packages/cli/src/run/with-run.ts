import { MemoryStore, type Runtime } from "@gnna/api/surroundings.ts";
import type { Message } from "@gnna/core/message.ts";
import type { Executor } from "@gnna/core/run/executor.ts";
import { exitBetweenWrites, STOP_SIGNALS } from "../files/output-files.ts";
import type { RunFlags } from "../flags/run-flags.ts";
import { takeThreads } from "./early-threads.ts";
import { FolderStore } from "./folder-store.ts";

/** What the command and the library say about a run. */
export interface RunSettings<Progress> extends RunFlags {
  /** Whether Ctrl-C stops the work. A library leaves signals to its caller. */
  readonly isCommand?: boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onNotice?: (notice: Message) => void;
}

type Running<Progress> = Omit<Runtime, "onProgress"> & { onProgress(progress: Progress): void };

/**
 * Runs work on threads or on the cluster, which are let go before the promise settles. With a checkpoint folder,
 * a later run goes on from what this one finished.
 */
export async function withRun<T, Progress>(
  settings: RunSettings<Progress>,
  checkpointFolder: string | undefined,
  work: (runtime: Running<Progress>) => Promise<T>,
): Promise<T> {
  settings.signal?.throwIfAborted();
  const executor = await openExecutor(settings);
  const controller = new AbortController();
  const signal = AbortSignal.any([controller.signal, ...(settings.signal ? [settings.signal] : [])]);
  // A study would otherwise take a full disk, or a listener that throws, for cells that failed.
  const abort = (error: unknown): void => controller.abort(error);
  const store = checkpointFolder === undefined ? new MemoryStore() : new FolderStore(checkpointFolder, abort);
  const onProgress = (progress: Progress): void => {
    try {
      settings.onProgress?.(progress);
    } catch (error) {
      abort(error);
      throw error;
    }
  };
  const advice = checkpointFolder === undefined ? "" : " Run the same command to go on from here.";
  const stop = (): void => {
    // A second Ctrl-C does not wait.
    if (signal.aborted) process.exit(1);
    abort(new Error(`Stopped.${advice}`));
  };
  if (settings.isCommand) for (const name of STOP_SIGNALS) process.on(name, stop);
  void executor.lost?.then(abort);
  try {
    return await work({ executor, store, signal, onProgress });
  } finally {
    if (settings.isCommand) exitBetweenWrites();
    for (const name of STOP_SIGNALS) process.off(name, stop);
    controller.abort();
    await executor.close();
  }
}

async function openExecutor(settings: RunFlags & Pick<RunSettings<never>, "onNotice">): Promise<Executor> {
  if (settings.nats === undefined) return takeThreads(settings);
  const { openNatsExecutor } = await import("../cluster/open-executor.ts");
  return openNatsExecutor(settings, (notice) => settings.onNotice?.(notice));
}
