/**
 * A simple undirected graph in compressed sparse rows. Nodes are numbered by falling degree, then by id,
 * and each row ascends, so nothing depends on the order of a file's rows.
 */
export interface Graph {
  readonly nodeCount: number;
  readonly edgeCount: number;
  /** Node i's neighbours fill the slots from offsets[i] up to offsets[i + 1]. */
  readonly offsets: Int32Array;
  readonly neighbors: Int32Array;
}

/** Edges are numbered in the order of (source, target), with source < target. */
interface EdgeTable {
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  /** The edge that each slot of `neighbors` belongs to. */
  readonly edgeOfSlot: Int32Array;
}

export function degreeOf({ offsets }: Graph, node: number): number {
  return offsets[node + 1] - offsets[node];
}

/** How many nodes have a neighbour. They come first, since nodes are numbered by falling degree. */
export function linkedCount(graph: Graph): number {
  let linked = graph.nodeCount;
  while (linked > 0 && degreeOf(graph, linked - 1) === 0) linked--;
  return linked;
}

const edgeTables = new WeakMap<Graph, EdgeTable>();

/** Built on first use, since node plans never need it. */
export function edgeTable(graph: Graph): EdgeTable {
  const table = edgeTables.get(graph) ?? buildEdgeTable(graph);
  edgeTables.set(graph, table);
  return table;
}

function buildEdgeTable({ nodeCount, edgeCount, offsets, neighbors }: Graph): EdgeTable {
  const sources = new Int32Array(edgeCount);
  const targets = new Int32Array(edgeCount);
  const edgeOfSlot = new Int32Array(neighbors.length);
  const nextSlot = offsets.slice();
  for (let node = 0, edge = 0; node < nodeCount; node++) {
    for (let slot = nextSlot[node]; slot < offsets[node + 1]; slot++, edge++) {
      const other = neighbors[slot];
      sources[edge] = node;
      targets[edge] = other;
      edgeOfSlot[slot] = edge;
      edgeOfSlot[nextSlot[other]++] = edge;
    }
  }
  return { sources, targets, edgeOfSlot };
}

/** The number of the edge between two nodes, or -1 when they are not linked. */
export function findEdge(graph: Graph, a: number, b: number): number {
  const slot = findSlot(graph, a, b);
  return slot < 0 ? -1 : edgeTable(graph).edgeOfSlot[slot];
}

/** The slot of b in the row of a, or -1. */
export function findSlot({ offsets, neighbors }: Graph, a: number, b: number): number {
  let low = offsets[a];
  let high = offsets[a + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (neighbors[middle] === b) return middle;
    if (neighbors[middle] < b) low = middle + 1;
    else high = middle;
  }
  return -1;
}
