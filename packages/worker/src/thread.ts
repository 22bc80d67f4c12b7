// What each pool thread runs.

import { createProblem } from "@gnna/core/models/create-problem.ts";
import { unpackDataset } from "@gnna/core/network/packed-dataset.ts";
import type { Problem } from "@gnna/core/problem/problem.ts";
import { hashValue } from "@gnna/core/run/content-hash.ts";
import type { Task } from "@gnna/core/run/task.ts";
import { runTask } from "@gnna/core/study/task-catalogue.ts";
import { LRUCache } from "lru-cache";

export interface ThreadMessage {
  readonly task: Task;
  /** The task's dataset, in shared memory. */
  readonly packed: Uint8Array;
  /** Whether this process made or checked it, so that no thread needs to. */
  readonly isOwn?: boolean;
}

/** A loaded problem holds kernels of up to about 200 bytes for each node and edge. */
const MAX_CACHED_ITEMS = 3_000_000;
const MAX_CACHED_PROBLEMS = 24;

export const problems = new LRUCache<string, Problem>({
  max: MAX_CACHED_PROBLEMS,
  maxSize: MAX_CACHED_ITEMS,
  // A problem that is larger than the whole cache displaces all others, but is still kept.
  sizeCalculation: ({ graph }) => Math.min(MAX_CACHED_ITEMS, 1 + graph.nodeCount + graph.edgeCount),
});

export default function handle({ task, packed, isOwn }: ThreadMessage): unknown {
  const key = hashValue(task.problem);
  const problem = problems.get(key) ?? createProblem(unpackDataset(packed, isOwn), task.problem);
  problems.set(key, problem);
  return runTask(problem, task);
}

/** Answering shows that the thread has loaded its modules. */
export function ready(): void {}
