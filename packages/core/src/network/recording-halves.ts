// The earlier and the later part of a recording, each as a stand-in for the whole.
import { type Dataset, edgeWeightsOf, type Recording } from "./network.ts";
import { daysOf } from "./recording.ts";

interface Middle {
  /** The first row of the later part. */
  readonly row: number;
  /** The days with contacts before and after. Both are 0 if one day was cut in two. */
  readonly days: readonly [earlier: number, later: number];
}

/** Neither part may hold less than this share of the rows. */
const LEAST_SHARE = 0.15;

/** The night that parts the rows most evenly, or else the moment that does. Undefined if all are at one time. */
export function middleOf(recording: Recording): Middle | undefined {
  const { times } = recording;
  const offCentre = (row: number) => Math.abs(row / times.length - 0.5);
  const starts = daysOf(recording).map(({ from }) => from);
  const night = starts.reduce((best, row) => (offCentre(row) < offCentre(best) ? row : best), 0);
  if (offCentre(night) <= 0.5 - LEAST_SHARE) {
    return { row: night, days: [starts.indexOf(night), starts.length - starts.indexOf(night)] };
  }
  const median = times[times.length >> 1];
  const [before, after] = [times.indexOf(median), times.lastIndexOf(median) + 1];
  const row = offCentre(before) <= offCentre(after) ? before : after;
  return row > 0 && row < times.length ? { row, days: [0, 0] } : undefined;
}

/**
 * What each row adds to the weight of its edge. An edge's rows add up to its weight, which is 1 on a network
 * without weights.
 */
export function weightOfRow(dataset: Dataset): (row: number) => number {
  const { edges, weights } = dataset.recording as Recording;
  if (weights) return (row) => weights[row];
  const rows = new Int32Array(dataset.graph.edgeCount);
  for (const edge of edges) rows[edge]++;
  const ofEdges = edgeWeightsOf(dataset);
  return (row) => (ofEdges?.[edges[row]] ?? 1) / rows[edges[row]];
}

/**
 * Each edge's weight from these rows alone, scaled up to the whole recording so that a beta keeps its meaning.
 * On a network without weights, an edge weighs 1 if it has any of the rows.
 */
export function weightsOfRows(dataset: Dataset, from: number, to: number): Float64Array {
  const { edges } = dataset.recording as Recording;
  const weights = new Float64Array(dataset.graph.edgeCount);
  const isWeighted = edgeWeightsOf(dataset) !== undefined;
  const weightOf = weightOfRow(dataset);
  const scale = edges.length / (to - from);
  for (let row = from; row < to; row++)
    weights[edges[row]] = isWeighted ? weights[edges[row]] + scale * weightOf(row) : 1;
  return weights;
}
