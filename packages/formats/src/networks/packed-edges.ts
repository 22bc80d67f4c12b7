// Refuses the tables that pack several edges into a row or a cell, and would pass for edge lists.
import { isWholeNumber } from "@gnna/core/numeric/cell-values.ts";
import { quoted, refusal } from "@gnna/core/wording.ts";
import { ungrouped, wholeNumberIn } from "../nodes/id-spelling.ts";
import type { ColumnPair } from "../table/column-names.ts";
import { shareWhere } from "../table/sample.ts";
import type { Table } from "../table/table.ts";
import { shapeOf } from "./column-profiles.ts";

/** Widths at which two or three rows are unlikely to be two or three edges. */
const [WIDE, VERY_WIDE] = [7, 20];

export function checkShape(table: Table): void {
  const { sample, width } = table;
  if (isPrintedList(table))
    throw refusal`[printed-list] Line ${{ line: sample[0].line }} (${quoted({ text: sample[0].text })}) looks
      like a list that a program printed. Write one edge a line, without brackets.`;
  if (runsAcross(table))
    throw refusal`[transposed-edges] There are only ${{ rows: sample.length }} rows, of ${{ width }} cells each,
      so the edges seem to run across. Transpose the table, to have one edge a row.`;
}

/** The commas of "[(0, 1), (1, 2)]" cut it into cells with brackets that do not close. */
function isPrintedList({ header, sample }: Table): boolean {
  const isUnbalanced = (cell = ""): boolean => cell.split(/[([{]/).length !== cell.split(/[)\]}]/).length;
  const rows = [...(header ? [header] : []), ...sample.map(({ cells }) => cells)];
  return rows.every((cells) => isUnbalanced(cells[0]) || isUnbalanced(cells[1]));
}

/** One row of sources and one of targets. Labels may stand before them, numbers above, and weights below. */
function runsAcross({ header, sample, width }: Table): boolean {
  if (sample.length < 2 || sample.length > 3 || width < sample.length + 2) return false;
  const [sources, targets] = sample.map(({ cells }) => cells.slice(1));
  if (sources.length !== targets.length || header?.slice(1).every(isWholeNumber) === false) return false;
  if (width > VERY_WIDE) return true;
  const ids = [...sources, ...targets];
  if (new Set(ids.map((id) => (/\d/.test(id) ? shapeOf(id) : "word"))).size > 1) return false;
  if (width > WIDE) return true;
  // In a narrow table an id must recur in another column, and no cell may look like a weight or a time.
  const crosses = sources.some((id, at) => targets.some((other, place) => other === id && place !== at));
  const sizes = ids.map(({ length }) => length);
  const isEven = !ids.every(isWholeNumber) || Math.max(...sizes) <= Math.min(...sizes) + 1;
  return crosses && isEven && !ids.some((id) => /[.,]\d*[1-9]/.test(id));
}

/** Refuses a column whose cells list several nodes, as in "k2, k3". */
export function checkOneIdACell({ sample }: Table, ends: ColumnPair): void {
  const partsOf = (cell: string): string[] =>
    ungrouped(cell) || wholeNumberIn(cell) || cell.length > 1000
      ? [cell]
      : cell
          .replace(/^c\(|^[[{]|[\]})]$|['"]/g, "")
          .split(/\s*[,;|/+&\n]\s*| and |\s+/)
          .filter(Boolean);
  const columns = ends.map((column) => sample.map(({ cells }) => cells[column] ?? ""));
  const ids = new Set(columns.flat());
  for (const [end, cells] of columns.entries()) {
    const partners = columns[1 - end];
    if (partners.some((cell) => /[,;|]/.test(cell))) continue;
    const shapes = new Set(partners.filter((cell) => /\d/.test(cell)).map(shapeOf));
    const isId = (part: string): boolean => ids.has(part) || shapes.has(shapeOf(part));
    const isList = (cell: string): boolean =>
      shareWhere(partsOf(cell), isId) >= (/[,;|]/.test(cell) ? 0.5 : 1) && !partners.includes(cell);
    const parted = cells.filter((cell) => partsOf(cell).length > 1);
    if (shareWhere(parted, isList) < 0.5) continue;
    const at = cells.findIndex((cell) => partsOf(cell).length > 1 && isList(cell));
    throw refusal`[several-contacts-in-row] Line ${{ line: sample[at].line }} has several ids in one cell:
      ${quoted({ cell: cells[at] })}. Give each contact a row of its own.`;
  }
}
