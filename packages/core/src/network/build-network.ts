import { countNotice, type Message } from "../wording.ts";
import { findEdge, type Graph } from "./graph.ts";
import { mergeRows, type Rows, type RowValues, sumsByEdge } from "./merge-rows.ts";
import type { Network } from "./network.ts";
import { canonicalOrder } from "./node-order.ts";
import { reordered } from "./reordered.ts";

/** A network as it was read: nodes in any order, edges possibly repeated. */
export interface NetworkDraft {
  readonly ids: readonly string[];
  /** Two positions in `ids` for each edge. */
  readonly ends: Int32Array;
  readonly columns?: ReadonlyMap<string, Float64Array>;
  readonly textColumns?: ReadonlyMap<string, readonly string[]>;
  /** One value for each edge of `ends`. Those of a repeated edge add up. */
  readonly edgeColumns?: ReadonlyMap<string, Float64Array>;
  /** The weights, times and costs that a file gave for each edge of `ends`. */
  readonly rows?: RowValues;
  readonly notices?: readonly Message[];
}

/** Up to this length, insertion sort beats a call to the built-in sort. */
const SHORT_ROW = 32;

/** Merges repeated edges, drops self-loops and puts the nodes in their canonical order. */
export function buildNetwork(draft: NetworkDraft): Network {
  const { ids, ends, columns, textColumns, notices = [] } = draft;
  const { offsets, neighbors, degrees, selfLoops } = distinctNeighbors(ids.length, ends);
  const order = canonicalOrder(ids, degrees);
  const graph = renumber(order, offsets, neighbors, degrees);
  // Rows that are counted, summed or timed are all used, however often a pair recurs.
  const usesEveryRow = draft.rows?.weights !== undefined || draft.rows?.times !== undefined;
  const repeats = usesEveryRow ? 0 : ends.length / 2 - selfLoops - graph.edgeCount;
  const numbers = (values: Float64Array) => reordered(values, order, new Float64Array(order.length));
  const texts = (values: readonly string[]) => reordered(values, order, new Array<string>(order.length));
  const { notices: rowNotices = [], ...edgeValues } = edgeValuesOf(draft, graph, order);
  return {
    graph,
    ids: texts(ids),
    columns: new Map([...(columns ?? [])].map(([name, values]) => [name, numbers(values)])),
    textColumns: new Map([...(textColumns ?? [])].map(([name, values]) => [name, texts(values)])),
    ...edgeValues,
    notices: [
      ...notices,
      ...countNotice("repeated-edges", "Repeated edges merged", repeats),
      ...rowNotices,
      ...countNotice("self-loops", "Self-loops dropped", selfLoops),
    ],
  };
}

function edgeValuesOf(
  { ends, edgeColumns, rows: values }: NetworkDraft,
  graph: Graph,
  order: Int32Array,
): Partial<Pick<Network, "edgeColumns" | "recording" | "notices">> {
  if (!edgeColumns?.size && !values) return {};
  const rank = new Int32Array(order.length);
  for (let node = 0; node < order.length; node++) rank[order[node]] = node;
  const edges = new Int32Array(ends.length / 2);
  for (let row = 0; row < edges.length; row++)
    edges[row] = findEdge(graph, rank[ends[2 * row]], rank[ends[2 * row + 1]]);
  const rows: Rows = { ends, edges, edgeCount: graph.edgeCount };
  const { columns, recording, notices } = mergeRows(rows, values ?? {});
  for (const [name, column] of edgeColumns ?? []) columns.set(name, sumsByEdge(rows, column));
  return { ...(columns.size > 0 && { edgeColumns: columns }), ...(recording && { recording }), notices };
}

function distinctNeighbors(nodeCount: number, ends: Int32Array) {
  const offsets = new Int32Array(nodeCount + 1);
  for (let end = 0; end < ends.length; end++) offsets[ends[end] + 1]++;
  for (let node = 0; node < nodeCount; node++) offsets[node + 1] += offsets[node];
  const neighbors = new Int32Array(ends.length);
  const next = offsets.slice();
  let selfLoops = 0;
  for (let end = 0; end < ends.length; end += 2) {
    const a = ends[end];
    const b = ends[end + 1];
    if (a === b) {
      selfLoops++;
      continue;
    }
    neighbors[next[a]++] = b;
    neighbors[next[b]++] = a;
  }
  const degrees = new Int32Array(nodeCount);
  const seenFrom = new Int32Array(nodeCount).fill(-1);
  for (let node = 0; node < nodeCount; node++) {
    for (let slot = offsets[node]; slot < next[node]; slot++) {
      const other = neighbors[slot];
      if (seenFrom[other] !== node) neighbors[offsets[node] + degrees[node]++] = other;
      seenFrom[other] = node;
    }
  }
  return { offsets, neighbors, degrees, selfLoops };
}

function renumber(order: Int32Array, starts: Int32Array, rows: Int32Array, degrees: Int32Array): Graph {
  const nodeCount = order.length;
  const rank = new Int32Array(nodeCount);
  const offsets = new Int32Array(nodeCount + 1);
  for (let node = 0; node < nodeCount; node++) {
    rank[order[node]] = node;
    offsets[node + 1] = offsets[node] + degrees[order[node]];
  }
  const neighbors = new Int32Array(offsets[nodeCount]);
  // A loop of its own lets the processor overlap these scattered reads.
  for (let slot = 0; slot < rows.length; slot++) rows[slot] = rank[rows[slot]];
  for (let old = 0; old < nodeCount; old++) {
    copySorted(rows, starts[old], degrees[old], neighbors, offsets[rank[old]]);
  }
  return { nodeCount, edgeCount: neighbors.length / 2, offsets, neighbors };
}

function copySorted(from: Int32Array, start: number, length: number, into: Int32Array, at: number): void {
  if (length > SHORT_ROW) {
    into.set(from.subarray(start, start + length).sort(), at);
    return;
  }
  for (let copied = 0; copied < length; copied++) {
    const value = from[start + copied];
    let slot = at + copied;
    for (; slot > at && into[slot - 1] > value; slot--) into[slot] = into[slot - 1];
    into[slot] = value;
  }
}
