// GML: nested lists of keys and values. Edges name nodes by `id`, and people know them by `label` or `name`.
import { countNotice, quoted, refusal } from "@gnna/core/wording.ts";
import type { Text } from "../bytes/open-text.ts";
import { checkLimit } from "../limits.ts";
import { Collector } from "../nodes/collector.ts";
import type { ReadRequest } from "../read-options.ts";
import { GmlTokens } from "./gml-tokens.ts";
import type { Parsed } from "./network-reader.ts";

export function readGml(text: Text, options: ReadRequest): Parsed {
  const tokens = new GmlTokens(text);
  const network = new Collector(options);
  const path: string[] = [];
  let item = new Map<string, string>();
  let itemLine = 0;
  let graphs = 0;
  let isDirected = false;
  const inFirstGraph = () => path[0] === "graph" && graphs === 1;

  for (let token = tokens.next(); token !== "end"; token = tokens.next()) {
    if (token === "]") {
      if (path.length === 0)
        throw refusal`[bad-syntax] Line ${{ line: tokens.line }} closes a bracket that was never opened.`;
      if (path.length === 2 && inFirstGraph()) addItem(network, path[1], item, itemLine);
      path.pop();
      continue;
    }
    if (token !== "word" || /^[\d+.-]/.test(tokens.value))
      throw refusal`[bad-syntax] Line ${{ line: tokens.line }} has
        ${quoted({ text: token === "[" ? token : tokens.value })} where GML needs a key.`;
    const key = tokens.value;
    const value = tokens.next();
    if (value === "[") {
      checkLimit("nesting", path.push(key.toLowerCase()), tokens.line);
      if (path.length === 1 && path[0] === "graph") graphs++;
      if (path.length === 2) [item, itemLine] = [new Map(), tokens.line];
    } else if (value === "]" || value === "end") {
      throw refusal`[bad-syntax] Line ${{ line: tokens.line }} has the key ${quoted({ key })} without a value.`;
    } else if (path.length === 2) {
      item.set(/^(id|source|target|label|name)$/i.test(key) ? key.toLowerCase() : key, tokens.value);
      checkLimit("columns", item.size, tokens.line);
    } else if (path.length === 1 && inFirstGraph() && key === "directed") isDirected = tokens.value === "1";
  }
  if (path.length > 0)
    throw refusal`[cut-short] The file is cut short: ${quoted({ text: `${path.at(-1)} [` })} is never closed.`;
  if (graphs === 0) throw refusal`[no-graph] There is no "graph [" in this file, which GML needs.`;
  if (isDirected) network.directed = network.edgeCount;
  network.notices.push(
    ...countNotice("further-networks-ignored", "Further graphs in the file ignored", graphs - 1),
  );
  return { draft: network.draft(["label", "name"]) };
}

function addItem(network: Collector, kind: string, item: ReadonlyMap<string, string>, line: number): void {
  const required = (key: string) => {
    const value = item.get(key);
    if (value) return value;
    throw refusal`[missing-attribute] The ${{ kind }} at line ${{ line }} has no ${{ key }}.`;
  };
  if (kind === "node") {
    const node = network.declareNode(
      item.has("label") && !item.has("id") ? required("label") : required("id"),
      line,
    );
    for (const [name, value] of item) if (name !== "id") network.columns.set(name, node, value);
  } else if (kind === "edge") {
    network.addEdgeByIds(required("source"), required("target"));
    network.attributes.add(
      [...item].filter(([key]) => key !== "source" && key !== "target"),
      line,
    );
  }
}
