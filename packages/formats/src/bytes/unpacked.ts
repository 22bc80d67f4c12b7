import type { Message } from "@gnna/core/message.ts";
export interface Unpacked {
  readonly bytes: Uint8Array;
  /** From the outside in, such as ["zip", "gzip"]. "xlsx" means that the bytes are a sheet's cells as CSV. */
  readonly wrappings: readonly string[];
  readonly notices: readonly Message[];
  /** The files beside it in a zip archive. */
  readonly otherFiles?: readonly string[];
}

/** "edges" for "data/edges.csv". */
export const stemOfFile = (path: string): string => path.replace(/^.*\/|\.[^/]*$/g, "");
