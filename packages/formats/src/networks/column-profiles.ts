// What the top rows of a table show about each of its columns.
import { isMissing, isNumber, isTime } from "@gnna/core/numeric/cell-values.ts";
import { wholeNumberIn } from "../nodes/id-spelling.ts";
import { shareWhere } from "../table/sample.ts";
import type { Table } from "../table/table.ts";

const ROWS_COMPARED = 20_000;
const PACKED_DATE = /^(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(\d{4}|\d{6})?$/;
/** Longer numbers are not exact as doubles, and are compared as text. */
const INTEGER = /^-?\d{1,15}$/;
/** SocioPatterns sensors report every 20 seconds. */
const SENSOR_PERIOD = 20;

export type Range = readonly [low: number, high: number];

export interface Profile {
  readonly column: number;
  /** Empty without a header. */
  readonly name: string;
  readonly cells: readonly string[];
  /** How often each value occurs, without the missing ones. */
  readonly counts: ReadonlyMap<string, number>;
  readonly isNumeric: boolean;
  readonly isFractional: boolean;
  /** Present when the values are integers. */
  readonly range?: Range;
  /** Present when all values are codes of one pattern, such as H1 and H2. */
  readonly shape?: string;
}

export function profilesOf(table: Table, columns: readonly number[]): Profile[] {
  const lists = columns.map((): string[] => []);
  table.scan((row) => {
    for (const [at, column] of columns.entries()) {
      const cell = row.cell(column);
      lists[at].push(cell.includes(".") ? (wholeNumberIn(cell) ?? cell) : cell);
    }
  }, ROWS_COMPARED);
  return lists.map((cells, at) => {
    const counts = new Map<string, number>();
    for (const cell of cells) counts.set(cell, (counts.get(cell) ?? 0) + 1);
    for (const value of counts.keys()) if (isMissing(value)) counts.delete(value);
    return {
      column: columns[at],
      name: table.header?.[columns[at]] ?? "",
      cells,
      counts,
      ...typeOf([...counts.keys()]),
    };
  });
}

/** A stray word among numbers does not change a column's type. */
function typeOf(values: readonly string[]): Pick<Profile, "isNumeric" | "isFractional" | "range" | "shape"> {
  const integers = values.filter((value) => INTEGER.test(value)).map(Number);
  const top = values.slice(0, 200);
  const isFractional = top.some((value) => /[.,]/.test(value) && isNumber(value));
  if (!isFractional && integers.length > 0.9 * values.length)
    return { isNumeric: true, isFractional, range: [Math.min(...integers), Math.max(...integers)] };
  if (shareWhere(top, isNumber) > 0.9) return { isNumeric: true, isFractional };
  const shape = shapeOf(values[0] ?? "");
  const isCode = shape.includes("9") && values.every((value) => shapeOf(value) === shape);
  return { isNumeric: false, isFractional: false, shape: isCode ? shape : undefined };
}

/** "H12" and "H7" have one shape. */
export const shapeOf = (id: string): string => id.slice(0, 100).replace(/\d+/g, "9");

export const recurs = ({ cells, counts }: Profile): boolean => counts.size <= 0.95 * cells.length;

/** Also true of a column with nothing in it. */
export function holdsAnswers({ counts }: Profile): boolean {
  return [...counts.keys()].every((value) => /^(yes|no|true|false)$/i.test(value));
}

export function countsRows({ cells }: Profile): boolean {
  return Number(cells[0]) <= 1 && cells.every((cell, row) => cell === String(Number(cells[0]) + row));
}

export function ascends({ cells, isNumeric }: Profile): boolean {
  return isNumeric && cells.every((cell, row) => row === 0 || Number(cell) >= Number(cells[row - 1]));
}

export function holdsDates({ cells, counts }: Profile): boolean {
  return (
    isTime(cells[0]) || (counts.size > 0 && [...counts.keys()].every((value) => PACKED_DATE.test(value)))
  );
}

/** Ids such as 1.1 and 1.2 exist, but they do not start with 0 or have many decimals. */
export function holdsFractions({ counts, isFractional }: Profile): boolean {
  if (!isFractional) return false;
  const fractions = [...counts.keys()].filter(
    (cell) => /[.,]\d*[1-9]/.test(cell.slice(0, 40)) && !/e\+/i.test(cell),
  );
  return fractions.length > 0.5 * counts.size && fractions.some((cell) => /^-?0[.,]|[.,]\d{5}/.test(cell));
}

/** Whether the numbers tick as a sensor does, or are Unix times in seconds or milliseconds. */
export function holdsTicks({ counts, range }: Profile): boolean {
  if (!range || counts.size < 2) return false;
  const isUnix = [1, 1000].some((unit) => range[0] >= 9e8 * unit && range[1] <= 2e9 * unit);
  return isUnix || [...counts.keys()].every((value) => (Number(value) - range[0]) % SENSOR_PERIOD === 0);
}
