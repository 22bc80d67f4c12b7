// Puts a list of items back into the network, one at a time. A union-find structure then gives the components
// after every beginning of an order in one backward pass (Newman and Ziff 2000).
import { connectedComponents } from "../../network/components.ts";
import { edgeTable } from "../../network/graph.ts";
import { perProblem } from "../../problem/per-problem.ts";
import type { Problem } from "../../problem/problem.ts";
import { remainderOf } from "../../problem/remainder.ts";
import { pairsAmong } from "./connected-pairs.ts";

const ABSENT = -1;

export class Regrowth {
  /** The connected pairs, and the size of the largest component. */
  pairs = 0;
  largest = 0;
  /** What an item adds to a component by itself: 1 for a node, and 0 for an edge. */
  readonly ownSize: number;
  /** A component is named by one of its nodes, its root. This has the size of each. */
  readonly sizes: Int32Array;
  /** `findAround` lists its roots here. */
  readonly around: Int32Array;
  private readonly parents: Int32Array;
  private readonly seenAt: Int32Array;
  private readonly immune: Uint8Array;
  private searches = 0;
  private readonly offsets: Int32Array;
  private readonly touched: Int32Array;

  /** Starts from the network without these items. */
  constructor(problem: Problem, items: Int32Array) {
    const { graph, target } = problem;
    const { nodeCount } = graph;
    this.immune = problem.immune;
    this.ownSize = target === "nodes" ? 1 : 0;
    ({ offsets: this.offsets, neighbors: this.touched } = target === "nodes" ? graph : endsOfEdges(problem));
    this.sizes = new Int32Array(nodeCount);
    this.around = new Int32Array(nodeCount);
    this.seenAt = new Int32Array(nodeCount);
    this.parents = new Int32Array(nodeCount).fill(ABSENT);

    const remainder = remainderOf(problem, items);
    const { labels, sizes } = connectedComponents(remainder);
    const rootOf = new Int32Array(sizes.length).fill(ABSENT);
    for (let node = 0; node < nodeCount; node++) {
      if (remainder.susceptibility[node] === 0) continue;
      const label = labels[node];
      if (rootOf[label] === ABSENT) {
        rootOf[label] = node;
        this.sizes[node] = sizes[label];
        this.pairs += pairsAmong(sizes[label]);
        this.largest = Math.max(this.largest, sizes[label]);
      }
      this.parents[node] = rootOf[label];
    }
  }

  /** Lists the components that the item touches in `around`, and returns how many there are. */
  findAround(item: number): number {
    const { parents, seenAt, around, touched } = this;
    const search = ++this.searches;
    let count = 0;
    for (let slot = this.offsets[item], end = this.offsets[item + 1]; slot < end; slot++) {
      let root = parents[touched[slot]];
      if (root === ABSENT) continue;
      while (parents[root] !== root) root = parents[root] = parents[parents[root]];
      parents[touched[slot]] = root;
      if (seenAt[root] === search) continue;
      seenAt[root] = search;
      around[count++] = root;
    }
    return count;
  }

  /** The pairs that putting the item back would connect. */
  pairsAddedBy(item: number): number {
    let size = this.ownSize;
    let added = 0;
    for (let at = this.findAround(item) - 1; at >= 0; at--) {
      const other = this.sizes[this.around[at]];
      added += size * other;
      size += other;
    }
    return added;
  }

  /** Puts the item back, and returns the root of its component. `count` is from `findAround`, if that just ran. */
  restore(item: number, count = this.findAround(item)): number {
    const { parents, sizes, around } = this;
    // Only an order from elsewhere holds an immune node, or an edge between two.
    if (this.ownSize > 0 ? this.immune[item] : count === 0) return ABSENT;
    let root = count > 0 ? around[0] : item;
    for (let at = 1; at < count; at++) if (sizes[around[at]] > sizes[root]) root = around[at];
    let size = this.ownSize;
    for (let at = 0; at < count; at++) {
      this.pairs += size * sizes[around[at]];
      size += sizes[around[at]];
      parents[around[at]] = root;
    }
    if (this.ownSize > 0) parents[item] = root;
    sizes[root] = size;
    this.largest = Math.max(this.largest, size);
    return root;
  }
}

/** The two ends of each edge, laid out like the neighbours of a node. */
const endsOfEdges = perProblem(({ graph }) => {
  const { sources, targets } = edgeTable(graph);
  return {
    offsets: new Int32Array(graph.edgeCount + 1).map((_, edge) => 2 * edge),
    neighbors: new Int32Array(2 * graph.edgeCount).map((_, at) => (at % 2 ? targets : sources)[at >> 1]),
  };
});
