// The chance T that one node ever infects a given neighbour, and what follows from it.

import type { Graph } from "../../../network/graph.ts";
import { edgeTable } from "../../../network/graph.ts";
import { exp, log } from "../../../numeric/portable-math.ts";
import type { Disease, OutbreakProcess } from "./process.ts";

/** A contact with this hazard infects for certain, to the last digit. */
export const CERTAIN_HAZARD = 40;

/** For each node, in days. */
export function meanPeriods({ mu }: Disease): Float64Array {
  return mu.map((chance) => 1 / chance);
}

/** −ln(1 − chance): the rate of a Poisson process that has a point in one step with this chance. */
export function hazardOf(chance: number): number {
  // 1 − chance would lose the digits of a small chance.
  return chance < 1e-5 ? chance * (1 + chance / 2) : -log(1 - chance);
}

/** The inverse of `hazardOf`. */
export function chanceOf(hazard: number): number {
  return hazard < 1e-5 ? hazard * (1 - hazard / 2) : 1 - exp(-hazard);
}

/** T for each slot of the graph's rows, from the row's node to that neighbour. It is 0 at an immune node. */
export function transmissibilities({ contacts, disease: { mu, periods } }: OutbreakProcess): Float64Array {
  const { graph, hazards, weights, immune } = contacts;
  const { nodeCount, offsets, neighbors } = graph;
  const edgeOfSlot = weights && edgeTable(graph).edgeOfSlot;
  const everInfects = (dailyHazard: number, node: number): number => {
    const escapes = exp(-dailyHazard);
    if (periods) return 1 - periods.reduceRight((sum, chance) => (sum + chance) * escapes, 0);
    return (1 - escapes) / (1 - escapes + mu[node] * escapes);
  };

  const chances = new Float64Array(neighbors.length);
  for (let node = 0; node < nodeCount; node++) {
    const hazard = hazards[node];
    if (immune[node] || hazard === 0) continue;
    const plain = everInfects(hazard, node);
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
      const weight = weights && edgeOfSlot ? weights[edgeOfSlot[slot]] : 1;
      if (immune[neighbors[slot]] || weight === 0) continue;
      chances[slot] = weight === 1 ? plain : everInfects(hazard * weight, node);
    }
  }
  return chances;
}

export function rowSums({ nodeCount, offsets }: Graph, ofSlots: Float64Array): Float64Array {
  const sums = new Float64Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) sums[node] += ofSlots[slot];
  }
  return sums;
}
