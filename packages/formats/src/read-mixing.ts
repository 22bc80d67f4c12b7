// Reads a contact matrix and an age distribution, as Mistry et al. (2021) publish them or with labels added.

import { type AgeGroup, type Mixing, mixingOfGroups } from "@gnna/core/generate/mixing.ts";
import { isWholeNumber, numberOf } from "@gnna/core/numeric/cell-values.ts";
import { inFile, type Message, option, quoted, refusal } from "@gnna/core/wording.ts";
import type { InputFile } from "./bytes/open-text.ts";
import { readTable, type TableContent } from "./table/read-table.ts";

const OLDEST = 130;
/** A last group that starts younger than this betrays groups that are numbered, not named by age. */
const YOUNGEST_LAST_GROUP = 40;

export async function readMixing(
  matrixFile: InputFile,
  agesFile: InputFile,
): Promise<{ mixing: Mixing; notices: Message[] }> {
  const [matrixTable, agesTable] = [await readTable(matrixFile), await readTable(agesFile)];
  const groups = await inFile(agesFile.name, () => groupsOf(agesTable));
  const matrix = await inFile(matrixFile.name, () => matrixOf(matrixTable, groups.length));
  return { mixing: mixingOfGroups(groups, matrix), notices: [...matrixTable.notices, ...agesTable.notices] };
}

function amountOf(cell: string, line: number, { decimalComma }: TableContent, what: string): number {
  const hasComma = decimalComma && cell.includes(",");
  const amount = numberOf(cell, hasComma);
  if (amount >= 0 && Number.isFinite(amount)) return amount;
  throw refusal`[not-a-number] Line ${{ line }} has ${quoted({ cell })}. It must be a number of ${what}, 0 or more.`;
}

/** 5 for "5", "5.000", "5-9", "5 to 9" and "5+". */
function lowestAgeOf(cell: string): number {
  const age = numberOf(cell, !cell.includes("."));
  return Number.isNaN(age) ? Number(cell.match(/^[\s>=≥[]*(\d+)/)?.[1]) : age;
}

function groupsOf(table: TableContent): AgeGroup[] {
  const skipped = table.header?.[0] === "" && table.header.length === 3 ? 1 : 0;
  const groups: AgeGroup[] = [];
  for (const { line, cells: all } of table.rows) {
    const cells = all.slice(skipped);
    if (cells.length !== 2)
      throw refusal`[ragged-row] Line ${{ line }} has ${{ cells: cells.length }} cells. The file for
        ${option("ages")} needs two: an age and its number of people.`;
    const lowestAge = lowestAgeOf(cells[0]);
    if (!Number.isInteger(lowestAge) || lowestAge <= (groups.at(-1)?.lowestAge ?? -1) || lowestAge > OLDEST)
      throw refusal`[bad-ages] Line ${{ line }} has the age ${quoted({ cell: cells[0] })}. Ages must be whole
        years up to ${{ limit: OLDEST }}, in rising order.`;
    groups.push({ lowestAge, people: amountOf(cells[1], line, table, "people") });
  }
  if (!groups.some(({ people }) => people > 0)) throw refusal`[no-people] There are no people of any age.`;
  const { lowestAge } = groups[groups.length - 1];
  if (lowestAge < YOUNGEST_LAST_GROUP && groups.every((group, at) => group.lowestAge - at <= 1))
    throw refusal`[bad-ages] The ages end at ${{ lowestAge }}, so they look like group numbers. Write each
      group's lowest age, or use the files with 85 single years.`;
  return groups;
}

/** Whether the cells name groups: as words or ranges, or as rising whole numbers. */
function areLabels(cells: readonly string[]): boolean {
  if (cells.some((cell) => Number.isNaN(numberOf(cell)) && Number.isNaN(numberOf(cell, true)))) return true;
  return cells.every((cell, at) => isWholeNumber(cell) && (at === 0 || Number(cell) > Number(cells[at - 1])));
}

function matrixOf(table: TableContent, size: number): number[][] {
  let { rows } = table;
  if (rows.length === size + 1 && areLabels(rows[0].cells.slice(-size))) rows = rows.slice(1);
  if (rows.length !== size)
    throw refusal`[groups-differ] The matrix has ${{ rows: rows.length }} rows, and the age file has ${{ size }}
      groups. Give two files with the same groups.`;
  const labelled = rows[0].cells.length === size + 1 && areLabels(rows.map(({ cells }) => cells[0]));
  return rows.map(({ line, cells }) => {
    const values = cells.slice(labelled ? 1 : 0);
    if (values.length !== size)
      throw refusal`[ragged-row] Line ${{ line }} has ${{ values: values.length }} values. It needs one for each
        of ${{ size }} groups.`;
    return values.map((cell) => amountOf(cell, line, table, "contacts"));
  });
}
