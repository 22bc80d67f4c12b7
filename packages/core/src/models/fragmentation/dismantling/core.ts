// Splits a network into its core and its fringe. A node is simplicial if its neighbours are all linked to each other,
// as in a household or at the end of a branch. No path needs it, whichever nodes a plan removes. The fringe is what
// goes when such nodes are peeled off, round after round.
import type { Graph } from "../../../network/graph.ts";

/** The network in a new order: the core, then each round of the fringe from the last to the first. */
interface CoreLayout {
  readonly placeOfNode: Int32Array;
  readonly coreCount: number;
  /** A row for each place, which lists the places of its neighbours in the core or in later rounds. */
  readonly offsets: Int32Array;
  readonly neighbors: Int32Array;
}

// These affect speed alone.
/** The test of a node takes the square of its degree. */
const MOST_NEIGHBORS = 32;
const MOST_ROUNDS = 4;
const CORE = MOST_ROUNDS;

/** Undefined if the core has more than `mostNodes`. */
export function coreLayout(graph: Graph, mostNodes: number): CoreLayout | undefined {
  const { nodeCount, offsets, neighbors } = graph;
  const rounds = new Uint8Array(nodeCount).fill(CORE);
  const kept = offsets.subarray(1).map((end, node) => end - offsets[node]);
  const isUntested = new Uint8Array(nodeCount).fill(1);
  let coreCount = nodeCount;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    coreCount -= markSimplicial(graph, { rounds, kept, isUntested }, round);
    unlink(graph, { rounds, kept, isUntested }, round);
  }
  if (coreCount > mostNodes) return undefined;

  const { placeOfNode, starts } = placesByRoundAndLength(rounds, kept);
  const rows = new Int32Array(starts[nodeCount]);
  for (let node = 0; node < nodeCount; node++) {
    const least = Math.min(CORE, rounds[node] + 1);
    let filled = starts[placeOfNode[node]];
    for (let slot = offsets[node], end = offsets[node + 1]; slot < end; slot++) {
      if (rounds[neighbors[slot]] >= least) rows[filled++] = placeOfNode[neighbors[slot]];
    }
  }
  return { placeOfNode, coreCount, offsets: starts, neighbors: rows };
}

interface Peeling {
  /** The round in which each node goes. */
  readonly rounds: Uint8Array;
  /** Its neighbours that are left, or that were left when it had gone. */
  readonly kept: Int32Array;
  /** 1 if it has lost a neighbour since its last test. */
  readonly isUntested: Uint8Array;
}

/** Gives this round to the nodes that are simplicial among those left, and returns their number. */
function markSimplicial(
  { nodeCount, offsets, neighbors }: Graph,
  { rounds, kept, isUntested }: Peeling,
  round: number,
): number {
  const left = new Int32Array(MOST_NEIGHBORS);
  let marked = 0;
  for (let node = 0; node < nodeCount; node++) {
    if (!isUntested[node] || rounds[node] !== CORE || kept[node] > MOST_NEIGHBORS) continue;
    isUntested[node] = 0;
    for (let slot = offsets[node], found = 0; found < kept[node]; slot++) {
      if (round === 0 || rounds[neighbors[slot]] >= round) left[found++] = neighbors[slot];
    }
    if (!isClique(offsets, neighbors, left, kept[node])) continue;
    rounds[node] = round;
    marked++;
  }
  return marked;
}

function unlink(
  { nodeCount, offsets, neighbors }: Graph,
  { rounds, kept, isUntested }: Peeling,
  round: number,
): void {
  for (let node = 0; node < nodeCount; node++) {
    if (rounds[node] !== round) continue;
    for (let slot = offsets[node], end = offsets[node + 1]; slot < end; slot++) {
      const other = neighbors[slot];
      if (rounds[other] < round) continue;
      kept[other]--;
      isUntested[other] = 1;
    }
  }
}

/** The members ascend, as rows do. Each looks for the earlier ones, so the longest row is never read. */
function isClique(offsets: Int32Array, neighbors: Int32Array, members: Int32Array, count: number): boolean {
  for (let at = count - 1; at > 0; at--) {
    let slot = offsets[members[at]];
    const end = offsets[members[at] + 1];
    for (let earlier = 0; earlier < at; earlier++) {
      while (slot < end && neighbors[slot] < members[earlier]) slot++;
      if (slot === end || neighbors[slot] !== members[earlier]) return false;
    }
  }
  return true;
}

/** A counting sort. With rows of equal length together, the CPU can predict where each ends. */
function placesByRoundAndLength(rounds: Uint8Array, lengths: Int32Array) {
  const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
  const keyOf = (node: number) => (CORE - rounds[node]) * (longest + 1) + longest - lengths[node];
  const next = new Int32Array((CORE + 1) * (longest + 1) + 1);
  for (let node = 0; node < rounds.length; node++) next[keyOf(node) + 1]++;
  for (let key = 1; key < next.length; key++) next[key] += next[key - 1];
  const placeOfNode = new Int32Array(rounds.length);
  const starts = new Int32Array(rounds.length + 1);
  for (let node = 0; node < rounds.length; node++) {
    placeOfNode[node] = next[keyOf(node)]++;
    starts[placeOfNode[node] + 1] = lengths[node];
  }
  for (let place = 0; place < rounds.length; place++) starts[place + 1] += starts[place];
  return { placeOfNode, starts };
}
