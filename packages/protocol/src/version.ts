/**
 * Processes work together only when this is equal, and each version has a task queue of its own. Change it
 * whenever a message changes its shape, a model or a kind of task is added, or a task's version is raised.
 */
export const CLUSTER_VERSION: string = "p3";

/** A study that was submitted under one of these is taken over, with those of its checkpoints that still hold. */
const EARLIER_VERSIONS: readonly string[] = ["p1e1", "p2"];

/** Whether a coordinator of this version may run a study that was submitted under that one. */
export function canRun(version: string): boolean {
  return version === CLUSTER_VERSION || EARLIER_VERSIONS.includes(version);
}
