// Edge lists with whole numbers as ids: reading them as they are published, and writing them as the benchmarks read them.
import { UndirectedGraph } from "graphology";
import { largestConnectedComponent } from "graphology-components";
import { Parser } from "pickleparser";
import { z } from "zod";

export type Edge = readonly [number, number];

/** The numbers that start each line. Comments, headings and blank lines have none, and are left out. */
export function numberRows(text: string): number[][] {
  return Array.from(text.matchAll(/^\d+(?:[ \t]+\d+)+/gm), ([row]) => row.split(/[ \t]+/).map(Number));
}

export const readEdgeList = (text: string): Edge[] => numberRows(text).map(([a, b]) => [a, b]);

/** Lines of `node: neighbour neighbour …`. */
export function readAdjacencyList(text: string): Edge[] {
  return [...text.matchAll(/^(\d+):(.*)/gm)].flatMap(([, node, others]) =>
    (others.match(/\d+/g) ?? []).map((other): Edge => [Number(node), Number(other)]),
  );
}

/** igraph pickles a graph as a call of its class, with the edges second. Reading it runs none of its code. */
export function readPickledGraph(bytes: Uint8Array): Edge[] {
  function call(...given: unknown[]) {
    return { given };
  }
  const graph = new Parser({ nameResolver: { resolve: () => call } }).parse<{ given?: unknown[] } | null>(
    bytes,
  );
  const { success, data } = z.array(z.tuple([z.int(), z.int()])).safeParse(graph?.given?.[1]);
  if (!success) throw new Error("The file is not a pickled igraph graph.");
  return data;
}

export function largestComponent(edges: readonly Edge[]): Edge[] {
  const graph = new UndirectedGraph();
  for (const [a, b] of edges) graph.mergeEdge(a, b);
  const kept = new Set(largestConnectedComponent(graph).map(Number));
  return edges.filter(([a]) => kept.has(a));
}

/** Numbers the nodes from 0, in the order of their ids or in the order in which they first appear. */
export function renumbered(edges: readonly Edge[], order: "id" | "appearance" = "id"): Edge[] {
  const ids = [...new Set(edges.flat())];
  if (order === "id") ids.sort((a, b) => a - b);
  const numbers = new Map(ids.map((id, number) => [id, number]));
  return edges.map(([a, b]) => [numbers.get(a), numbers.get(b)] as Edge);
}

export const lowerFirst = ([a, b]: Edge): Edge => (a < b ? [a, b] : [b, a]);

/** Each pair once and in order, without self-loops. `weighted` adds the number of times that it was listed. */
export function writeEdgeList(edges: readonly Edge[], { weighted = false } = {}): string {
  const pairs = edges.filter(([a, b]) => a !== b).map(lowerFirst);
  const counts = new Map<string, number>();
  for (const [a, b] of pairs.sort((x, y) => x[0] - y[0] || x[1] - y[1])) {
    counts.set(`${a} ${b}`, (counts.get(`${a} ${b}`) ?? 0) + 1);
  }
  return Array.from(counts, ([pair, count]) => (weighted ? `${pair} ${count}\n` : `${pair}\n`)).join("");
}
