// Matrix Market: a banner, a size line, and then entries by coordinate or column by column.

import { messageOf } from "@gnna/core/input-error.ts";
import { isWholeNumber } from "@gnna/core/numeric/cell-values.ts";
import { counted, countNotice, message, quote, quoted, refusal } from "@gnna/core/wording.ts";
import { latin1 } from "#platform";
import { Ambiguity, type Remedy } from "../ambiguity.ts";
import type { Text } from "../bytes/open-text.ts";
import { checkLimit } from "../limits.ts";
import { Collector } from "../nodes/collector.ts";
import type { ReadRequest } from "../read-options.ts";
import { findSeparator } from "../table/find-separator.ts";
import { RowCursor } from "../table/row-cursor.ts";
import type { Parsed } from "./network-reader.ts";
import { entryIn, placeIn } from "./numbered-cells.ts";

const WITHOUT_SIZE: Remedy = {
  options: { format: "edgelist" },
  when: "if the size line is missing",
};

export function readMatrixMarket(text: Text, options: ReadRequest): Parsed {
  const banner = /%\s?matrixmarket.*/.exec(latin1(text.bytes, 0, 1000).toLowerCase())?.[0] ?? "";
  const isDense = banner.includes("array");
  const isGeneral = !/symmetric|hermitian/.test(banner);
  const row = new RowCursor(text.bytes, findSeparator(text), { offset: 0, line: text.firstLine });
  if (!row.advanceToRow()) throw refusal`[no-edges] There are no edges: the size line is missing.`;
  const size = row.cells().slice(0, row.used);
  if (size.length !== (isDense ? 2 : 3) || !size.every(isWholeNumber)) {
    throw new Ambiguity(
      message`[bad-size-line] Line ${{ line: row.line }} should give the numbers of rows,
        columns${isDense ? "" : " and entries"}, but is ${quoted({ text: row.text() })}.`,
      isDense ? [] : [WITHOUT_SIZE],
    );
  }
  const [rows, columns, declared] = size.map(Number);
  const sizeLine = `line ${row.line} (${quote(row.text())})`;
  // A first entry has the form of a size line. That it is none shows when the others do not fit.
  const placeOf = (column: number, count: number): number => {
    try {
      return placeIn(row, column, count);
    } catch (error) {
      if (!(Number(row.cell(column)) > count)) throw error;
      throw new Ambiguity(
        message`[bad-size-line] ${messageOf(error)} The size on ${sizeLine} is wrong, or the size line is missing.`,
        [WITHOUT_SIZE],
      );
    }
  };
  const network = new Collector(options);
  const isTwoMode = rows !== columns || options.bipartite === true;
  checkLimit("nodes", isTwoMode ? rows + columns : rows, row.line);
  network.addNumberedNodes(rows, { prefix: isTwoMode ? "left:" : "" });
  const firstColumn = isTwoMode ? network.addNumberedNodes(columns, { prefix: "right:" }) : 0;
  if (isTwoMode)
    network.notices.push(
      message`[two-mode] The matrix is two-mode. Rows get the ids left:1, left:2, … and columns right:1, ….`,
    );

  // A dense symmetric matrix lists its lower triangle only, and a skew one leaves out the diagonal too.
  const topOf = (column: number) => (isGeneral ? 0 : column + Number(banner.includes("skew")));
  const expected = isDense
    ? isGeneral
      ? rows * columns
      : ((rows - topOf(0)) * (rows - topOf(0) + 1)) / 2
    : declared;
  const valueAt = isDense ? 0 : 2;
  let [entries, zeros, i, j] = [0, 0, topOf(0) - 1, 0];
  while (row.advanceToRow()) {
    if (!isDense) {
      i = placeOf(0, rows);
      j = placeOf(1, columns);
    } else if (entries === expected || row.used > (banner.includes("complex") ? 2 : 1)) {
      throw refusal`[too-many-entries] Line ${{ line: row.line }} has more entries than the matrix has room for.`;
    } else if (++i === rows) i = topOf(++j);
    entries++;
    const hasValue = row.used > valueAt && !banner.includes("pattern");
    if (hasValue && entryIn(row, valueAt) === 0 && entryIn(row, valueAt + 1) === 0) zeros++;
    else {
      network.addEdge(i, firstColumn + j);
      const isComplex = banner.includes("complex") && entryIn(row, valueAt + 1) !== 0;
      const value = isComplex ? `${row.cell(valueAt)} + ${row.cell(valueAt + 1)}i` : row.cell(valueAt);
      network.attributes.addValue(value || undefined, row.line);
    }
  }
  const counts = message`[count-differs] The size line promises ${counted({ expected })} entries, and there are
    ${counted({ entries })}.`;
  if (entries < expected)
    throw refusal`[cut-short] ${counts} The file is cut short, or its size line is wrong or missing.`;
  if (entries > expected) network.notices.push(counts);
  if (!isDense) network.notices.push(...countNotice("zero-entries", "Entries of 0 dropped", zeros));
  if (isGeneral && !isTwoMode) network.directed = network.edgeCount;
  return { draft: network.draft() };
}
