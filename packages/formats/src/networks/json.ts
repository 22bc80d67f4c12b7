// JSON with a list of nodes and a list of edges, in the dialects of networkx and D3 (node-link),
// graphology, Cytoscape, vis.js and the JSON Graph Format. A bare list of edges is read too.

import { message, quoteList, refusal } from "@gnna/core/wording.ts";
import type { Text } from "../bytes/open-text.ts";
import { Collector } from "../nodes/collector.ts";
import type { ReadRequest } from "../read-options.ts";
import { namedEndpoints } from "./endpoint-names.ts";
import { parseJson } from "./json-text.ts";
import type { Parsed } from "./network-reader.ts";

type Fields = Record<string, unknown>;

const ID_KEYS = ["id", "key", "Id", "ID", "name", "label"];

const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const fieldsOf = (value: unknown): Fields => (isFields(value) ? value : {});
const listOf = (value: unknown): unknown[] | undefined => (Array.isArray(value) ? value : undefined);

/** An item's own fields, with those that a dialect nests one level down. */
function flattened(item: unknown): Fields {
  const fields = fieldsOf(item);
  const nested = fields.attributes ?? fields.data ?? fields.metadata;
  return isFields(nested) ? { ...nested, ...fields } : fields;
}

/** networkx writes the node (0, 1) as a list, and D3 puts the whole node in a link's place. */
function idOf(value: unknown): string | undefined {
  if (Array.isArray(value)) {
    return `(${value.map((item) => (typeof item === "string" ? `'${item}'` : idOf(item))).join(", ")})`;
  }
  if (isFields(value)) return idOf(ID_KEYS.map((key) => value[key]).find((id) => id !== undefined));
  return value === null || value === undefined || value === "" ? undefined : String(value);
}

export function readJson(text: Text, options: ReadRequest): Parsed {
  const root = parseJson(text);
  const { nodes, edges, isDirected } = partsOf(root);
  const network = new Collector(options, (edge) => `Edge ${edge + 1} of the list`);
  const first = flattened(nodes[0]);
  const idKey =
    "key" in fieldsOf(nodes[0]) && !("id" in fieldsOf(nodes[0]))
      ? "key"
      : ID_KEYS.find((key) => key in first);
  const nodeAt = nodes.map((item, at) => {
    const fields = flattened(item);
    const id = isFields(item) ? (idKey ? idOf(fields[idKey]) : String(at)) : idOf(item);
    if (id === undefined)
      throw refusal`[missing-id] Node ${{ node: at + 1 }} of the list has no ${idKey ?? "id"}.`;
    const node = network.declareNode(id);
    network.columns.setAll(node, fields, [idKey ?? ""]);
    return node;
  });

  const keys = Object.keys(flattened(edges[0]));
  const [sourceKey, targetKey] = namedEndpoints(keys)?.map((at) => keys[at]) ?? ["source", "target"];
  const endsOf = (edge: unknown) =>
    listOf(edge)?.slice(0, 2) ?? [flattened(edge)[sourceKey], flattened(edge)[targetKey]];
  // D3 3 and networkx 1 name an edge's ends by their places in the list of nodes.
  const declared = new Set(network.nodes.ids);
  const isPlace = (end: unknown) => Number.isInteger(end) && (end as number) in nodeAt;
  const byPlace =
    edges.every((edge) => endsOf(edge).every(isPlace)) &&
    edges.some((edge) => endsOf(edge).some((end) => !declared.has(String(end))));
  if (byPlace)
    network.notices.push(
      message`[ends-by-place] The edges name their ends by place in the list of nodes, from 0.`,
    );

  for (const [at, edge] of edges.entries()) {
    const ends = endsOf(edge);
    const [a, b] = ends.map(idOf);
    if (a === undefined || b === undefined)
      throw refusal`[missing-end] Edge ${at + 1} of the list has no ${a === undefined ? sourceKey : targetKey}.`;
    if (byPlace) network.addEdge(nodeAt[ends[0] as number], nodeAt[ends[1] as number]);
    else network.addEdgeByIds(a, b);
    const fields = flattened(edge);
    if (isDirected && fields.undirected !== true) network.directed++;
    // In a list, an edge's ends are followed by its weight or by its attributes.
    const third = listOf(edge)?.[2];
    if (Array.isArray(edge) && !isFields(third)) network.attributes.addValue(third?.toString(), at);
    else {
      const own = Object.entries(isFields(third) ? third : fields);
      network.attributes.add(
        own.filter(([key]) => key !== sourceKey && key !== targetKey),
        at,
      );
    }
  }
  return { draft: network.draft() };
}

function partsOf(root: unknown): { nodes: unknown[]; edges: unknown[]; isDirected: boolean } {
  const top = fieldsOf(root);
  const elements = listOf(top.elements) ?? listOf(root);
  if (elements) {
    const isNode = (item: unknown) => isFields(fieldsOf(item).data) && !("source" in flattened(item));
    const edges = elements.filter((item) => !isNode(item));
    const isMatrix =
      edges.length > 2 &&
      edges.every(
        (row, at) =>
          listOf(row)?.length === edges.length &&
          listOf(row)?.every(Number.isFinite) &&
          (edges.length > 3 || listOf(row)?.[at] === 0),
      );
    if (isMatrix)
      throw refusal`[unsupported-format] This JSON looks like a matrix. Save it as CSV, or as lists of nodes and edges.`;
    return { nodes: elements.filter(isNode), edges, isDirected: false };
  }
  const graph = [top, top.elements, top.graph, listOf(top.graphs)?.[0]]
    .map(fieldsOf)
    .find((fields) => "nodes" in fields || "edges" in fields || "links" in fields);
  const nodes =
    listOf(graph?.nodes) ??
    Object.entries(fieldsOf(graph?.nodes)).map(([id, node]) => ({ ...fieldsOf(node), id }));
  // networkx's adjacency_data holds a list of neighbours for each node.
  const adjacent = listOf(graph?.adjacency)?.flatMap((list, at) =>
    (listOf(list) ?? []).map((other) => ({
      ...fieldsOf(other),
      source: nodes[at],
      target: other,
    })),
  );
  const edges = listOf(graph?.links) ?? listOf(graph?.edges) ?? adjacent;
  if (!graph || !edges)
    throw refusal`[no-edges] There are no edges: the JSON needs a list named "links" or "edges". Its keys:
      ${quoteList(Object.keys(top)) || "none"}.`;
  const { type } = fieldsOf(graph.options);
  return {
    nodes,
    edges,
    isDirected: (graph.directed ?? top.directed) === true || type === "directed" || type === "mixed",
  };
}
