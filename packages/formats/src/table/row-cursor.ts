// Walks delimited text row by row and marks where each cell lies, making no strings unless asked. This is
// the fast path of every line-based reader. Rows with escaped quotes or line breaks in cells go to csv-parse.

import { startsWithSheetError } from "@gnna/core/numeric/cell-values.ts";
import { bytesOf, latin1, utf8 } from "#platform";
import { LF } from "../bytes/decode-text.ts";
import { doubled } from "../growing.ts";
import { checkLimit } from "../limits.ts";
import { parseQuotedRow } from "./quoted-row.ts";

/** Any run of spaces and tabs parts two cells. */
export const SPACES = " ";
/** Each line is one cell. */
export const NO_SEPARATOR = "\n";

const [QUOTE, HASH, PERCENT, SLASH, BRACE, CLOSING_BRACE, BRACKET, CLOSING_BRACKET] = bytesOf('"#%/{}()');

const PADDING = 1;
const STOP = 2;
const LONGEST_TUPLE = 100;

export interface Position {
  readonly offset: number;
  readonly line: number;
}

export class RowCursor {
  /** The line that the row starts on, and the offset of that line. */
  line = 0;
  offset = 0;
  /** The number of cells, and the same without empty cells at the end. Both are 0 for a comment. */
  count = 0;
  used = 0;
  /** Cell i is source[starts[i]] up to source[ends[i]]. */
  source: Uint8Array;
  starts: Int32Array = new Int32Array(16);
  ends: Int32Array = new Int32Array(16);
  /** When set, a line such as "#tag,#other" is a row, and only "# text" is a comment. */
  marksAreIds = false;
  /** A letter that starts a comment too, as c does in DIMACS. */
  commentLetter = -1;

  private next = 0;
  private nextLine: number;
  private readonly kinds = new Uint8Array(256);

  /** `bytes` must end in a line feed. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly separator: string,
    { offset, line }: Position,
  ) {
    this.source = bytes;
    this.next = offset;
    this.nextLine = line;
    for (const byte of bytesOf(" \t\r")) this.kinds[byte] = separator === SPACES ? PADDING | STOP : PADDING;
    if (separator !== SPACES) this.kinds[separator.charCodeAt(0)] = STOP;
    this.kinds[LF] = STOP;
  }

  /** Moves to the next row or comment, past empty rows. False at the end. */
  advance(): boolean {
    while (this.next < this.bytes.length) {
      this.offset = this.next;
      this.line = this.nextLine++;
      this.source = this.bytes;
      this.count = this.used = 0;
      const start = this.skipPadding(this.offset);
      const isComment = this.startsComment(start);
      this.next = isComment ? this.bytes.indexOf(LF, start) + 1 : this.split(start);
      if (this.next - this.offset > 1000) checkLimit("lineBytes", this.next - this.offset, this.line);
      if (isComment || this.used > 0) return true;
    }
    return false;
  }

  /** Moves to the next row, past comments too. */
  advanceToRow(): boolean {
    while (this.advance()) if (this.count > 0) return true;
    return false;
  }

  isEmpty(column: number): boolean {
    return column >= this.used || this.starts[column] === this.ends[column];
  }

  cell(column: number): string {
    return column < this.count ? utf8(this.source, this.starts[column], this.ends[column]) : "";
  }

  cells(): string[] {
    return Array.from({ length: this.count }, (_, column) => this.cell(column));
  }

  /** The row as it stands in the file. */
  text(): string {
    return utf8(this.bytes, this.offset, this.next).trim();
  }

  private skipPadding(from: number): number {
    let at = from;
    while (this.kinds[this.bytes[at]] & PADDING) at++;
    return at;
  }

  private startsComment(at: number): boolean {
    const byte = this.bytes[at];
    if (byte === this.commentLetter) return true;
    if (byte === SLASH) return this.bytes[at + 1] === SLASH;
    if (byte !== HASH && byte !== PERCENT) return false;
    if (startsWithSheetError(latin1(this.bytes, at, at + 8))) return false;
    return !this.marksAreIds || this.bytes[at + 1] <= 32 || this.bytes[at + 1] === byte;
  }

  /** Returns the offset of the next row. */
  private split(from: number): number {
    const { bytes, kinds } = this;
    const spaced = this.separator === SPACES;
    for (let at = from; ; at = this.skipPadding(at + 1)) {
      const first = bytes[at];
      if (spaced && first === LF) return at + 1;
      if (spaced && first === HASH && this.count >= 2) return bytes.indexOf(LF, at) + 1;
      let start = at;
      let end = at;
      if (first === QUOTE) {
        for (end = ++start; bytes[end] !== QUOTE; end++) if (bytes[end] === LF) return this.splitQuoted();
        at = spaced ? end + 1 : this.skipPadding(end + 1);
        if (!(kinds[bytes[at]] & STOP)) return this.splitQuoted();
      } else {
        if (first === BRACE || first === BRACKET) at = this.skipPythonValue(at);
        while (!(kinds[bytes[at]] & STOP)) at++;
        for (end = at; end > start && kinds[bytes[end - 1]] & PADDING; ) end--;
      }
      this.addCell(start, end);
      if (bytes[at] === LF) return at + 1;
    }
  }

  /** networkx writes a node such as (0, 1), and an edge's data as {'a': 1, 'b': 2}, without quotes. */
  private skipPythonValue(at: number): number {
    const { bytes } = this;
    if (bytes[at] === BRACE) {
      const rest = this.count === 2 ? bytes.subarray(at, bytes.indexOf(LF, at)) : undefined;
      return at + Math.max(0, rest?.lastIndexOf(CLOSING_BRACE) ?? 0);
    }
    if (this.separator !== SPACES) return at;
    let end = at;
    while (bytes[end] !== CLOSING_BRACKET && bytes[end] !== LF && end < at + LONGEST_TUPLE) end++;
    return bytes[end] === CLOSING_BRACKET ? end : at;
  }

  private splitQuoted(): number {
    const row = parseQuotedRow(this.bytes.subarray(this.offset), this.separator, this.line);
    this.source = bytesOf(row.cells.join(""));
    this.count = this.used = 0;
    let start = 0;
    for (const cell of row.cells) {
      const end = start + bytesOf(cell).length;
      this.addCell(start, end);
      start = end;
    }
    this.nextLine = this.line + row.lines;
    return this.offset + row.size;
  }

  private addCell(start: number, end: number): void {
    if (this.count === this.starts.length) {
      checkLimit("lineBytes", this.count, this.line);
      this.starts = doubled(this.starts);
      this.ends = doubled(this.ends);
    }
    this.starts[this.count] = start;
    this.ends[this.count++] = end;
    if (end > start) this.used = this.count;
  }
}
