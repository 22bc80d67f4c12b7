import { ENGINE_VERSION } from "@gnna/core/engine-version.ts";

/** Raise this whenever a message, or a task's input or output, changes its shape. */
const PROTOCOL_VERSION = 1;

/** Processes work together only when this is equal. Each version has a task queue of its own. */
export const CLUSTER_VERSION: string = `p${PROTOCOL_VERSION}e${ENGINE_VERSION}`;
