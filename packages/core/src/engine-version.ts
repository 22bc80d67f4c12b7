/**
 * Raise this whenever a task can return other bytes for the same input. Checkpoints and workers of
 * another engine version are then kept apart from this one's.
 */
export const ENGINE_VERSION = 1;
