import type { Graph } from "./graph.ts";

/** All that a computation sees of a network: no ids and no text. */
export interface Dataset {
  readonly graph: Graph;
  /** Numeric node columns by lower-case name, in node order. NaN marks a missing value. */
  readonly columns: ReadonlyMap<string, Float64Array>;
}

export interface Network extends Dataset {
  /** The user's own id of each node. */
  readonly ids: readonly string[];
  /** Node columns that hold something other than numbers. */
  readonly textColumns: ReadonlyMap<string, readonly string[]>;
  /** One sentence for each thing that was merged, dropped or ignored while reading. */
  readonly notices: readonly string[];
}
