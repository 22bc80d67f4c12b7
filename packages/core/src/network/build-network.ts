import type { Graph } from "./graph.ts";
import type { Network } from "./network.ts";

/** A network as it was read: nodes in any order, edges possibly repeated. */
export interface NetworkDraft {
  readonly ids: readonly string[];
  /** Two positions in `ids` for each edge. */
  readonly ends: Int32Array;
  readonly columns?: ReadonlyMap<string, Float64Array>;
  readonly textColumns?: ReadonlyMap<string, readonly string[]>;
  readonly notices?: readonly string[];
}

/** Merges repeated edges, drops self-loops and puts the nodes in their canonical order. */
export function buildNetwork({ ids, ends, columns, textColumns, notices = [] }: NetworkDraft): Network {
  const { offsets, neighbors, degrees, selfLoops } = distinctNeighbors(ids.length, ends);
  const order = Array.from(ids.keys()).sort((a, b) => degrees[b] - degrees[a] || compareIds(ids[a], ids[b]));
  const graph = renumber(order, offsets, neighbors, degrees);
  const repeats = ends.length / 2 - selfLoops - graph.edgeCount;
  return {
    graph,
    ids: order.map((node) => ids[node]),
    columns: new Map(
      [...(columns ?? [])].map(([name, values]) => [name, Float64Array.from(order, (node) => values[node])]),
    ),
    textColumns: new Map(
      [...(textColumns ?? [])].map(([name, values]) => [name, order.map((node) => values[node])]),
    ),
    notices: [
      ...notices,
      ...(repeats > 0 ? [`Repeated edges merged: ${repeats}.`] : []),
      ...(selfLoops > 0 ? [`Self-loops dropped: ${selfLoops}.`] : []),
    ],
  };
}

/** Shorter ids first, which puts whole numbers in numeric order. */
function compareIds(a: string, b: string): number {
  return a.length - b.length || (a < b ? -1 : 1);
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

function renumber(order: number[], starts: Int32Array, rows: Int32Array, degrees: Int32Array): Graph {
  const nodeCount = order.length;
  const rank = new Int32Array(nodeCount);
  const offsets = new Int32Array(nodeCount + 1);
  for (let node = 0; node < nodeCount; node++) {
    rank[order[node]] = node;
    offsets[node + 1] = offsets[node] + degrees[order[node]];
  }
  const neighbors = new Int32Array(offsets[nodeCount]);
  const next = offsets.slice();
  // Writing each node into its neighbours' rows, in order, leaves every row ascending.
  for (let node = 0; node < nodeCount; node++) {
    const start = starts[order[node]];
    const end = start + degrees[order[node]];
    for (let slot = start; slot < end; slot++) neighbors[next[rank[rows[slot]]]++] = node;
  }
  return { nodeCount, edgeCount: neighbors.length / 2, offsets, neighbors };
}
