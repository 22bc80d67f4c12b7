import type { Message } from "../message.ts";
import type { Graph } from "./graph.ts";

/** All that a computation sees of a network: no ids and no text. */
export interface Dataset {
  readonly graph: Graph;
  /** Numeric node columns by lower-case name, in node order. NaN marks a missing value. */
  readonly columns: ReadonlyMap<string, Float64Array>;
  /** Numeric edge columns, in edge order. Absent when there are none. */
  readonly edgeColumns?: ReadonlyMap<string, Float64Array>;
  /** The contacts behind the edges. Absent unless their times were read. */
  readonly recording?: Recording;
}

/** One entry for each contact, sorted by time, then by edge, then by weight. */
export interface Recording {
  readonly edges: Int32Array;
  /** In seconds. */
  readonly times: Float64Array;
  /** Present when a column gave the weights. Those of an edge add up to its weight. */
  readonly weights?: Float64Array;
}

/** The edge column that holds what it costs to cut each edge. */
export const COST = "cost";

export const WEIGHT = "weight";

export function edgeWeightsOf({ edgeColumns }: Dataset): Float64Array | undefined {
  return edgeColumns?.get(WEIGHT);
}

/** How a network's file was read. */
export interface Reading {
  /** A value of --format. */
  readonly format: string;
  /** What the text was packed in, from the outside in: gzip, zip or xlsx. */
  readonly wrappings: readonly string[];
  readonly encoding: string;
  /** The SHA-256 of the file as it is stored. */
  readonly sha256: string;
  /** For tables: the separator, the header's line and the endpoint columns, numbered from 1. */
  readonly separator?: string;
  readonly headerLine?: number;
  readonly columns?: readonly { readonly number: number; readonly name?: string }[];
  /** Where the weights came from. The column is null when they count rows. */
  readonly weight?: { readonly column: string | null };
  /** Where the times came from. The unit is a value of timeUnit, or "dates". */
  readonly time?: { readonly column: string; readonly unit: string };
  readonly nodeTable?: { readonly sha256: string; readonly idColumn: string; readonly rows: number };
}

export interface Network extends Dataset {
  /** The user's own id of each node. */
  readonly ids: readonly string[];
  /** Node columns that hold something other than numbers. */
  readonly textColumns: ReadonlyMap<string, readonly string[]>;
  /** One sentence for each thing that was merged, dropped or ignored while reading. */
  readonly notices: readonly Message[];
  /** Absent when the network did not come from a file. */
  readonly reading?: Reading;
}
