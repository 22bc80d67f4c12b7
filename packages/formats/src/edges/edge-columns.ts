// Weights, times and costs in the columns of an edge list, and a count of whatever else the rows hold.

import { isMissing, isNumber, isTime, isWholeNumber, numberOf } from "@gnna/core/numeric/cell-values.ts";
import { countNotice, quote, quoted, refusal } from "@gnna/core/wording.ts";
import { bytesOf } from "#platform";
import type { ReadRequest } from "../read-options.ts";
import { type ColumnPair, findColumn, isTimeName, isWeightName, nameKey } from "../table/column-names.ts";
import type { RowCursor } from "../table/row-cursor.ts";
import { shareWhere } from "../table/sample.ts";
import type { Table } from "../table/table.ts";
import { Cells } from "./cells.ts";
import { EdgeAttributes } from "./edge-attributes.ts";
import { countsRows, type EdgeValues, edgeValuesOf, type Role, wantedColumns } from "./edge-values.ts";
import { Occasions } from "./occasions.ts";

export interface EdgeColumns {
  /** Call once for every edge. */
  add(row: RowCursor): void;
  values(): EdgeValues;
  /** The number of rows that Gephi's column Type calls directed. */
  directed: number;
}

/** What is known of the columns beside the endpoints, without a header. */
export interface KnownColumns {
  readonly time?: number;
  /** Those that something else reads. */
  readonly taken?: readonly number[];
}

const MOST_NAMED = 10;
const MOST_COLUMNS = 50;
const [ZERO, UPPER_D, LOWER_D] = bytesOf("0Dd");
const PYTHON_FIELD = /(['"])(.*?)\1: *(?:np\.\w+\()?(?:'([^']*)'|"([^"]*)"|([^,})]*))/g;
const CLOCK_ONLY = /^\d\d?:\d\d[\d:.]*( ?[ap]m)?$/i;

export function edgeColumns(
  table: Table,
  ends: ColumnPair,
  known: KnownColumns,
  request: ReadRequest,
): EdgeColumns {
  const { header, sample } = table;
  if (!header && sample[0].cells[2]?.startsWith("{")) return pythonData(request);

  const width = Math.max(header?.length ?? 0, ...sample.map(({ cells }) => cells.length));
  const others = [...Array(Math.min(width, MOST_COLUMNS)).keys()].filter((column) => !ends.includes(column));
  const cellsOf = (column: number): string[] =>
    sample.map(({ cells }) => cells[column] ?? "").filter((cell) => !isMissing(cell));
  const nameOf = (column: number): string => header?.[column] || `column ${column + 1}`;
  const holdsDates = (column: number): boolean => shareWhere(cellsOf(column), isTime) > 0.5;

  const read = wantedColumns(request).flatMap(([role, name]) => {
    const column = columnFor(role, name, table, width, ends, known);
    if (column === undefined) return [];
    if (ends.includes(column))
      throw refusal`[column-is-an-end] The ${{ role }} cannot be read from column ${{ column: column + 1 }},
        which holds an end of the edge.`;
    // A date and a time of day often have a column each.
    const isClock = role === "time" && CLOCK_ONLY.test(cellsOf(column)[0] ?? "");
    const dates = others.filter(
      (other) => isClock && holdsDates(other) && !CLOCK_ONLY.test(cellsOf(other)[0]),
    );
    const days = others.find((other) => isClock && /^(day|date)$/.test(nameKey(header?.[other] ?? "")));
    if (dates.length > 1 || (dates.length === 0 && days !== undefined))
      throw refusal`[times-without-dates] ${quoted({ text: nameOf(column) })} holds times of day. Put each one's
        date in the same cell.`;
    return [{ role, column, dateColumn: dates.at(0), cells: new Cells(nameOf(column)) }];
  });
  const isRead = (column: number): boolean =>
    read.some((used) => used.column === column || used.dateColumn === column) ||
    known.taken?.includes(column) === true;
  const roleOf = (column: number): Role | undefined => read.find((used) => used.column === column)?.role;
  const timeColumns = others.filter(
    (column) =>
      roleOf(column) === "time" ||
      (roleOf(column) !== "weight" &&
        (column === known.time || isTimeName(header?.[column] ?? "") || holdsDates(column))),
  );
  const numeric = others.filter(
    (column) =>
      !isRead(column) && !timeColumns.includes(column) && shareWhere(cellsOf(column), isNumber) > 0.5,
  );
  const likelyWeight = numeric.find((column) =>
    header?.[column] === undefined ? column === Math.max(...ends) + 1 : isWeightName(header[column]),
  );
  const weightAt = request.edgeWeight === undefined ? (likelyWeight ?? -1) : -1;
  const typeAt = header?.map(nameKey).indexOf("type") ?? -1;
  const occasions = wantedColumns(request).length > 0 && timeColumns.length > 0 ? new Occasions() : undefined;
  let [weighted, zeros, widest] = [0, 0, header?.length ?? 2];

  return {
    directed: 0,
    add(row: RowCursor): void {
      const { source, starts } = row;
      for (let at = 0; at < read.length; at++) {
        const { cells, column, dateColumn } = read[at];
        if (dateColumn === undefined) cells.addFrom(row, column);
        else cells.add(`${row.cell(dateColumn)} ${row.cell(column)}`, row.line);
      }
      if (occasions) {
        for (const column of timeColumns)
          if (!row.isEmpty(column)) occasions.mix(source, starts[column], row.ends[column]);
        occasions.endRow();
      }
      if (row.used <= 2) return;
      if (row.used > widest) widest = row.used;
      if (weightAt >= 0 && !row.isEmpty(weightAt)) {
        weighted++;
        const mayBeZero = source[starts[weightAt]] === ZERO && source[row.ends[weightAt] - 1] === ZERO;
        if (mayBeZero && numberOf(row.cell(weightAt)) === 0) zeros++;
      }
      const initial = typeAt >= 0 && !row.isEmpty(typeAt) ? source[starts[typeAt]] : 0;
      if ((initial === UPPER_D || initial === LOWER_D) && row.cell(typeAt).toLowerCase() === "directed")
        this.directed++;
    },
    values(): EdgeValues {
      const unread = numeric
        .filter((column) => column === weightAt || header?.[column])
        .map((column) => [header?.[column] || String(column + 1), weighted] as const);
      const values = edgeValuesOf(
        {
          cells: Object.fromEntries(read.map(({ role, cells }) => [role, cells])),
          occasions: occasions?.values,
          unread: new Map(unread),
          likelyDecimalComma: table.separator === ";",
        },
        request,
      );
      const ignored = [...Array(widest).keys()].filter(
        (column) => !ends.includes(column) && column !== weightAt && !isRead(column),
      );
      const names = ignored
        .slice(0, MOST_NAMED)
        .map((column) => (header?.[column] ? quote(header[column]) : nameOf(column)));
      const more = ignored.length > MOST_NAMED ? ", …" : "";
      return {
        ...values,
        notices: [
          ...countNotice("columns-ignored", "Columns ignored", ignored.length, names.join(", ") + more),
          ...countNotice(
            "zero-weights",
            "Edges of weight 0 kept",
            zeros,
            "delete those rows if they are no contacts",
          ),
          ...values.notices,
        ],
      };
    },
  };
}

/** The columns that the request names outright, which therefore hold no ids. */
export function namedColumns({ header = [] }: Table, request: ReadRequest): number[] {
  return wantedColumns(request).map(([, name]) =>
    isWholeNumber(name) ? Number(name) - 1 : header.findIndex((title) => nameKey(title) === nameKey(name)),
  );
}

/** Undefined where the weight is the count of rows. */
function columnFor(
  role: Role,
  name: string,
  { header }: Table,
  width: number,
  ends: ColumnPair,
  known: KnownColumns,
): number | undefined {
  const isNamed = header?.some((title) => nameKey(title) === nameKey(name));
  if (!isNamed && countsRows(role, name)) return undefined;
  // Where the file names no such column, its usual name will do.
  if (!isNamed && role === "time" && isTimeName(name)) {
    if (known.time !== undefined) return known.time;
    if (!header && !ends.includes(0)) return 0;
  }
  const isThirdUnnamed = width >= 3 && header?.[2] === undefined && known.time !== 0;
  if (!isNamed && nameKey(name) === "weight" && isThirdUnnamed && (width === 3 || known.time === 3)) return 2;
  return findColumn(name, header, width);
}

/** networkx writes an edge's data after its ends, as {'weight': 2.5}. */
function pythonData(request: ReadRequest): EdgeColumns {
  const attributes = new EdgeAttributes(request);
  return {
    directed: 0,
    add(row: RowCursor): void {
      const matches = row.ends[2] - row.starts[2] > 2 ? [...row.cell(2).matchAll(PYTHON_FIELD)] : [];
      attributes.add(
        matches.map(([, , name, single, double, bare]) => [name, single ?? double ?? bare.trim()]),
        row.line,
      );
    },
    values: () => attributes.values(),
  };
}
