// R0 on a network: the factor by which chains of infection multiply in each generation, early in an outbreak.
//
// A chain never goes straight back to where it came from. So R0 is the leading eigenvalue of the
// non-backtracking matrix, weighted by T (Karrer, Newman and Zdeborová 2014).

import type { Graph } from "../../../network/graph.ts";
import type { OutbreakProcess } from "./process.ts";
import { withContacts } from "./process.ts";
import { transmissibilities } from "./transmission.ts";

/** Power iteration stops when a step changes the estimate by less than this share, several times in a row. */
const TOLERANCE = 1e-9;

const CALM_STEPS = 5;
/** Slots × steps: some seconds. Only long, thin cycles converge more slowly than that. */
const MOST_WORK = 1e9;

/** Among those who are not immune. */
export function reproductionNumber(process: OutbreakProcess, tolerance = TOLERANCE): number {
  return new NonBacktracking(process.contacts.graph).eigenvalue(transmissibilities(process), tolerance);
}

/** R0 belongs to the disease and the network, whoever is immune today. */
export function withNobodyImmune(process: OutbreakProcess): OutbreakProcess {
  return withContacts(process, { immune: new Uint8Array(process.contacts.immune.length) });
}

/** For each slot, that of the same edge in the other direction. */
export function reverseSlots({ offsets, neighbors }: Graph): Int32Array {
  const next = offsets.slice();
  return neighbors.map((other) => next[other]++);
}

/** Its vectors have an entry for each slot: the chains that pass from the row's node to that neighbour. */
export class NonBacktracking {
  private readonly reverse: Int32Array;
  /** The last eigenvector, which is a good start for a T that is much like the last. */
  private vector: Float64Array;

  constructor(private readonly graph: Graph) {
    this.reverse = reverseSlots(graph);
    this.vector = new Float64Array(graph.neighbors.length).fill(1);
  }

  eigenvalue(chances: Float64Array, tolerance = TOLERANCE): number {
    const { nodeCount, offsets } = this.graph;
    const { reverse } = this;
    const onCycles = this.withoutTrees(chances);
    if (!onCycles.some((chance) => chance > 0)) return 0;
    // The floor lets a part of the network take the lead that had none at the last T.
    const floor = 1e-6 / onCycles.length;
    let vector: Float64Array = this.vector.map((entry, slot) => (onCycles[slot] > 0 ? entry + floor : 0));
    let next: Float64Array = new Float64Array(vector.length);
    let total = vector.reduce((sum, entry) => sum + entry, 0);
    let value = 0;

    const mostSteps = Math.min(100_000, Math.max(200, MOST_WORK / vector.length));
    for (let step = 0, calm = 0; step < mostSteps && calm < CALM_STEPS; step++) {
      // Adding a multiple of the vector itself damps the oscillation that bipartite networks and rings have.
      const shift = value / 4;
      const scale = 1 / total;
      let nextTotal = 0;
      // A loop of its own lets the processor overlap these scattered reads.
      for (let slot = 0; slot < next.length; slot++) next[slot] = vector[reverse[slot]];
      for (let node = 0; node < nodeCount; node++) {
        let arriving = 0;
        const end = offsets[node + 1];
        for (let slot = offsets[node]; slot < end; slot++) arriving += next[slot];
        for (let slot = offsets[node]; slot < end; slot++) {
          next[slot] = scale * (onCycles[slot] * (arriving - next[slot]) + shift * vector[slot]);
          nextTotal += next[slot];
        }
      }
      calm = Math.abs(nextTotal - shift - value) <= tolerance * value ? calm + 1 : 0;
      value = nextTotal - shift;
      total = nextTotal;
      [vector, next] = [next, vector];
    }
    this.vector = vector.map((entry) => entry / total);
    return value;
  }

  /** The chances within the 2-core of the nodes that can pass an infection on. Chains that leave it end. */
  private withoutTrees(chances: Float64Array): Float64Array {
    const { nodeCount, offsets, neighbors } = this.graph;
    const { reverse } = this;
    const kept = chances.map((chance, slot) => (chances[reverse[slot]] > 0 ? chance : 0));
    const degrees = new Int32Array(nodeCount);
    for (let slot = 0; slot < kept.length; slot++) if (kept[slot] > 0) degrees[neighbors[slot]]++;
    const leaves = [...degrees.keys()].filter((node) => degrees[node] === 1);
    for (const leaf of leaves) {
      for (let slot = offsets[leaf]; slot < offsets[leaf + 1]; slot++) {
        if (kept[slot] === 0) continue;
        kept[slot] = kept[reverse[slot]] = 0;
        if (--degrees[neighbors[slot]] === 1) leaves.push(neighbors[slot]);
      }
    }
    return kept;
  }
}
