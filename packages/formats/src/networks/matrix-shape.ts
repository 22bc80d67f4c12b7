// Tells an adjacency matrix from an edge list, and finds its labels.

import { message } from "@gnna/core/message.ts";
import { isMissing, isNumber, isWholeNumber, numberOf } from "@gnna/core/numeric/cell-values.ts";
import { Ambiguity, type Remedy } from "../ambiguity.ts";
import { checkLimit } from "../limits.ts";
import { shareWhere } from "../table/sample.ts";
import type { Table } from "../table/table.ts";
import { namedEndpoints } from "./endpoint-names.ts";
import { checkShape } from "./packed-edges.ts";

export interface MatrixShape {
  readonly columnLabels?: readonly string[];
  readonly rowLabels?: readonly string[];
  /** 1 when the table's first row of data holds the column labels, which are then numbers. */
  readonly skippedRows: number;
  readonly rows: number;
  readonly columns: number;
  /** Whether the entries have an empty diagonal or are symmetric, as between one set of nodes. */
  readonly isAdjacency: boolean;
}

/** Up to this size, a square of numbers may as well be a few edges with weights and times. */
const SMALL = 5;

/** NaN unless the cell is a number, a truth value or a cross. */
export function entryOf(cell: string): number {
  return /^(true|x)$/i.test(cell) ? 1 : /^false$/i.test(cell) ? 0 : numberOf(cell);
}

const isEntry = (cell: string) => cell === "0" || isMissing(cell) || !Number.isNaN(entryOf(cell));

export const AS_MATRIX: Remedy = {
  options: { format: "matrix" },
  when: "if each entry but 0 links its row and its column",
};

type Grid = readonly (readonly string[])[];

const isZero = (cell = ""): boolean => isMissing(cell) || entryOf(cell) === 0;
const withoutFirstColumn = (grid: Grid): Grid => grid.map((cells) => cells.slice(1));
const areDistinct = (cells: readonly string[]): boolean => new Set(cells).size === cells.length;
const hasEmptyDiagonal = (grid: Grid): boolean => grid.every((cells, at) => isZero(cells[at]));

function isAdjacency(grid: Grid): boolean {
  const mirrors = (cells: readonly string[], i: number): boolean =>
    grid.every((other, j) => cells[j] === other[i] || (isZero(cells[j]) && isZero(other[i])));
  return hasEmptyDiagonal(grid) || (grid.length > 3 && grid.every(mirrors));
}

/** Whether zeros are common, also in the first column, where an edge list would have ids. */
function isSparse(grid: Grid, columns: number): boolean {
  const zeros = (column: number): number => shareWhere(grid, (cells) => isZero(cells[column]));
  const top = Array.from({ length: Math.min(columns, 20) }, (_, column) => zeros(column));
  const sparse = top.filter((share) => share >= 0.25).length;
  return columns > 2 && grid.length > 2 && top[0] >= 0.25 && sparse >= 0.6 * top.length;
}

export function matrixShape(table: Table, mostRows?: number): MatrixShape {
  const { sample, width } = table;
  const firstCells: string[] = [];
  table.scan((row) => checkLimit("nodes", firstCells.push(row.cell(0).trim()), row.line), mostRows);
  const grid = sample.map(({ cells }) => cells);
  const hasNumberedTop = !table.header && isNumberedTop(grid, firstCells);
  const header = hasNumberedTop ? sample[0].cells : table.header;
  if (hasNumberedTop) firstCells.shift();
  const rows = firstCells.length;
  const body = grid.slice(Number(hasNumberedTop));
  const beside = withoutFirstColumn(body);
  // Numbers label the rows if they all differ, and the rest is a matrix without them.
  const hasNumberedRows =
    rows > 2 &&
    areDistinct(firstCells) &&
    !(rows === width && isAdjacency(body)) &&
    ((rows === width - 1 && isAdjacency(beside)) || isSparse(beside, width - 1));
  const hasRowLabels =
    header?.[0] === "" ||
    header?.length === rows + 1 ||
    shareWhere(firstCells, isEntry) < 0.9 ||
    (hasNumberedTop && !isNumber(grid[0][0])) ||
    hasNumberedRows;
  const columnLabels = header?.slice(Number(hasRowLabels));
  const cells = width - Number(hasRowLabels);
  // A separator at the end of each row makes no column.
  const hasSpareCell = cells > rows && sample.every((row) => row.count > row.cells.length);
  return {
    columnLabels,
    rowLabels: hasRowLabels ? firstCells : undefined,
    skippedRows: Number(hasNumberedTop),
    rows,
    columns: columnLabels?.length ?? cells - Number(hasSpareCell),
    isAdjacency: isAdjacency(hasRowLabels ? beside : body),
  };
}

/** Numbers above the columns: one row too many, a row after a named corner, or the same as start the rows. */
function isNumberedTop([top, ...below]: Grid, firstCells: readonly string[]): boolean {
  if (top.length < 3) return false;
  const labels = top.slice(1);
  if (!isEntry(top[0])) {
    // Under a corner such as "source", the rows have numbers for labels too, or fewer and smaller entries.
    const rises = labels.every(
      (label, at) => isWholeNumber(label) && (at === 0 || Number(label) > Number(labels[at - 1])),
    );
    const isFirstRow =
      firstCells.length === labels.length && hasEmptyDiagonal(withoutFirstColumn([top, ...below]));
    return (
      areDistinct(labels) &&
      !isFirstRow &&
      (firstCells.slice(1).every(isNumber) || (rises && labels.length > 2))
    );
  }
  if (firstCells.length === top.length + 1)
    return (
      top.every((cell, at) => Number(cell) === Number(top[0]) + at) ||
      (areDistinct(top) && isAdjacency(below))
    );
  const isMirrored =
    firstCells.length === top.length && labels.every((label, at) => label === firstCells[at + 1]);
  return (
    isMirrored && top.length > SMALL && labels.every(isWholeNumber) && new Set(labels).size === labels.length
  );
}

/** The shape of the table if it is a matrix. Throws if it is like one, but not square. */
export function detectMatrix(table: Table): MatrixShape | undefined {
  const { header, sample, width, comments } = table;
  if (sample.length < 2 || width < 3 || comments.some((comment) => /^%\s*(a?sym|bip)\b/.test(comment)))
    return;
  const hasOwnLabels = sample.every(
    ({ cells }) => cells[0] !== "" && !isNumber(cells[0]) && header?.includes(cells[0]),
  );
  if (header && !hasOwnLabels && namedEndpoints(header)) return;
  const areEntries = (column: number) =>
    shareWhere(sample, ({ cells }) => isEntry(cells[column] ?? "")) > 0.9;
  if (!hasOwnLabels && !(areEntries(1) && areEntries(2))) return;

  const shape = matrixShape(table, width + 2);
  const { rows, columns, rowLabels, columnLabels } = shape;
  const cells = sample.slice(shape.skippedRows).map((row) => row.cells.slice(rowLabels ? 1 : 0));
  const entries = cells.map((row) => row.map((cell) => (isMissing(cell) ? 0 : entryOf(cell))));
  const isBinary = entries.every((row) => row.every((entry) => entry === 0 || entry === 1));
  // A cross table counts the rows of an edge list, so its two sides share some labels.
  const labelSet = new Set(columnLabels);
  const shared = rowLabels?.filter((label) => labelSet.has(label)).length ?? 0;
  // pandas numbers both the rows and the columns of any table from 0.
  const areTelling =
    !rowLabels?.every(isNumber) ||
    (columnLabels?.some((label, at) => label !== String(at)) &&
      (header !== undefined || cells.flat().some(isZero)));
  const isCrossTable =
    rowLabels !== undefined &&
    areDistinct(rowLabels) &&
    (isSparse(cells, columns) || (areTelling && shared >= Math.max(2, 0.3 * Math.min(rows, columns))));
  if (rows === columns) {
    if (rowLabels && !columnLabels && rows < 3) return;
    return hasOwnLabels ||
      isBinary ||
      hasEmptyDiagonal(cells) ||
      (rows > 3 && shape.isAdjacency) ||
      isCrossTable ||
      (rows > SMALL && shareWhere(cells.flat(), isEntry) > 0.9)
      ? shape
      : undefined;
  }
  const isMostlyZero =
    shareWhere(
      entries.flatMap((row) => row.slice(0, 2)),
      (entry) => entry === 0,
    ) > 0.5;
  const hasTwoKinds = header?.[0] === "" && rowLabels?.every((label) => !isNumber(label) && label !== "");
  if (
    !hasOwnLabels &&
    !isCrossTable &&
    !hasTwoKinds &&
    !((isBinary || isMostlyZero) && rows > 2 && columns > (header ? 1 : 2))
  )
    return;
  if (!isBinary) checkShape(table);
  throw new Ambiguity(
    message`[matrix-not-square] From line ${{ line: sample[0].line }} on this looks like a matrix, but it is not square.`,
    [AS_MATRIX],
  );
}
