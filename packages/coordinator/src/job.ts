import type { Task } from "@gnna/core/run/task.ts";
import type { TaskFailures } from "./task-failures.ts";

/** A task that a session has been given, and what the session has learnt about it. */
export interface Job {
  readonly task: Task;
  readonly resolve: (output: unknown) => void;
  readonly reject: (reason: unknown) => void;
  /** The size of its message, from the first time that it is sent. */
  bytes?: number;
  /** The hash of its blob, if it is too large for a message. */
  blob?: string;
  /** Whether the thread that runs it will ask for another. */
  stays?: boolean;
  failures?: TaskFailures;
  /** How often a worker could not read its blobs. */
  unreadable: number;
}
