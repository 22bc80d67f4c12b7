// Which nodes betweenness starts its searches from, and how they are split into batches.
import { z } from "zod";
import { type Graph, linkedCount } from "../network/graph.ts";
import { floatsSchema, intsSchema } from "../numeric/array-schemas.ts";
import { randomStream } from "../numeric/random.ts";
import type { Problem } from "../problem/problem.ts";
import { sourceWeights } from "./source-weights.ts";

/** The kernel searches from this many sources at once. */
export const SOURCES_PER_SEARCH = 8;
/** Work is counted as sources × edges. Exact betweenness takes a few minutes of CPU at this limit. */
const EXACT_WORK = 4e10;
/** Beyond that limit, a sample gets a tenth of the work, but no fewer sources than LEAST_SAMPLE. */
const SAMPLED_WORK = 4e9;
const LEAST_SAMPLE = 256;
/** Each batch is a task that returns a score for every item, so batches are kept large and few. */
const LEAST_BATCH_WORK = 5e7;
const MOST_BATCHES = 64;

/** `weights` says how many times each source counts. */
export const sourceBatchSchema = z.strictObject({ sources: intsSchema, weights: intsSchema });
export type SourceBatch = z.infer<typeof sourceBatchSchema>;

export const sourceBatchesSchema = z.strictObject({
  batches: z.array(sourceBatchSchema),
  /** Scores to add to those of the batches. */
  known: floatsSchema.optional(),
  /** The number of sources, when they are only a sample. */
  sampled: z.int().optional(),
});
export type SourceBatches = z.infer<typeof sourceBatchesSchema>;

export function betweennessSources({ graph, target }: Problem, exactWork = EXACT_WORK): SourceBatches {
  const { edgeCount } = graph;
  const linked = linkedCount(graph);

  const sampled = Math.max(LEAST_SAMPLE, wholeSearches(Math.min(SAMPLED_WORK, exactWork) / edgeCount));
  if (linked * edgeCount > exactWork && linked > sampled) {
    return { batches: batchesOf(graph, stratifiedSample(linked, sampled), () => 1), sampled };
  }

  const sources = neighborsTogether(graph, linked);
  if (target === "edges") return { batches: batchesOf(graph, sources, () => 1) };
  const { weights, known } = sourceWeights(graph);
  const weightOf = (node: number) => weights[node];
  return { batches: batchesOf(graph, sources.filter(weightOf), weightOf), known };
}

function batchesOf({ edgeCount }: Graph, all: Int32Array, weightOf: (node: number) => number): SourceBatch[] {
  const size = wholeSearches(Math.max(all.length / MOST_BATCHES, LEAST_BATCH_WORK / edgeCount));
  return Array.from({ length: Math.ceil(all.length / size) }, (_, batch) => {
    const sources = all.slice(batch * size, (batch + 1) * size);
    return { sources, weights: sources.map(weightOf) };
  });
}

function wholeSearches(sources: number): number {
  return Math.ceil(sources / SOURCES_PER_SEARCH) * SOURCES_PER_SEARCH;
}

/** One node from each of `size` equal stretches of the order by degree. The draws are always the same. */
function stratifiedSample(linked: number, size: number): Int32Array {
  const random = randomStream("betweenness sources");
  return new Int32Array(size).map((_, at) => Math.floor(((at + random()) * linked) / size));
}

/**
 * Sources that lie close together reach most nodes at the same depth, and so share their work. In a
 * depth-first tree that lists each node's children together, nodes near in the list are near in the network.
 */
function neighborsTogether({ offsets, neighbors }: Graph, linked: number): Int32Array {
  const listed = new Uint8Array(linked);
  const sources = new Int32Array(linked);
  let count = 0;
  for (let root = 0; root < linked; root++) {
    if (listed[root]) continue;
    listed[root] = 1;
    sources[count++] = root;
    const pending = [root];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      for (let slot = offsets[node + 1] - 1; slot >= offsets[node]; slot--) {
        const other = neighbors[slot];
        if (listed[other]) continue;
        listed[other] = 1;
        sources[count++] = other;
        pending.push(other);
      }
    }
  }
  return sources;
}
