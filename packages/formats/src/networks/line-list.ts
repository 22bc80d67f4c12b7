// A line list has a row for each case or person, who may have no infector or contact.
import { type ColumnPair, isIdName, stemOf } from "../table/column-names.ts";
import type { Table } from "../table/table.ts";
import { isInfectorName, namedEndpoints } from "./endpoint-names.ts";
import { blendsIn, isPlaceholder, LONGEST_PLACEHOLDER } from "./placeholders.ts";

/** What a line list writes for a case that no other case infected. */
const NO_INFECTOR = /^(0|na|index([ _]case)?|primary|seed|imported|import|community|external|travel)$/i;

export interface LineList {
  /** The column that has a node in every row, and the one that may name nobody. */
  readonly own: number;
  readonly other: number;
  isNobody(cell: string): boolean;
}

/** `isChosen` says that the user named the columns. */
export function findLineList(table: Table, ends: ColumnPair, isChosen: boolean): LineList | undefined {
  const { header, sample } = table;
  if (!header) return;
  const names = ends.map((column) => header[column] ?? "");
  const cells = ends.map((column) => sample.map((row) => row.cells[column] ?? ""));
  const isKey = (end: number): boolean =>
    !cells[end].includes("") && new Set(cells[end]).size === sample.length;
  // Under source,target or id1,id2 the two ends are equals, and each needs a node.
  const areEquals = stemOf(names[0]) === stemOf(names[1]) || namedEndpoints(names) !== undefined;
  const ownsRow = (end: number): boolean =>
    names.some(isInfectorName)
      ? isInfectorName(names[1 - end])
      : !areEquals && !isIdName(names[1 - end]) && (isIdName(names[end]) || (isChosen && isKey(end)));
  const side = [0, 1].find(ownsRow);
  if (side === undefined) return;

  const [own, other] = [ends[side], ends[1 - side]];
  // In a list of pairs, as under infector,infectee, a 0 may well be the first case.
  const listsEveryCase = isIdName(names[side]) && isInfectorName(names[1 - side]);
  const mayBeNobody = (cell: string): boolean =>
    isPlaceholder(cell) || (listsEveryCase && NO_INFECTOR.test(cell));
  // Whoever has a row is somebody, whatever their id.
  const verdicts = new Map<string, boolean>();
  table.scan((row) => {
    const isShort = row.ends[own] - row.starts[own] <= LONGEST_PLACEHOLDER;
    if (isShort && mayBeNobody(row.cell(own))) verdicts.set(row.cell(own), false);
  });
  const isNobody = (cell: string): boolean => {
    if (!mayBeNobody(cell)) return cell.trim() === "";
    if (!verdicts.has(cell))
      verdicts.set(cell, listsEveryCase || !blendsIn(cell, [...new Set(cells[1 - side])]));
    return verdicts.get(cell) === true;
  };
  return { own, other, isNobody };
}
