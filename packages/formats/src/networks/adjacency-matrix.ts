// A square table in which any value but 0 is an edge. Labels may stand above it, beside it, or both.

import { isMissing, isNumber } from "@gnna/core/numeric/cell-values.ts";
import { countNotice, message, option, quote, quoted, refusal } from "@gnna/core/wording.ts";
import { Ambiguity } from "../ambiguity.ts";
import { Collector } from "../nodes/collector.ts";
import type { ReadRequest } from "../read-options.ts";
import { nameKey } from "../table/column-names.ts";
import { separatorName } from "../table/find-separator.ts";
import type { RowCursor } from "../table/row-cursor.ts";
import type { Table } from "../table/table.ts";
import { AS_MATRIX, entryOf, type MatrixShape, matrixShape } from "./matrix-shape.ts";
import type { Parsed } from "./network-reader.ts";

const ZERO = 48;
const TOTAL = /^(All|(grand )?totals?|sum)$/i;

export function readMatrix(table: Table, options: ReadRequest, known?: MatrixShape): Parsed {
  const shape = known ?? (table.sample.length > 0 ? matrixShape(table) : undefined);
  if (!shape?.rows) throw refusal`[no-edges] There are no edges: the matrix has no rows.`;
  const network = new Collector(options);
  const [rowNodes, columnNodes] = matrixNodes(shape, options, network);
  const offset = shape.rowLabels ? 1 : 0;
  let at = -shape.skippedRows;
  let missing = 0;
  const addRow = (row: RowCursor, node: number) => {
    if (row.used > shape.columns + offset)
      throw refusal`[ragged-row] Line ${{ line: row.line }} has ${{ entries: row.used - offset }} entries, but
        the matrix has ${{ columns: shape.columns }} columns.`;
    for (let column = offset; column < row.used; column++) {
      const length = row.ends[column] - row.starts[column];
      if (length === 0 || (length === 1 && row.source[row.starts[column]] === ZERO)) continue;
      const cell = row.cell(column);
      const entry = entryOf(cell);
      if (isMissing(cell)) missing++;
      else if (Number.isNaN(entry))
        throw refusal`[not-a-number] Line ${{ line: row.line }} has ${quoted({ cell })} where the matrix needs a number.`;
      else if (entry !== 0) {
        network.addEdge(node, columnNodes[column - offset]);
        network.attributes.addValue(isNumber(cell) ? cell : entry, row.line, entry !== 1);
      }
    }
  };
  table.scan((row) => {
    if (at++ >= 0) addRow(row, rowNodes[at - 1]);
  });
  network.notices.push(
    ...table.notices,
    ...countNotice("missing-entries", "Missing entries read as no edge", missing),
  );
  const layout = {
    format: "matrix",
    separator: separatorName(table.separator),
    headerLine: table.headerLine,
  };
  return { draft: network.draft(), layout };
}

function matrixNodes(
  shape: MatrixShape,
  { bipartite, format }: ReadRequest,
  network: Collector,
): [number[], number[]] {
  const numbers = (count: number) => Array.from({ length: count }, (_, at) => String(at + 1));
  let rows =
    shape.rowLabels ?? (shape.rows === shape.columns ? shape.columnLabels : undefined) ?? numbers(shape.rows);
  let columns = shape.columnLabels ?? (shape.rows === shape.columns ? rows : numbers(shape.columns));
  for (const labels of [rows, columns]) {
    const seen = new Set<string>([""]);
    const fault = labels.find((label) => seen.size === seen.add(label).size);
    if (fault !== undefined)
      throw refusal`[bad-labels] The matrix has ${fault ? `the label ${quote(fault)} twice` : "an empty label"}.`;
  }
  const total = [rows, columns].map((labels) => labels[labels.length - 1]).find((label) => TOTAL.test(label));
  if (total)
    throw refusal`[matrix-with-totals] The matrix ends with ${quoted({ total })}, which seems to be a sum.
      Delete that row and column.`;
  const rowSet = new Set(rows);
  const shared = columns.filter((label) => rowSet.has(label)).length;
  const isSquare = rows.length === columns.length;
  // R writes the column of node "1" as V1 or X1, and that of "St Mary" as St.Mary.
  const isRespelt = (label: string, at: number) =>
    label === `V${at + 1}` || nameKey(label.replace(/^X(?=\d)/, "")) === nameKey(rows[at]);
  const isRowIndex = shape.isAdjacency && rows.every((label, at) => label === String(Number(rows[0]) + at));
  if (!bipartite && isSquare && (shared === rows.length || columns.every(isRespelt))) {
    if (shared < rows.length) columns = rows;
    if (!shape.rowLabels && !shape.columnLabels)
      network.notices.push(
        message`[nodes-numbered] The matrix has no labels, so its nodes are numbered from 1.`,
      );
  } else if (!bipartite && isSquare && isRowIndex) {
    rows = columns;
  } else if (!bipartite && shared > 0 && shape.rowLabels && shape.columnLabels) {
    const columnSet = new Set(columns);
    const odd = columns.find((label) => !rowSet.has(label)) ?? rows.find((label) => !columnSet.has(label));
    const problem = `The matrix has ${quote(odd ?? "")} on one side only`;
    if (format !== "matrix")
      throw new Ambiguity(message`[ambiguous-matrix] ${problem}, as a cross table or a typing error would.`, [
        AS_MATRIX,
      ]);
    network.notices.push(
      message`[ambiguous-matrix] ${problem}. A label on both sides is one node; if they are two kinds of node,
        say ${option("bipartite", true)}.`,
    );
  } else {
    if (shared > 0) [rows, columns] = [rows.map((id) => `left:${id}`), columns.map((id) => `right:${id}`)];
    network.notices.push(
      message`[two-mode] The matrix is two-mode: its rows and columns are different nodes, such as
        ${quoted({ text: rows[0] })} and ${quoted({ otherText: columns[0] ?? "" })}.`,
    );
  }
  return [rows.map((id) => network.nodes.nodeOf(id)), columns.map((id) => network.nodes.nodeOf(id))];
}
