// Random contraction of a weighted graph within parts, as in the V-cycles of multilevel graph partitioning.
import type { Adjacency } from "../../../network/components.ts";
import type { Tally } from "./tally.ts";
import type { Xorshift } from "./xorshift.ts";

/** A graph whose nodes and links each stand for some of the network's. */
export interface Level extends Adjacency {
  readonly nodeWeights: Int32Array;
  /** One weight for each slot of `neighbors`. */
  readonly linkWeights: Float64Array;
}

/** Levels up to this size are cheap, and are contracted until no link is left inside a part. */
export const CHEAP_LEVEL_NODES = 5000;
const LEAST_SHRINKAGE = 0.01;

/**
 * Once each node is a whole part, every sweep still merges a few by chance. With many small parts that would go on
 * for hundreds of levels of nearly the same size.
 */
export function isLastLevel(fine: Level, coarse: Level): boolean {
  return coarse.nodeCount > Math.max(CHEAP_LEVEL_NODES, (1 - LEAST_SHRINKAGE) * fine.nodeCount);
}

export class Coarsener {
  /** For each node, the node that stands for its cluster. */
  private readonly leaderOf: Int32Array;
  /** For each leader, the weight of its cluster. */
  private readonly weights: Int32Array;
  /** Chains the members of a cluster from its leader on. */
  private readonly nextMember: Int32Array;
  /** Two sets of arrays take turns, since a level is only needed until the next one is built. */
  private readonly buffers: Level[];

  constructor(
    { nodeCount, neighbors }: Adjacency,
    private readonly tally: Tally,
    private readonly random: Xorshift,
  ) {
    this.leaderOf = new Int32Array(nodeCount);
    this.weights = new Int32Array(nodeCount);
    this.nextMember = new Int32Array(nodeCount);
    this.buffers = [0, 1].map(() => ({
      nodeCount,
      offsets: new Int32Array(nodeCount + 1),
      neighbors: new Int32Array(neighbors.length),
      nodeWeights: new Int32Array(nodeCount),
      linkWeights: new Float64Array(neighbors.length),
    }));
  }

  /**
   * The next level, and the coarse node of each node of this one. Rewrites `partOf` for the coarse nodes.
   * Returns undefined when no link is left inside a part.
   */
  coarsen(level: Level, partOf: Int32Array): { level: Level; coarseOf: Int32Array } | undefined {
    if (!this.cluster(level, partOf)) return undefined;
    const { leaderOf, nextMember, tally } = this;
    const coarse = this.buffers.reverse()[0];
    const coarseOf = new Int32Array(level.nodeCount);

    // Number the clusters: each is one coarse node.
    let nodeCount = 0;
    for (let node = 0; node < level.nodeCount; node++) {
      if (leaderOf[node] !== node) continue;
      for (let member = node; member >= 0; member = nextMember[member]) coarseOf[member] = nodeCount;
      partOf[nodeCount] = partOf[node];
      coarse.nodeWeights[nodeCount++] = this.weights[node];
    }

    // Add up the links from each cluster to each other one.
    const { offsets, neighbors, linkWeights } = level;
    for (let node = 0, filled = 0; node < level.nodeCount; node++) {
      if (leaderOf[node] !== node) continue;
      const own = coarseOf[node];
      for (let member = node; member >= 0; member = nextMember[member]) {
        for (let slot = offsets[member]; slot < offsets[member + 1]; slot++) {
          const other = coarseOf[neighbors[slot]];
          if (other !== own) tally.add(other, linkWeights[slot]);
        }
      }
      for (let at = 0; at < tally.length; at++, filled++) {
        coarse.neighbors[filled] = tally.keys[at];
        coarse.linkWeights[filled] = tally.sums[tally.keys[at]];
      }
      coarse.offsets[own + 1] = filled;
      tally.clear();
    }
    return { level: { ...coarse, nodeCount }, coarseOf };
  }

  /** Each node that is still alone joins a light, well-linked cluster of its own part. False if none did. */
  private cluster(level: Level, partOf: Int32Array): boolean {
    const { leaderOf, weights, nextMember, tally, random } = this;
    const { nodeCount, offsets, neighbors, linkWeights, nodeWeights } = level;
    for (let node = 0; node < nodeCount; node++) {
      leaderOf[node] = node;
      weights[node] = nodeWeights[node];
      nextMember[node] = -1;
    }

    let joined = false;
    // Low degrees come last in a graph, and go first here so that leaves gather round their hubs.
    for (let node = nodeCount - 1; node >= 0; node--) {
      if (nextMember[node] >= 0) continue;
      for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
        const other = neighbors[slot];
        if (partOf[other] === partOf[node]) tally.add(leaderOf[other], linkWeights[slot]);
      }

      // The rating is empirical. Its noise gives other clusters in every round.
      let leader = node;
      let best = 0;
      for (let at = 0; at < tally.length; at++) {
        const other = tally.keys[at];
        const rating = (tally.sums[other] * (2 + random.exponential())) / Math.sqrt(weights[other]);
        if (rating <= best) continue;
        best = rating;
        leader = other;
      }
      tally.clear();

      if (leader === node) continue;
      joined = true;
      leaderOf[node] = leader;
      weights[leader] += nodeWeights[node];
      nextMember[node] = nextMember[leader];
      nextMember[leader] = node;
    }
    return joined;
  }
}
