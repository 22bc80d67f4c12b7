import { isNumber } from "@gnna/core/numeric/cell-values.ts";
import { quoted, refusal } from "@gnna/core/wording.ts";
import type { Text } from "../bytes/open-text.ts";
import { NO_SEPARATOR, SPACES } from "./row-cursor.ts";
import { commonest, lowerHalf, type Row, type Sample, sampleRows, shareWhere } from "./sample.ts";
import type { TableKind } from "./table-kind.ts";

// Where two fit alike the earlier wins: commas turn up inside names and numbers, tabs hardly ever.
const DELIMITERS = ["\t", ";", ",", "|"];
const SAMPLE_ROWS = 100;
const NAMES = new Map([
  ["\t", "tab"],
  [SPACES, "space"],
  [",", "comma"],
  [";", "semicolon"],
  [NO_SEPARATOR, "none"],
]);
const NUMBERS_APART = /^\d+\s+\d+(\s+[\d.-]+){0,9}$/;
const GROUPED = /^\d{1,3}(\s\d{3})+$/;
const PYTHON_ROW = /^(\([^()]*\)( \([^()]*\)|$)|\S*[^\s,;|] \S*[^\s,;|] \{)/;

export function separatorName(separator: string): string {
  return NAMES.get(separator) ?? separator;
}

function separatorNamed(name: string): string {
  const separator =
    [...NAMES].find(([, known]) => known === name.toLowerCase())?.[0] ?? name.replace("\\t", "\t");
  if (/^[\t\n !#-~]$/.test(separator)) return separator;
  throw refusal`[bad-option] The separator ${quoted({ name })} must be one ASCII character, "tab" or "space".`;
}

/** Unless given or declared, the separator that parts most rows into the same number of cells. */
export function findSeparator(text: Text, kind: TableKind = {}, given?: string): string {
  if (text.wrappings.includes("xlsx")) return ",";
  if (given) return separatorNamed(given);
  if (text.separator) return text.separator;

  const sampleBy = (separator: string): Sample => {
    const plain = sampleRows(text, separator, SAMPLE_ROWS);
    return plain.rows.length > 0 ? plain : sampleRows(text, separator, SAMPLE_ROWS, true);
  };
  const rowsBy = (separator: string): readonly Row[] => sampleBy(separator).rows;
  const delimited = DELIMITERS.map((separator) => ({ separator, ...sampleBy(separator) }));
  const headed = delimited.find(
    ({ rows: [top, next] }) => top?.count > 1 && next?.count > 1 && kind.isHeader?.(top.cells),
  );
  if (headed) return headed.separator;
  if (kind.isOneColumn?.(rowsBy(NO_SEPARATOR))) return NO_SEPARATOR;
  const spaced = rowsBy(SPACES);
  if (
    spaced.length > 0 &&
    lowerHalf(spaced).every((row) => PYTHON_ROW.test(row.text) && !row.text.includes("\t"))
  ) {
    return SPACES;
  }
  const isSpacedHeader = /^[\w" ]+$/.test(spaced[0]?.text ?? "") && kind.isHeader?.(spaced[0].cells);
  if (isSpacedHeader && spaced[0].count > 1 && evenness(spaced) === 1) return SPACES;
  // A wrong separator may make a quote seem unclosed, which ends its sample early.
  const reach = ({ rows, fault }: Sample): number => (fault ? rows.length : SAMPLE_ROWS);
  const fitting = delimited
    .filter(({ separator, rows }) => fits(separator, rows, spaced))
    .sort((a, b) => reach(b) - reach(a) || evenness(b.rows) - evenness(a.rows));
  return fitting[0]?.separator ?? SPACES;
}

function fits(separator: string, rows: readonly Row[], spaced: readonly Row[]): boolean {
  const lower = lowerHalf(rows);
  const isParted = (row: Row) => row.count > 1;
  const parted = shareWhere(lower, isParted);
  // A short table may have a header and then only a faulty row.
  if (parted === 0) return rows.length > 0 && isParted(rows[0]) && !spaced.some(isParted);
  if (parted < 0.5 && shareWhere(lowerHalf(spaced), isParted) > parted) return false;
  // "1 2 0,5" is parted by its spaces, "1,\t2" by its comma, and "1 001;1 002" by its semicolon.
  const isGrouped = ({ cells: [a, b = ""] }: Row) => separator === ";" && GROUPED.test(a) && GROUPED.test(b);
  if (lower.every((row) => NUMBERS_APART.test(row.cells[0]) && !isGrouped(row))) return false;
  const hasCommasInWeightsOnly = ({ cells }: Row) =>
    cells.every((cell, at) => !cell.includes(",") || (at > 1 && isNumber(cell)));
  if (separator === ",") return !lowerHalf(spaced).every(hasCommasInWeightsOnly) || spaced.length === 0;
  if (separator !== "\t") return true;
  const mixesTabsAndSpaces = evenness(rows) < 1 && evenness(spaced) === 1;
  return !mixesTabsAndSpaces && !lower.every((row) => /[,;]$/.test(row.cells[0]));
}

function evenness(rows: readonly Row[]): number {
  const usual = commonest(rows.map((row) => row.count));
  return shareWhere(rows, (row) => row.count === usual);
}
