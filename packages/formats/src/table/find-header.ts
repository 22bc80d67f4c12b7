// Sorts the top rows of a table into titles, a header and data.
import { isMissing, isNumber, isTime, isWholeNumber } from "@gnna/core/numeric/cell-values.ts";
import { SPACES } from "./row-cursor.ts";
import { commonest, lowerHalf, type Row } from "./sample.ts";
import type { TableKind } from "./table-kind.ts";

export interface Head {
  readonly titles: readonly Row[];
  readonly header?: Row;
  /** Whether the header's names were unknown, so that only its looks set it apart from the data. */
  readonly guessed: boolean;
  readonly body: readonly Row[];
}

const MOST_TITLES = 30;
/** Above this many codes, one word is a name by itself. Above fewer, its neighbour must be one too. */
const MANY_ROWS = 5;

const isValue = (cell: string) => isNumber(cell) || isTime(cell);
const filledCells = (row: Row) => row.cells.filter((cell) => cell !== "");

/** `given` is the user's word on whether there is a header. */
export function findHead(rows: readonly Row[], separator: string, kind: TableKind, given?: boolean): Head {
  const split = (titles: number, hasHeader: boolean, guessed = false) => ({
    titles: rows.slice(0, titles),
    header: hasHeader ? rows[titles] : undefined,
    guessed,
    body: rows.slice(titles + Number(hasHeader)),
  });
  if (given === false || rows.length === 0) return split(0, false);

  // The words of a title, such as "Trips from home to work", outnumber the columns.
  const mostNames =
    separator === SPACES
      ? Math.max(...lowerHalf(rows).map((row) => row.count)) + 1
      : Number.POSITIVE_INFINITY;
  const isKnown = (row: Row) => row.count <= mostNames && kind.isHeader?.(row.cells) === true;
  // A title of one word, such as "Nodes", may be a known name too.
  const isOutdone = (row: Row, next?: Row) =>
    next &&
    isKnown(next) &&
    filledCells(next).length > filledCells(row).length &&
    filledCells(row).length === 1;
  const known = rows
    .slice(0, MOST_TITLES)
    .findIndex((row, at) => isKnown(row) && !isOutdone(row, rows[at + 1]));
  if (known >= 0 && !rows.slice(0, known).some((row) => isData(row, rows.slice(known), kind))) {
    return split(known, true);
  }
  let titles = 0;
  while (titles < Math.min(MOST_TITLES, rows.length - 1) && isTitle(rows.slice(titles), separator, kind))
    titles++;
  if (given) return split(titles, true);
  const [top, ...below] = rows.slice(titles);
  const columns = kind.suggestiveColumns?.(top.cells);
  if (columns && !resemblesData(top, below, columns)) return split(titles, true);
  return split(titles, looksLikeHeader(top, below, kind), true);
}

/** Whether a row above a likely header belongs to the table after all. */
function isData(row: Row, [header, ...below]: readonly Row[], kind: TableKind): boolean {
  if (filledCells(row).length < filledCells(header).length) return false;
  return kind.isId ? kind.isId(row.cells[0]) : row.cells.every(isNumber) || recurs(row, below);
}

function isTitle([row, ...below]: readonly Row[], separator: string, kind: TableKind): boolean {
  const width = commonest(lowerHalf(below).map(({ cells }) => cells.length));
  const filled = filledCells(row);
  if (width < 2 || kind.isId?.(row.cells[0])) return false;
  if (row.count === 1 && isWholeNumber(filled[0])) return true;
  if (filled.every(isValue)) return false;
  if (filled.length === 1 || filled[0].endsWith(":")) return !recurs(row, below);
  const overNumbers = !isValue(filled[0]) && lowerHalf(below).every(({ cells }) => isValue(cells[0]));
  if (separator !== SPACES || (!overNumbers && recurs(row, below))) return false;
  // A title's words pass for cells. It shows by their number, or by the empty line that sets it off.
  const isSetOff = below[0].line > row.line + 1 && (below.length < 2 || below[1].line === below[0].line + 1);
  const fitsAsHeader = filled.length === width || (filled.length === width - 1 && row.text.startsWith('"'));
  return fitsAsHeader ? isSetOff && !overNumbers && filled[0].length > 3 : overNumbers || isSetOff;
}

/** Whether one of the row's first two cells turns up again, as an id would and a name would not. */
export function recurs(row: Row, below: readonly Row[]): boolean {
  const cells = filledCells(row).slice(0, 2);
  return below.some((other) => other.text !== row.text && other.cells.some((cell) => cells.includes(cell)));
}

/** "node1" is no name above "node7", nor "a" above "c". */
function resemblesData(row: Row, below: readonly Row[], columns: readonly number[]): boolean {
  const shapeOf = (cell = "") =>
    cell
      .slice(0, 100)
      .replace(/\d+/g, "9")
      .replace(/(?<![A-Z])[A-Z]$|(?<![A-Za-z])[a-z]$/, "*");
  const shapes = new Set(columns.map((column) => shapeOf(row.cells[column])));
  if (below.length === 0) return [...shapes].every((shape) => /[9*]$/.test(shape));
  return below.some(
    (other) => other.text !== row.text && columns.some((at) => shapes.has(shapeOf(other.cells[at]))),
  );
}

/** Whether these names start the rows below, in the same order, as in a matrix. */
export function labelsRows(names: readonly string[], rows: readonly Row[]): boolean {
  const startsRow = ({ cells, count }: Row, at: number) => cells[0] === names[at] && count > names.length;
  return names.length > 2 && rows.length > 2 && rows.every(startsRow);
}

function looksLikeHeader(top: Row, rows: readonly Row[], kind: TableKind): boolean {
  const below = rows.filter((row) => row.text !== top.text);
  if (below.length === 0) return false;
  const { cells } = top;
  // pandas and spreadsheets leave the corner above row labels empty, and R leaves it out.
  if (cells[0] === "" && (cells.length > 2 || kind.isId) && below.every((row) => row.cells[0] !== ""))
    return true;
  if (top.text.startsWith('"') && top.count > 1 && below.every((row) => row.count === top.count + 1))
    return true;
  if (labelsRows(cells, below) || (!isValue(cells[0]) && labelsRows(cells.slice(1), below))) return true;
  // pandas numbers the columns that have no names.
  if (cells.length > 1 && cells.every((cell, at) => cell === String(at))) {
    return below.every((row) => !isValue(row.cells[0]) && !isValue(row.cells[1] ?? ""));
  }
  if (cells.some(isValue) || kind.isId?.(cells[0])) return false;
  // A lone unknown word above known ids is more likely a wrong id, which must not pass unnoticed.
  if (kind.isId && cells.length === 1) return false;
  const namesValues = (name: string, column: number) => {
    const values = below.map((row) => row.cells[column] ?? "").filter((cell) => !isMissing(cell));
    return !isMissing(name) && values.length > 0 && values.every(isValue);
  };
  const namesCodes = (name: string, column: number) =>
    !/\d/.test(name) && below.every((row) => /\d/.test(row.cells[column] ?? ""));
  // The names above a cross table may start its rows too.
  if (cells.length > 2 && cells.slice(1).every((name, at) => namesValues(name, at + 1))) return true;
  const firstTwo = below.map((row) => ({ ...row, cells: row.cells.slice(0, 2) }));
  const overCodes = cells.slice(0, 2).map(namesCodes);
  const areCodesNamed = below.length < MANY_ROWS ? overCodes.every(Boolean) : overCodes.some(Boolean);
  return !recurs(top, firstTwo) && (cells.some(namesValues) || areCodesNamed);
}
