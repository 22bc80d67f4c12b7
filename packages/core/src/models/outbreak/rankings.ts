// The simple rankings that know about weights, and what the ansatz sees of them.

import { edgeTable, type Graph } from "../../network/graph.ts";
import { edgeWeightsOf } from "../../network/network.ts";
import type { Problem, Rankings } from "../../problem/problem.ts";
import { transmissibilitiesOf } from "./process/compile.ts";
import { harmColumns } from "./process/harm.ts";
import { rowSums } from "./process/transmission.ts";

/** A node's reach is the number of neighbours that it is expected to infect, if all are susceptible. */
function reachOf(problem: Problem): Float64Array {
  return rowSums(problem.graph, transmissibilitiesOf(problem));
}

const BASELINES = {
  /** The sum of a node's weights (Barrat et al. 2004). */
  strength({ graph, dataset, target }: Problem): Float64Array {
    const weights = edgeWeightsOf(dataset);
    const ofSlots = Float64Array.from(edgeTable(graph).edgeOfSlot, (edge) => weights?.[edge] ?? 1);
    return itemScores(graph, target, ofSlots);
  },
  reach: (problem: Problem): Float64Array =>
    itemScores(problem.graph, problem.target, transmissibilitiesOf(problem)),
};

export const outbreakRankings: Rankings = {
  features: (problem) => new Map([["reach", reachOf(problem)]]),
  neighborWeights: neighborWeightsOf,
  baselines: BASELINES,
  rivals: rivalsOf,
};

/** The baselines that a search must beat: those that take about a second on a million edges. */
function rivalsOf(problem: Problem): string[] {
  const { target, dataset } = problem;
  const byHarm = harmRanking(problem);
  return [
    "reach",
    ...(edgeWeightsOf(dataset) ? ["strength"] : []),
    "degree",
    ...(target === "nodes" ? ["adaptive-degree"] : []),
    ...(byHarm ? [byHarm] : []),
  ];
}

/** The baseline that puts first those whom a case harms most, if there is one. */
export function harmRanking({ target, settings }: Problem): string | undefined {
  const [column] = harmColumns(settings);
  if (target === "edges" || column === undefined) return undefined;
  return column.name === "ifr" ? column.name : `column:${column.name}`;
}

/** Each neighbour counts by its T, scaled to a mean of 1. Undefined where all count the same. */
function neighborWeightsOf(problem: Problem): Float32Array | undefined {
  const chances = transmissibilitiesOf(problem);
  if (chances.every((chance) => chance === chances[0])) return undefined;
  const mean = chances.reduce((sum, chance) => sum + chance, 0) / chances.length;
  return new Float32Array(chances.map((chance) => chance / mean));
}

/** A node scores the sum of its row. An edge scores its own value times the scores of both its ends. */
function itemScores(graph: Graph, target: Problem["target"], ofSlots: Float64Array): Float64Array {
  const sums = rowSums(graph, ofSlots);
  if (target === "nodes") return sums;
  const { sources, targets, edgeOfSlot } = edgeTable(graph);
  const scores = new Float64Array(graph.edgeCount);
  for (let slot = 0; slot < ofSlots.length; slot++) scores[edgeOfSlot[slot]] += ofSlots[slot];
  return scores.map((own, edge) => own * sums[sources[edge]] * sums[targets[edge]]);
}
