// A node and then its neighbours on each line, as networkx and Gephi write them. The critical node benchmark
// has the number of nodes above, and a colon after each line's node.

import { isWholeNumber } from "@gnna/core/numeric/cell-values.ts";
import { option, quoted, refusal } from "@gnna/core/wording.ts";
import type { Text } from "../bytes/open-text.ts";
import { Collector } from "../nodes/collector.ts";
import { mergeSpellings } from "../nodes/merge-spellings.ts";
import type { ReadRequest } from "../read-options.ts";
import { findSeparator, separatorName } from "../table/find-separator.ts";
import { linesOf } from "../table/lines.ts";
import { RowCursor, SPACES } from "../table/row-cursor.ts";
import { isMetis } from "./metis.ts";
import type { Parsed } from "./network-reader.ts";
import { namesNobody } from "./placeholders.ts";
import { applyNodeCount, fitsNodeCount } from "./size-line.ts";

const COLON = 58;
const LINES_SAMPLED = 100;

export function readAdjacencyList(text: Text, options: ReadRequest): Parsed {
  if (isMetis(text))
    throw refusal`[wrong-format] This is a METIS file, whose lines do not start with their node. Leave out
      ${option("format")}.`;
  const usesColons = hasColons(text);
  const separator = !options.separator && usesColons ? SPACES : findSeparator(text, {}, options.separator);
  const row = new RowCursor(text.bytes, separator, { offset: 0, line: text.firstLine });
  const network = new Collector(options);
  const { nodes } = network;
  if (options.header) row.advanceToRow();
  let hasRow = row.advanceToRow();

  // Numbers on the first line may be the size. They are held back until the other lines show it.
  const top = hasRow ? row.cells().slice(0, row.used) : [];
  const mayBeSize =
    options.header === undefined &&
    top.every(isWholeNumber) &&
    (usesColons || (top.length === 1 && row.line === text.firstLine));
  if (mayBeSize) hasRow = row.advanceToRow();

  for (; hasRow; hasRow = row.advanceToRow()) {
    const { source, starts, ends } = row;
    if (row.isEmpty(0)) throw refusal`[missing-id] Line ${{ line: row.line }} does not start with a node.`;
    if (row.used === 2 && /^\{('.*)?\}$/.test(row.cell(1)) && separator === SPACES)
      throw refusal`[unsupported-format] Line ${{ line: row.line }} belongs to a multiline adjacency list. Save
        the network with write_edgelist.`;
    // "a: b c" names the node a.
    const end = source[ends[0] - 1] === COLON && ends[0] - starts[0] > 1 ? ends[0] - 1 : ends[0];
    const node = nodes.nodeAt(source, starts[0], end);
    if (usesColons) for (const id of listAfterColon(row)) network.addEdge(node, nodes.nodeOf(id));
    else {
      for (let column = 1; column < row.used; column++) {
        // A table of contacts fills its spare cells with NA or the like.
        if (row.isEmpty(column) || (options.header && namesNobody(row.cell(column)))) continue;
        network.addEdge(node, nodes.nodeAt(source, starts[column], ends[column]));
      }
    }
  }
  if (mayBeSize && top.length > 0) {
    if (usesColons || fitsNodeCount(Number(top[0]), network)) applyNodeCount(Number(top[0]), network);
    else nodes.nodeOf(top[0]);
  }
  // pandas writes whole numbers as 2.0 in the columns that have gaps.
  const draft = options.header ? mergeSpellings(network.draft()) : network.draft();
  return { draft, layout: { separator: separatorName(separator) } };
}

/** Whether the lines are like "0: 1 2", after an optional size. */
export function hasColons(text: Text): boolean {
  let [lists, others] = [0, 0];
  for (const { content } of linesOf(text)) {
    if (/^[^\s:,;"]+ ?:(\s|$)/.test(content) && !/^[#%{]/.test(content)) lists++;
    else if (!/^[#%]/.test(content) && (lists > 0 || others++ > 0 || !/^\d+(\s+\d+)?$/.test(content)))
      return false;
    if (lists === LINES_SAMPLED) break;
  }
  return lists > 1;
}

function listAfterColon(row: RowCursor): string[] {
  const text = row.text();
  const list = text
    .slice(text.search(/:(\s|$)/) + 1)
    .replace(/\s#.*/, "")
    .trim()
    .replace(/^\[(.*)\],?$/, "$1");
  if (!/:(\s|$)/.test(text) || /[:()[\]{}'"]/.test(list))
    throw refusal`[malformed-line] Line ${{ line: row.line }} is not a node, a colon and plain ids of
      neighbours: ${quoted({ text })}.`;
  return list.split(/[\s,;]+/).filter(Boolean);
}
