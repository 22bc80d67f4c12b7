// Cells of the formats that number their nodes, such as Matrix Market, Pajek and METIS.
import { counted, quoted, refusal } from "@gnna/core/wording.ts";
import type { RowCursor } from "../table/row-cursor.ts";

const ZERO = 48;

/** The place, from 0, of the node that a cell names by its number. */
export function placeIn(row: RowCursor, column: number, count: number, first = 1): number {
  if (row.isEmpty(column))
    throw refusal`[missing-end] Line ${{ line: row.line }} lacks one end of its edge: ${quoted({ text: row.text() })}.`;
  let value = 0;
  for (let at = row.starts[column]; at < row.ends[column]; at++) {
    const digit = row.source[at] - ZERO;
    value = digit >= 0 && digit <= 9 ? 10 * value + digit : Number.NaN;
  }
  if (Number.isNaN(value)) value = Number(row.cell(column));
  if (Number.isInteger(value) && value >= first && value < first + count) return value - first;
  throw refusal`[bad-node-number] Line ${{ line: row.line }} has ${quoted({ cell: row.cell(column) })} where it
    needs a node's number, from ${{ first }} to ${counted({ count: first + count - 1 })}.`;
}

/** The value of a matrix entry. */
export function entryIn(row: RowCursor, column: number): number {
  const value = Number(row.cell(column).replace(",", "."));
  if (!Number.isNaN(value)) return value;
  throw refusal`[not-a-number] Line ${{ line: row.line }} has ${quoted({ cell: row.cell(column) })} where the
    matrix needs a number.`;
}
