// The usual random graphs: from graphology-generators where it has them, and our own where it does not.

import { UndirectedGraph } from "graphology";
import clusters from "graphology-generators/random/clusters.js";
import erdosRenyi from "graphology-generators/random/erdos-renyi.js";
import { type Random, randomStream } from "../numeric/random.ts";
import { option, refusal } from "../wording.ts";
import { checkEdgeCount, EdgeCollector, type GeneratedNetwork } from "./generated-network.ts";

interface GraphSettings {
  readonly size: number;
  /** The mean degree to aim for. */
  readonly degree: number;
  readonly seed: number;
}

function begin(kind: string, { size, degree, seed }: GraphSettings): [EdgeCollector, Random] {
  if (degree > size - 1)
    throw refusal`[degree-too-high] A mean degree of ${{ degree }} is too high: with ${{ size }} nodes it is at
      most ${size - 1}. Lower ${option("degree")}.`;
  checkEdgeCount(size, degree);
  return [new EdgeCollector(size), randomStream(kind, seed)];
}

/** A graph class that only passes on what it is given, since graphology needs gigabytes for 10⁷ edges. */
function recorder(edges: EdgeCollector, onNode?: (node: number, attributes: { cluster: number }) => void) {
  class Recorder extends UndirectedGraph {}
  const addEdge = (a: number, b: number) => edges.add(a, b);
  Object.assign(Recorder.prototype, {
    addNode: onNode ?? (() => {}),
    addUndirectedEdge: addEdge,
    mergeEdge: addEdge,
  });
  return Recorder;
}

/** Every pair is linked with the same chance. */
export function erdosRenyiGraph(settings: GraphSettings): GeneratedNetwork {
  const [edges, rng] = begin("erdos-renyi", settings);
  const { size, degree } = settings;
  // The library's gap to the next edge is a 32-bit integer, which a lower chance would overflow.
  if (degree / (size - 1) < 2e-8)
    throw refusal`[degree-too-low] A mean degree of ${{ degree }} is too low for ${{ size }} nodes. Raise
      ${option("degree")}.`;
  erdosRenyi.sparse(recorder(edges), { order: size, probability: degree / (size - 1), rng });
  return edges.finish();
}

/** Nodes fall into communities at random. A share `within` of the edges is drawn inside one. */
export function communityGraph(
  settings: GraphSettings & { readonly communities: number; readonly within: number },
): GeneratedNetwork {
  const [edges, rng] = begin("communities", settings);
  const { size, degree, communities, within } = settings;
  if (communities > size)
    throw refusal`[too-many-communities] ${{ size }} nodes cannot form ${{ communities }} communities. Lower
      ${option("communities")}.`;
  const community = new Float64Array(size);
  const Recorder = recorder(edges, (node, { cluster }) => {
    community[node] = cluster;
  });
  const edgeCount = Math.ceil((size * degree) / 2);
  clusters(Recorder, { order: size, size: edgeCount, clusters: communities, clusterDensity: within, rng });
  return edges.finish(new Map([["community", community]]));
}

/** Barabási and Albert (1999): each new node links to earlier ones, chosen in proportion to their degrees. */
export function barabasiAlbertGraph(settings: GraphSettings): GeneratedNetwork {
  const [edges, random] = begin("barabasi-albert", settings);
  const { size, degree } = settings;
  if (degree < 2)
    throw refusal`[degree-too-low] Each new node brings an edge, so ${option("degree")} must be at least 2.`;
  // A node stands here once for each of its edges, so a uniform draw is in proportion to degree.
  const ends = new Int32Array(Math.ceil(size * degree) + 2);
  const linkedTo = new Int32Array(size);
  for (let node = 1, filled = 0; node < size; node++) {
    // Bringing the edges that are due, not a fixed number, allows any mean degree.
    const links = Math.min(node, Math.round(((node + 1) * degree) / 2) - filled / 2);
    const earlier = filled;
    for (let link = 0; link < links; link++) {
      let other = link;
      if (links < node) {
        do other = ends[Math.floor(random() * earlier)];
        while (linkedTo[other] === node);
      }
      linkedTo[other] = node;
      ends[filled++] = node;
      ends[filled++] = other;
      edges.add(node, other);
    }
  }
  return edges.finish();
}

/** Watts and Strogatz (1998): a ring of near neighbours, with each edge's far end moved with chance `rewire`. */
export function wattsStrogatzGraph(settings: GraphSettings & { readonly rewire: number }): GeneratedNetwork {
  const [edges, random] = begin("watts-strogatz", settings);
  const { size, degree, rewire } = settings;
  if (degree % 2 !== 0)
    throw refusal`[odd-degree] A ring has as many neighbours on each side, so ${option("degree")} must be even,
      not ${{ degree }}.`;
  const reach = degree / 2;
  const far = new Int32Array(size * reach).map((_, at) => (Math.floor(at / reach) + 1 + (at % reach)) % size);
  const degrees = new Int32Array(size).fill(degree);
  const pointsTo = (a: number, b: number) => far.subarray(a * reach, (a + 1) * reach).includes(b);
  for (let at = 0; at < far.length; at++) {
    const node = Math.floor(at / reach);
    if (random() < rewire && degrees[node] < size - 1) {
      let other: number;
      do other = Math.floor(random() * size);
      while (other === node || pointsTo(node, other) || pointsTo(other, node));
      degrees[far[at]]--;
      degrees[other]++;
      far[at] = other;
    }
    edges.add(node, far[at]);
  }
  return edges.finish();
}
