// Turns what a file's rows say into what its edges have: weights, costs and a recording.

import { countNotice, type Hole, type Message, refusal } from "../wording.ts";
import { COST, type Recording, WEIGHT } from "./network.ts";
import { reordered } from "./reordered.ts";
import { sortedByKey, sortedByValue } from "./sort-rows.ts";

/** Each array has one value for each row of a draft. */
export interface RowValues {
  /** With "count", every row weighs 1. */
  readonly weights?: Float64Array | "count";
  /** In seconds. */
  readonly times?: Float64Array;
  /** Equal for rows of the same moment, in a file that has times, whether they are read or not. */
  readonly occasions?: Float64Array;
  readonly costs?: { readonly values: Float64Array; placeOf(row: number): Hole };
}

export interface Rows {
  readonly ends: Int32Array;
  /** The edge of each row, and -1 for a self-loop. */
  readonly edges: Int32Array;
  readonly edgeCount: number;
}

interface Merged {
  readonly columns: Map<string, Float64Array>;
  readonly recording?: Recording;
  readonly notices: Message[];
}

export function mergeRows(rows: Rows, { weights, times, occasions = times, costs }: RowValues): Merged {
  const columns = new Map<string, Float64Array>();
  if (costs) columns.set(COST, agreedCosts(rows, costs));
  if (!weights && !times) return { columns, notices: [] };

  const amounts = weights === "count" ? undefined : weights;
  const all = ascendingRows(rows, amounts);
  const isEcho = findEchoes(rows, all, amounts, occasions);
  const kept = isEcho ? without(all, isEcho) : all;
  if (weights) columns.set(WEIGHT, sumsByEdge(rows, amounts, kept));
  const what = amounts ? "Weights" : "Contacts";
  return {
    columns,
    recording: times && recordingOf(rows, kept, times, amounts),
    notices: countNotice(
      "both-directions",
      `${what} listed in both directions, counted once`,
      all.length - kept.length,
    ),
  };
}

/** Each edge's values are added from the smallest up, so that the order of a file cannot change the rounding. */
export function sumsByEdge(
  rows: Rows,
  values?: Float64Array,
  order: Int32Array = ascendingRows(rows, values),
): Float64Array {
  const sums = new Float64Array(rows.edgeCount);
  for (let at = 0; at < order.length; at++) sums[rows.edges[order[at]]] += values ? values[order[at]] : 1;
  return sums;
}

function ascendingRows({ edges }: Rows, values?: Float64Array): Int32Array {
  const rows = new Int32Array(edges.length);
  let count = 0;
  for (let row = 0; row < edges.length; row++) if (edges[row] >= 0) rows[count++] = row;
  return sortedByValue(rows.subarray(0, count), values);
}

function without(rows: Int32Array, isDropped: Uint8Array): Int32Array {
  const kept = new Int32Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) if (!isDropped[rows[at]]) kept[count++] = rows[at];
  return kept.subarray(0, count);
}

/**
 * Marks the rows from b to a that only echo those from a to b: the same weights, on the same occasion.
 * Rows without weights are all alike, and a log of meetings may name either person first. So there, echoes
 * count as such only if the whole file is written both ways.
 */
function findEchoes(
  { ends, edges, edgeCount }: Rows,
  byWeight: Int32Array,
  weights?: Float64Array,
  occasions?: Float64Array,
): Uint8Array | undefined {
  const isBack = (row: number): boolean => ends[2 * row] > ends[2 * row + 1];
  let backCount = 0;
  for (let at = 0; at < byWeight.length; at++) if (isBack(byWeight[at])) backCount++;
  if (backCount === 0 || (!weights && 2 * backCount !== byWeight.length)) return;

  const order = sortedByKey(sortedByValue(byWeight, occasions), edges, edgeCount);
  const isEcho = new Uint8Array(edges.length);
  for (let from = 0, to = 0; from < order.length; from = to) {
    const first = order[from];
    // Rows of one weight lie side by side, and each such run must have as many rows back as forth.
    let balance = 0;
    let isMirrored = true;
    for (; to < order.length; to++) {
      const row = order[to];
      if (edges[row] !== edges[first] || occasions?.[row] !== occasions?.[first]) break;
      if (balance !== 0 && weights?.[row] !== weights?.[order[to - 1]]) isMirrored = false;
      balance += isBack(row) ? 1 : -1;
    }
    if (isMirrored && balance === 0) {
      for (let at = from; at < to; at++) isEcho[order[at]] = Number(isBack(order[at]));
    } else if (!weights) return;
  }
  return isEcho;
}

function recordingOf(
  rows: Rows,
  byWeight: Int32Array,
  times: Float64Array,
  weights?: Float64Array,
): Recording {
  const order = sortedByValue(sortedByKey(byWeight, rows.edges, rows.edgeCount), times);
  return {
    edges: reordered(rows.edges, order, new Int32Array(order.length)),
    times: reordered(times, order, new Float64Array(order.length)),
    ...(weights && { weights: reordered(weights, order, new Float64Array(order.length)) }),
  };
}

function agreedCosts({ edges, edgeCount }: Rows, costs: NonNullable<RowValues["costs"]>): Float64Array {
  const { values, placeOf } = costs;
  const firstRows = new Int32Array(edgeCount).fill(-1);
  for (let row = 0; row < edges.length; row++) {
    if (edges[row] < 0) continue;
    if (firstRows[edges[row]] < 0) firstRows[edges[row]] = row;
    const first = firstRows[edges[row]];
    if (values[first] === values[row]) continue;
    throw refusal`[conflicting-costs] ${placeOf(first)} gives an edge the cost ${values[first]}. ${placeOf(row)}
      gives the same edge ${values[row]}. An edge has one cost.`;
  }
  return Float64Array.from(firstRows, (row) => values[row]);
}
