// A cluster's status, as `status --json` prints it and the dashboard shows it.
import { hasEnded } from "@gnna/coordinator/leases.ts";
import type { StudyRecord } from "@gnna/coordinator/study-record.ts";
import { OBSTACLES } from "@gnna/protocol/obstacles.ts";
import type { Member } from "@gnna/protocol/presence.ts";
import type { QueueState } from "@gnna/protocol/task-queue.ts";

export type Status = ReturnType<typeof statusOf>;
export type StudyStatus = Status["studies"][number];

export function statusOf(
  records: readonly StudyRecord[],
  members: readonly Member[],
  queue: Pick<QueueState, "waiting" | "taken">,
) {
  const withRole = (role: Member["role"]) => members.filter((member) => member.role === role);
  return {
    studies: records.map((record) => {
      const { id, title, state, submittedAt, owner, error, progress } = record;
      const { done, failed, total, fraction, best, failures = [], reused = 0 } = progress;
      const coordinator = state === "running" ? owner : undefined;
      return {
        id,
        title,
        state,
        submittedAt,
        coordinator,
        error,
        paused: hasEnded(record) ? undefined : pauseOf(members),
        cells: { done, failed, total },
        reused,
        failures,
        fraction,
        best,
      };
    }),
    workers: withRole("worker").map(({ id, version, capacity, load, done, failing }) => {
      return { id, version, threads: capacity, busy: load, done, failing };
    }),
    coordinators: withRole("coordinator").map(({ id, version, load, shards }) => ({
      id,
      version,
      studies: load,
      shards,
    })),
    queue: { waiting: queue.waiting, running: queue.taken },
  };
}

/** A full broker takes no record of a pause, so the word comes from the processes that it holds up. */
export function pauseOf(members: readonly Member[]): string | undefined {
  const obstacles = Object.entries(OBSTACLES);
  return obstacles.find(([name]) => members.some(({ obstacle }) => obstacle === name))?.[1].met;
}

export function bestInOrder({ best }: StudyStatus): StudyStatus["best"] {
  return best.toSorted((a, b) => a.experiment.localeCompare(b.experiment) || a.budget - b.budget);
}
