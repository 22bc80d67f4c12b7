// The cells of one edge column. Plain numbers are parsed at once. Any other cell is kept as text until the
// whole column is in, since only the column can show what 1,234 or 01/02/2024 means.
import { type Hole, words } from "@gnna/core/message.ts";
import { bytesOf } from "#platform";
import { doubled } from "../growing.ts";
import type { RowCursor } from "../table/row-cursor.ts";

const [ZERO, POINT] = bytesOf("0.");
/** Up to here the digits and their power of ten are exact, so one division rounds as Number() does. */
const EXACT_LENGTH = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_LENGTH }, (_, power) => Number(`1e${power}`));

export const atLine = (line: number): Hole => words`Line ${{ line }}`;

export class Cells {
  /** The cells that are not plain numbers. */
  readonly texts: string[] = [];
  /** Whether a plain number had a decimal point. */
  hasPoint = false;

  private count = 0;
  /** A plain number, which is never negative, or -1 for the first of `texts`, -2 for the next and so on. */
  private values: Float64Array = new Float64Array(1 << 8);
  private lines: Int32Array = new Int32Array(1 << 8);

  constructor(
    public name: string,
    private readonly place: (line: number) => Hole = atLine,
  ) {}

  add(cell: string, line: number): void {
    const text = cell.trim();
    if (text !== this.texts.at(-1)) this.texts.push(text);
    this.push(-this.texts.length, line);
  }

  addFrom(row: RowCursor, column: number): void {
    const { source } = row;
    const start = row.starts[column];
    const end = row.ends[column];
    let isPlain = !row.isEmpty(column) && end - start <= EXACT_LENGTH;
    let digits = 0;
    let decimals = 0;
    for (let at = start; isPlain && at < end; at++) {
      const digit = source[at] - ZERO;
      if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
      else if (source[at] === POINT && decimals === 0 && at < end - 1) decimals = end - at - 1;
      else isPlain = false;
    }
    // 1.234 may be a thousand and more.
    if (isPlain && (decimals !== 3 || source[start] === ZERO || end - start > 7)) {
      this.hasPoint ||= decimals > 0;
      this.push(digits / POWERS_OF_TEN[decimals], row.line);
    } else this.add(row.cell(column), row.line);
  }

  placeOfRow(row: number): Hole {
    return this.place(this.lines[row]);
  }

  placeOfText(text: number): Hole {
    return this.placeOfRow(this.values.indexOf(-1 - text));
  }

  /** The first row that holds a plain number, or -1. */
  firstPlainRow(): number {
    return this.values.subarray(0, this.count).findIndex((value) => value >= 0);
  }

  /** The column's values, given those of its texts. Call it once. */
  resolve(textValues: ArrayLike<number>): Float64Array {
    const values = this.values.subarray(0, this.count);
    // Adding 0 turns -0 into 0.
    for (let row = 0; row < values.length; row++)
      if (values[row] < 0) values[row] = textValues[-1 - values[row]] + 0;
    return values;
  }

  private push(value: number, line: number): void {
    if (this.count === this.values.length) {
      this.values = doubled(this.values);
      this.lines = doubled(this.lines);
    }
    this.lines[this.count] = line;
    this.values[this.count++] = value;
  }
}
