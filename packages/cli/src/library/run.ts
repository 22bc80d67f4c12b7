import { parseOptions } from "@gnna/api/problem/options.ts";
import { InputError } from "@gnna/core/input-error.ts";
import type { ModelName, ModelParameters } from "@gnna/core/models/settings.ts";
import { edgeWeightsOf, type Network } from "@gnna/core/network/network.ts";
import { numberSchema, wholeNumbers } from "@gnna/core/problem/bounds.ts";
import { type Progress, RunContext } from "@gnna/core/run/run-context.ts";
import { MemoryStore } from "@gnna/core/run/store.ts";
import { networkFromGraphology } from "@gnna/formats/graphology.ts";
import type { ReadRequest } from "@gnna/formats/read-options.ts";
import { defaultThreads } from "@gnna/worker/default-threads.ts";
import { ThreadExecutor } from "@gnna/worker/thread-executor.ts";
import type { AbstractGraph } from "graphology-types";
import { z } from "zod";
import { MAX_THREADS } from "../flags/run-flags.ts";

/** A rate that is left out comes from each node's attribute of that name. */
export interface CommonOptions extends Readonly<ModelParameters> {
  readonly model: ModelName;
  /** For a graphology graph: the edge attribute that holds the weights, or "count" for parallel edges. */
  readonly edgeWeight?: string;
  /** What each item costs: a node attribute, for plans of edges an edge attribute, or "degree". */
  readonly cost?: string;
  /** The same seed gives the same result on any number of threads. Defaults to 1. */
  readonly seed?: number;
  /** Defaults to one for each CPU. */
  readonly threads?: number;
  /** If it throws, the call stops and rejects with that error. */
  readonly onProgress?: (progress: Progress) => void;
  /** Aborting ends the threads, and the call rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

const threadsSchema = z.object({
  threads: numberSchema(wholeNumbers(1, MAX_THREADS)).default(defaultThreads),
});

export function networkOf(
  input: AbstractGraph | Network,
  edgeWeight?: string,
  cost?: ReadRequest["cost"],
): Network {
  // Not instanceof: the caller may have another copy of graphology.
  if (typeof input === "object" && input !== null) {
    if ("forEachNode" in input) return networkFromGraphology(input, { edgeWeight, cost });
    if ("ids" in input && "graph" in input) {
      if (edgeWeight === undefined || edgeWeightsOf(input)) return input;
      throw new InputError("This network was loaded without weights. Give edgeWeight to loadNetwork.");
    }
  }
  throw new InputError("The network must be a graphology graph, or what loadNetwork resolves to.");
}

/** Runs the work on threads of its own, which have ended by the time the promise settles. */
export async function runOnThreads<T>(
  { threads, signal, onProgress }: Pick<CommonOptions, "threads" | "signal" | "onProgress">,
  work: (context: RunContext) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const executor = new ThreadExecutor(parseOptions(threadsSchema, { threads }).threads);
  const ended = new AbortController();
  const stop = AbortSignal.any(signal ? [signal, ended.signal] : [ended.signal]);
  try {
    return await work(new RunContext({ executor, store: new MemoryStore(), signal: stop, onProgress }));
  } finally {
    ended.abort();
    await executor.close();
  }
}
