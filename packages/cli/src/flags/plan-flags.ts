import type { ReadOptions } from "@gnna/formats/read-options.ts";
import type { RunFlags } from "./run-flags.ts";

export interface OutputFlags {
  readonly out?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

/** The flags about the model and the search are checked by the schemas in api's problem/options.ts. */
export type PlanFlags = ReadOptions & RunFlags & OutputFlags;
