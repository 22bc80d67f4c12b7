// METIS: a line "nodes edges [fmt [ncon]]", and then the neighbours of node 1, node 2 and so on, a line each.
// The three digits of fmt say whether nodes have sizes, nodes have weights, and edges have weights.

import { InputError } from "@gnna/core/input-error.ts";
import { isWholeNumber } from "@gnna/core/numeric/cell-values.ts";
import { counted, message, quoted, refusal } from "@gnna/core/wording.ts";
import type { Text } from "../bytes/open-text.ts";
import { Collector } from "../nodes/collector.ts";
import type { ReadRequest } from "../read-options.ts";
import { RowCursor, SPACES } from "../table/row-cursor.ts";
import type { Parsed } from "./network-reader.ts";
import { placeIn } from "./numbered-cells.ts";

const MOST_NODE_WEIGHTS = 100;

interface Head {
  readonly row: RowCursor;
  readonly nodes: number;
  readonly edges: number;
  /** The names of the numbers that stand before a node's neighbours. */
  readonly columns: readonly string[];
  readonly hasEdgeWeights: boolean;
}

export function readMetis(text: Text, options: ReadRequest): Parsed {
  const head = headOf(text);
  if (!head)
    throw refusal`[bad-size-line] The first line must give the numbers of nodes and edges, as METIS needs.`;
  const { row, nodes, edges, columns, hasEdgeWeights } = head;
  const network = new Collector(options);
  network.addNumberedNodes(nodes, { line: row.line });
  // Every edge is on the lines of both its ends, so one of the two is enough.
  const { isSymmetric, entries } = eachLine(head, (node) => {
    network.nodeLines[node] = row.line;
    for (const [at, name] of columns.entries()) network.columns.set(name, node, row.cell(at));
    for (let at = columns.length; at < row.used; at += hasEdgeWeights ? 2 : 1) {
      const other = placeIn(row, at, nodes);
      if (other < node) continue;
      network.addEdge(node, other);
      network.attributes.addValue(hasEdgeWeights ? row.cell(at + 1) : undefined, row.line);
    }
  });
  if (!isSymmetric)
    throw refusal`[cut-short] Some edge is listed at one of its ends only, so this METIS file is cut short or damaged.`;
  if (entries !== 2 * edges)
    network.notices.push(
      message`[count-differs] The first line promises ${counted({ edges })} edges, and there are
        ${counted({ edgeCount: network.edgeCount })}.`,
    );
  return { draft: network.draft() };
}

/** METIS has no banner. It shows by every edge being on exactly the lines that its two ends number. */
export function isMetis(text: Text): boolean {
  try {
    const head = headOf(text);
    if (!head) return false;
    const lengths = new Set<number>();
    const { isSymmetric, entries } = eachLine(head, () => lengths.add(head.row.used));
    return isSymmetric && entries > 0 && (entries === 2 * head.edges || (lengths.size > 2 && entries > 4));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function headOf({ bytes, firstLine }: Text): Head | undefined {
  const row = new RowCursor(bytes, SPACES, { offset: 0, line: firstLine });
  if (!row.advanceToRow() || row.used < 2 || row.used > 4) return;
  const [nodes, edges, fmt = "0", ncon = "1"] = row.cells();
  if (
    ![nodes, edges, ncon].every(isWholeNumber) ||
    !/^[01]{1,3}$/.test(fmt) ||
    Number(ncon) > MOST_NODE_WEIGHTS
  )
    return;
  const [hasSizes, hasWeights, hasEdgeWeights] = [...fmt.padStart(3, "0")].map((digit) => digit === "1");
  const weights = Array.from(
    { length: hasWeights ? Number(ncon) || 1 : 0 },
    (_, at) => `weight${at > 0 ? at + 1 : ""}`,
  );
  const columns = [...(hasSizes ? ["size"] : []), ...weights];
  return { row, nodes: Number(nodes), edges: Number(edges), columns, hasEdgeWeights };
}

/** An empty line is a node without neighbours, so a node's number comes from its line's. */
function eachLine({ row, nodes, columns, hasEdgeWeights }: Head, visit: (node: number) => void) {
  let firstLine = row.line + 1;
  let [entries, balance] = [0, 0];
  while (row.advance()) {
    if (row.count === 0) {
      firstLine++;
      continue;
    }
    const node = row.line - firstLine;
    if (node >= nodes)
      throw refusal`[too-many-entries] Line ${{ line: row.line }} comes after the lines of all
        ${counted({ nodes })} nodes.`;
    if (hasEdgeWeights && (row.used - columns.length) % 2 !== 0)
      throw refusal`[malformed-line] Line ${{ line: row.line }} has a neighbour without a weight:
        ${quoted({ text: row.text() })}.`;
    for (let at = columns.length; at < row.used; at += hasEdgeWeights ? 2 : 1, entries++) {
      const other = placeIn(row, at, nodes);
      // Each edge adds its hash at one end and takes it away at the other. A self-loop is never taken away.
      const hash = mixed(mixed(Math.min(node, other) + 1) + Math.max(node, other));
      balance = (other < node ? balance - hash : balance + hash) | 0;
    }
    visit(node);
  }
  return { entries, isSymmetric: balance === 0 };
}

function mixed(value: number): number {
  const product = Math.imul(value, 0x9e3779b1);
  return Math.imul(product ^ (product >>> 15), 0x2c1b3c6d) ^ (product >>> 13);
}
