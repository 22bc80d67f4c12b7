import type { AbstractGraph } from "graphology-types";
import { buildNetwork } from "../network/build-network.ts";
import type { Network } from "../network/network.ts";

/** Node attributes become node columns. Directions, repeats and self-loops go, each with a notice. */
export function networkFromGraphology(graph: AbstractGraph): Network {
  const ids = graph.nodes();
  const index = new Map(ids.map((id, node) => [id, node]));
  const ends = Int32Array.from(
    graph.mapEdges((_edge, _data, a, b) => [a, b]).flat(),
    (id) => index.get(id) ?? 0,
  );
  const names = new Set(ids.flatMap((id) => Object.keys(graph.getNodeAttributes(id))));
  const column = (name: string) => Float64Array.from(ids, (id) => Number(graph.getNodeAttribute(id, name)));
  return buildNetwork({
    ids,
    ends,
    columns: new Map([...names].map((name) => [name.toLowerCase(), column(name)])),
  });
}
