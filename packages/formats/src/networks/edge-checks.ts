// Checks each row of an edge list: it has both ends, and no stray cell that could have shifted them.
import { isNumber, isWholeNumber } from "@gnna/core/numeric/cell-values.ts";
import { message, quoted, words } from "@gnna/core/wording.ts";
import { Ambiguity, type Remedy } from "../ambiguity.ts";
import type { ColumnPair } from "../table/column-names.ts";
import { separatorName } from "../table/find-separator.ts";
import { type RowCursor, SPACES } from "../table/row-cursor.ts";
import { commonest } from "../table/sample.ts";
import type { Table } from "../table/table.ts";
import { AS_LISTS, mayBeLists } from "./neighbour-rows.ts";

/**
 * Rows may differ in length only where that cannot shift the endpoints, or when the user chose the columns.
 * The column `optional` may be empty.
 */
export function rowChecker(
  table: Table,
  [a, b]: ColumnPair,
  isChosen: boolean,
  optional = -1,
): (row: RowCursor) => void {
  const { header, sample, width, separator } = table;
  const { headerWidth = 0 } = table;
  // A header often has no name for the weights.
  const isWeighted = sample.every(
    ({ cells }) => cells.length === headerWidth + 1 && isNumber(cells[headerWidth]),
  );
  const usual = header ? headerWidth + Number(isWeighted) : commonest(sample.map((row) => row.cells.length));
  const hasOptionalWeights = sample.some(
    ({ cells }) => cells.length === 3 && isNumber(cells[2]) && !isWholeNumber(cells[2]),
  );
  const isLengthSafe = (row: RowCursor) => {
    if (isChosen || (header ? row.used <= usual : row.count === width || row.used === usual)) return true;
    return (
      !header &&
      usual <= 3 &&
      (row.used === 2
        ? hasOptionalWeights || sample[0].cells[2]?.startsWith("{")
        : row.used === 3 && hasOptionalWeights && isNumber(row.cell(2)))
    );
  };
  const isBlank = (row: RowCursor, column: number) =>
    (row.isEmpty(column) || (row.source[row.starts[column]] === 32 && row.cell(column).trim() === "")) &&
    column !== optional;

  return (row) => {
    if (isBlank(row, a) || isBlank(row, b)) {
      throw new Ambiguity(
        message`[missing-end] Line ${{ line: row.line }} lacks one end of its edge: ${quoted({ text: row.text() })}.`,
        row.count === 1 && mayBeLists(table) ? [AS_LISTS] : [],
        words`Fill it in or delete the line.`,
      );
    }
    if (row.used === usual || isLengthSafe(row)) return;
    const held = separator === SPACES ? "a space" : `the separator (${separatorName(separator)})`;
    throw new Ambiguity(
      message`[ragged-row] Line ${{ line: row.line }} has ${{ cells: row.used }} cells where
        ${header ? "the header has" : "most have"} ${{ usual }}: ${quoted({ text: row.text() })}.`,
      mayBeLists(table) ? [AS_LISTS] : trailingNumbers(table, [a, b], row),
      words`Give every row the same cells, and quote any id that holds ${held}.`,
    );
  };
}

/** Two columns can be read whatever follows, if that is a number or two on some of the rows. */
function trailingNumbers({ sample }: Table, ends: ColumnPair, row: RowCursor): Remedy[] {
  const rows = [...sample.map(({ cells }) => cells), row.cells().slice(0, row.used)];
  const lengths = new Set(rows.map(({ length }) => length));
  const shortest = Math.min(...lengths);
  // A damaged METIS file starts with a number of nodes that no later cell exceeds.
  if (rows.slice(1).every((cells) => cells.every((cell) => Number(cell) <= Number(rows[0][0])))) return [];
  if (
    lengths.size > 2 ||
    shortest <= Math.max(...ends) ||
    !rows.every((cells) => cells.slice(shortest).every(isNumber))
  )
    return [];
  const columns = ends.map((column) => column + 1);
  return [{ options: { columns }, when: "if the further cells are no nodes" }];
}
