import { edgeTable } from "../network/graph.ts";
import type { Problem } from "../problem/problem.ts";
import { each, Kernel, plus, zeros } from "../wasm/kernel.ts";
import { SOURCES_PER_SEARCH, type SourceBatch } from "./betweenness-sources.ts";
import code from "./generated/betweenness.ts";

/**
 * A search records each edge at most once for each source, in 9 bytes. Huge networks take fewer sources at
 * once, to keep that list under 2 GB.
 */
const MOST_LINKS = 2e8;

/** What these sources add to the betweenness of each item. Over all sources, each pair counts once. */
export function betweennessFrom(
  { graph, target, allowed }: Problem,
  { sources, weights }: SourceBatch,
): Float64Array {
  const { nodeCount, edgeCount } = graph;
  if (weights.length !== sources.length || sources.some((node) => node < 0 || node >= nodeCount))
    throw new Error("The batch of sources is malformed.");

  const lanes = Math.max(1, Math.min(SOURCES_PER_SEARCH, Math.floor(MOST_LINKS / edgeCount)));
  const links = lanes * edgeCount + 1;
  // The kernel is not kept: a network's betweenness is computed once, and its workspace is large.
  const kernel = new Kernel(code, {
    nodeCount,
    offsets: graph.offsets,
    neighbors: graph.neighbors,
    edgeOfSlot: target === "edges" ? edgeTable(graph).edgeOfSlot : null,
    ...each(["paths", "credit"], zeros(64 * nodeCount)),
    ...each(["frontier", "reached"], zeros(4 * (nodeCount + 1))),
    ...each(["seen", "arriving"], zeros(nodeCount + 16)),
    links: zeros(8 * links),
    linkLanes: zeros(links),
  });

  const scores = kernel.allocate(8 * allowed.length);
  const [sourceList, weightList] = [kernel.copy(sources), kernel.copy(weights)];
  for (let first = 0; first < sources.length; first += lanes) {
    const count = Math.min(lanes, sources.length - first);
    kernel.call.addSources(plus(sourceList, 4 * first), plus(weightList, 4 * first), count, scores);
  }
  return kernel.view(Float64Array, scores, allowed.length).map((score) => score / 2);
}
