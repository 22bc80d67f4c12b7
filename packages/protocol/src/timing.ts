/** How often every process says that it is alive, and renews what it holds. */
export const HEARTBEAT_MS = 1000;

/** A worker that is silent for this long loses its tasks, and a coordinator its studies. */
export const DEFAULT_LEASE_SECONDS = 15;
export const LEAST_LEASE_SECONDS = 2;
