// The Trivial Graph Format: "ID LABEL" for each node, a line with only #, and "ID ID LABEL" for each edge.
import { refusal } from "@gnna/core/wording.ts";
import type { Text } from "../bytes/open-text.ts";
import { Collector } from "../nodes/collector.ts";
import type { ReadRequest } from "../read-options.ts";
import { linesOf } from "../table/lines.ts";
import type { Parsed } from "./network-reader.ts";

const HASH = 35;
/** The format has no quotes, but some programs put them around ids and labels. */
const TOKEN = /"([^"]+)"(?!\S)|\S+/g;

const tokensOf = (line: string): string[] =>
  [...line.matchAll(TOKEN)].map(([bare, quoted]) => quoted ?? bare);

export function readTgf(text: Text, options: ReadRequest): Parsed {
  const network = new Collector(options);
  let isInEdges = false;
  for (const { line, content } of linesOf(text)) {
    const [id, ...rest] = tokensOf(content);
    if (id === "#") isInEdges = true;
    else if (!isInEdges) {
      const node = network.declareNode(id, line);
      if (rest.length > 0) network.columns.set("label", node, rest.join(" "));
    } else if (rest.length === 0) throw refusal`[missing-end] Line ${{ line }} lacks one end of its edge.`;
    else {
      network.addEdgeByIds(id, rest[0]);
      network.attributes.add([["label", rest.slice(1).join(" ") || undefined]], line);
    }
  }
  return { draft: network.draft() };
}

/** An edge list may have an empty comment too, but not with each node starting one line above it. */
export function isTgf(text: Text): boolean {
  if (!text.bytes.includes(HASH)) return false;
  const nodes = new Set<string>();
  const labels: string[] = [];
  let edges = -1;
  for (const { content } of linesOf(text)) {
    const [id, other] = tokensOf(content);
    if (id === "#" && edges < 0 && nodes.size > 0) edges = 0;
    else if (edges >= 0) {
      if (!nodes.has(id) || !nodes.has(other)) return false;
      edges++;
    } else if (/^[#%]/.test(id) || nodes.size === nodes.add(id).size) return false;
    else if (other !== id) labels.push(other);
  }
  return edges > 0 && labels.filter((label) => nodes.has(label)).length <= nodes.size / 2;
}
