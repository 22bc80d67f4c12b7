// Works out a table's layout from its top rows.

import { isNumber, isWholeNumber } from "@gnna/core/numeric/cell-values.ts";
import { type Message, message, quoted } from "@gnna/core/wording.ts";
import type { Text } from "../bytes/open-text.ts";
import { findHead, type Head, labelsRows, recurs } from "./find-header.ts";
import { findSeparator } from "./find-separator.ts";
import { holdsMarkedIds, mayHoldMarkedIds, namesInComment } from "./marked-lines.ts";
import { SPACES } from "./row-cursor.ts";
import { commonest, type Row, type Sample, sampleRows } from "./sample.ts";
import type { TableKind } from "./table-kind.ts";

export interface TableOptions {
  readonly separator?: string;
  readonly header?: boolean;
}

export interface Layout {
  readonly separator: string;
  /** The column names, with "" above a column of row labels. */
  readonly header?: readonly string[];
  /** The number of columns that the header makes room for, with the unnamed ones at its end. */
  readonly headerWidth?: number;
  readonly headerLine?: number;
  /** The comments above the data. */
  readonly comments: readonly string[];
  /** Whole numbers that stand alone on the lines above the data. */
  readonly counts: readonly number[];
  /** The first rows of data. */
  readonly sample: readonly Row[];
  /** The usual number of cells in a row. */
  readonly width: number;
  readonly marksAreIds: boolean;
  /** The header, unless a row of data could look the same. Files that were joined repeat it. */
  readonly repeatable?: Row;
  readonly notices: Message[];
}

const SAMPLE_ROWS = 500;
const UNIT_OR_RULE = /^([-–:=+]*|\(\D*\)|\[\D*\]|%|years?)$/;

export function skipNotice({ line, text }: Pick<Row, "line" | "text">, as: string): Message {
  return message`[lines-skipped] Line ${{ line }} is skipped as ${{ as }}: ${quoted({ text })}.`;
}

export function findLayout(text: Text, kind: TableKind, options: TableOptions): Layout {
  const separator = findSeparator(text, kind, options.separator);
  const readTop = (marksAreIds: boolean): [Sample, Head] => {
    const top = sampleRows(text, separator, SAMPLE_ROWS, marksAreIds);
    if (top.fault) throw top.fault;
    return [top, findHead(top.rows, separator, kind, options.header)];
  };
  const plain = readTop(false);
  const isMarked = holdsMarkedIds(...plain, separator, kind);
  const [top, { titles, header, guessed, body }] = isMarked ? readTop(true) : plain;

  const isUnit = (cell: string) => UNIT_OR_RULE.test(cell) && !kind.isId?.(cell);
  const units = header && body[0]?.cells.every(isUnit) ? body.slice(0, 1) : [];
  const sample = body.slice(units.length);
  const width = commonest(sample.map((row) => row.count)) || (header?.count ?? 0);
  const comments = top.comments.filter(({ line }) => body.length === 0 || line < body[0].line);
  const isCount = (row: Row) => row.count === 1 && isWholeNumber(row.cells[0]);
  const notices = [
    ...titles.filter((row) => !isCount(row)).map((row) => skipNotice(row, "a title")),
    ...(header && guessed && header.cells[0] !== ""
      ? [
          message`[header-guessed] Line ${{ line: header.line }} is read as a header: ${quoted({ text: header.text })}.`,
        ]
      : []),
    ...units.map((row) => skipNotice(row, "part of the header")),
  ];
  const layout = {
    separator,
    comments: comments.map((comment) => comment.text),
    counts: titles.filter(isCount).map((row) => Number(row.cells[0])),
    sample,
    width,
    marksAreIds: isMarked || mayHoldMarkedIds(...plain, separator),
    notices,
  };
  if (header) {
    const withUnit = (name: string, at: number) =>
      units[0]?.cells[at]?.includes("%") ? `${name} (%)` : name;
    const names = [...(lacksCorner(header, sample, separator) ? [""] : []), ...header.cells.map(withUnit)];
    const mayBeData = recurs(header, sample) || kind.isId?.(header.cells[0]);
    return {
      ...layout,
      header: names,
      headerWidth: Math.max(names.length, header.count),
      headerLine: header.line,
      repeatable: mayBeData ? undefined : header,
    };
  }
  const comment = options.header === false ? undefined : comments.at(-1);
  const names = comment && namesInComment(comment.text, separator, width, kind);
  return names ? { ...layout, header: names, headerWidth: width, headerLine: comment.line } : layout;
}

/** R writes no name above its row names. A header may also be short because the last column has no name. */
function lacksCorner(header: Row, rows: readonly Row[], separator: string): boolean {
  const isShort = rows.every((row) => row.count === header.count + 1);
  if (!isShort || !rows.some((row) => row.cells.length === row.count)) return false;
  const column = (at: number) => rows.map((row) => row.cells[at] ?? "");
  if (new Set(column(0)).size < rows.length) return false;
  if (labelsRows(header.cells, rows) || [header, ...rows].every((row) => row.text.startsWith('"')))
    return true;
  if (separator !== SPACES && separator !== "\t") return false;
  if (header.count !== 2) return true;
  // Under "from to", three cells are a row name and an edge, or an edge and its weight.
  const [first, second, third] = [0, 1, 2].map((at) => column(at).every(isWholeNumber));
  if (!first || second !== third) return false;
  if (!second) return !column(2).every(isNumber);
  return (
    rows.every(({ cells }, at) => cells[0] === String(at + 1) && cells[1] !== cells[2]) &&
    new Set(column(2)).size > 1
  );
}
