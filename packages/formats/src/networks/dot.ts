// Graphviz's DOT, parsed by ts-graphviz. Subgraphs only group statements, and ports are left out.

import { countNotice, refusal, words } from "@gnna/core/wording.ts";
import {
  type ClusterStatementASTNode,
  type DotASTNode,
  type EdgeTargetASTNode,
  parse,
} from "@ts-graphviz/ast";
import { utf8 } from "#platform";
import type { Text } from "../bytes/open-text.ts";
import { checkLimit } from "../limits.ts";
import { Collector } from "../nodes/collector.ts";
import type { ReadRequest } from "../read-options.ts";
import type { Parsed } from "./network-reader.ts";

type Fields = ReadonlyMap<string, string>;

const DRAWING =
  /^(shape|style|pos|width|height|(fill|font)?color|font(name|size)|penwidth|arrow\w+|dir|len|lp|key)$/;

export function readDot(text: Text, options: ReadRequest): Parsed {
  const [graph, ...others] = parseDot(text).children.filter((child) => child.type === "Graph");
  if (!graph) throw refusal`[no-graph] There is no graph in this DOT file.`;
  const network = new Collector(options);
  const lineOf = ({ location }: ClusterStatementASTNode): number =>
    (location?.start.line ?? 1) + text.firstLine - 1;

  // A default holds for the nodes and edges that come after it, to the end of its subgraph.
  function walk(
    statements: readonly ClusterStatementASTNode[],
    outer: Record<"Node" | "Edge", Fields>,
  ): void {
    const defaults = { ...outer };
    const nodeOf = (id: string, line: number, own: Fields = new Map()): number => {
      const count = network.nodes.ids.length;
      const node = network.nodes.nodeOf(id);
      if (node === count || own.size > 0) network.nodeLines[node] = line;
      for (const [name, value] of node === count ? [...defaults.Node, ...own] : own)
        network.columns.set(name, node, value);
      return node;
    };
    for (const statement of statements) {
      const line = lineOf(statement);
      if (statement.type === "Subgraph") walk(statement.children, defaults);
      else if (statement.type === "AttributeList" && statement.kind !== "Graph")
        defaults[statement.kind] = new Map([...defaults[statement.kind], ...fieldsOf(statement)]);
      else if (statement.type === "Node") nodeOf(statement.id.value, line, fieldsOf(statement));
      else if (statement.type === "Edge") {
        const fields = new Map([...defaults.Edge, ...fieldsOf(statement)]);
        const groups = statement.targets.map((target) => idsOf(target).map((id) => nodeOf(id, line)));
        for (let at = 1; at < groups.length; at++) {
          for (const a of groups[at - 1]) {
            for (const b of groups[at]) {
              network.addEdge(a, b);
              network.attributes.add(fields, line);
            }
          }
        }
      }
    }
  }
  network.attributes.weighsOneByDefault = true;
  walk(graph.children, { Node: new Map(), Edge: new Map() });
  if (graph.directed) network.directed = network.edgeCount;
  network.notices.push(
    ...countNotice("further-networks-ignored", "Further graphs in the file ignored", others.length),
  );
  return { draft: network.draft() };
}

function parseDot({ bytes, firstLine }: Text): DotASTNode {
  checkLimit("dotBytes", bytes.length);
  try {
    // Our limit on the size bounds the number of nodes in the tree, and 0 turns the library's own off.
    return parse(utf8(bytes), { maxInputSize: 0, maxASTNodes: 0 });
  } catch (error) {
    const { message, cause } = error as Error & { cause?: { location?: { start: { line: number } } } };
    const line = cause?.location?.start.line;
    const place = line === undefined ? "The file" : words`Line ${{ line: line + firstLine - 1 }}`;
    throw refusal`[bad-syntax] ${place} is not DOT that gnna can read
      (${message.replace(/\s+/g, " ").slice(0, 200)}). Graphviz's "dot -Tcanon" writes a plainer form.`;
  }
}

function fieldsOf({ children }: ClusterStatementASTNode): Fields {
  const fields = new Map<string, string>();
  for (const child of children) {
    // \N is the default label, which stands for the node's name.
    if (child.type === "Attribute" && !DRAWING.test(child.key.value) && child.value.value !== "\\N")
      fields.set(child.key.value, child.value.value);
  }
  return fields;
}

function idsOf(target: EdgeTargetASTNode): string[] {
  return (target.type === "NodeRef" ? [target] : target.children).map(({ id }) => id.value);
}
