// The one table reader, behind edge lists, matrices, node tables and plans. It works out the layout from
// the top rows, and then hands out the rows of data alone.
import { LF } from "../bytes/decode-text.ts";
import type { Text } from "../bytes/open-text.ts";
import { countNotice, quote } from "../wording.ts";
import { isMissing, isNumber, isWholeNumber } from "./cell-values.ts";
import { findHead, type Head, recurs } from "./find-header.ts";
import { findSeparator, separatorNamed } from "./find-separator.ts";
import { RowCursor, SPACES } from "./row-cursor.ts";
import { commonest, type Row, type Sample, sampleRows } from "./sample.ts";
import type { TableKind } from "./table-kind.ts";

const SAMPLE_ROWS = 500;
const UNIT_OR_RULE = /^([-–:=+]*|\(\D*\)|\[\D*\]|%|years?)$/;
const TOTAL = /^((grand )?totals?|sum):?$|^\(\d+ rows?\)$/i;

export class Table {
  readonly separator: string;
  /** The column names, with "" above a column of row labels. */
  readonly header?: readonly string[];
  readonly headerLine?: number;
  /** The comments above the data. */
  readonly comments: readonly string[];
  /** Whole numbers that stand alone on the lines above the data. */
  readonly counts: readonly number[];
  /** The first rows of data. */
  readonly sample: readonly Row[];
  /** The usual number of cells in a row. */
  readonly width: number;
  /** Complete once all rows have been scanned. */
  readonly notices = new Set<string>();

  private readonly marksAreIds: boolean;
  private readonly repeatableHeader?: Row;

  constructor(
    private readonly text: Text,
    private readonly kind: TableKind,
    options: { separator?: string; header?: boolean } = {},
  ) {
    this.separator = options.separator ? separatorNamed(options.separator) : findSeparator(text, kind);
    const headOf = ({ rows, fault }: Sample): Head => {
      if (fault) throw fault;
      if (rows.length === 0) return { titles: [], guessed: false, body: [] };
      return findHead(rows, this.separator, kind, options.header);
    };
    let sample = sampleRows(text, this.separator, SAMPLE_ROWS);
    let head = headOf(sample);
    this.marksAreIds = this.holdsMarkedIds(sample, head);
    if (this.marksAreIds) {
      sample = sampleRows(text, this.separator, SAMPLE_ROWS, true);
      head = headOf(sample);
    }
    const { titles, header, guessed } = head;
    const [first] = head.body;
    const hasUnits =
      header && first?.cells.every((cell) => UNIT_OR_RULE.test(cell) && !(cell && kind.isId?.(cell)));
    this.sample = head.body.slice(hasUnits ? 1 : 0);
    this.width = commonest(this.sample.map((row) => row.count)) || (header?.count ?? 0);
    const comments = sample.comments.filter(({ line }) => line < (first?.line ?? Number.POSITIVE_INFINITY));
    this.comments = comments.map((comment) => comment.text);

    const isCount = (row: Row) => row.count === 1 && isWholeNumber(row.cells[0]);
    this.counts = titles.filter(isCount).map((row) => Number(row.cells[0]));
    for (const row of titles) if (!isCount(row) && !/^"?sep=/i.test(row.text)) this.skip(row, "a title");
    if (hasUnits) this.skip(first, "part of the header");
    if (header && guessed)
      this.notices.add(`Line ${header.line} is read as a header: ${quote(header.text)}.`);

    const lacksCorner =
      header && this.sample.length > 0 && this.sample.every((row) => row.cells.length === header.count + 1);
    this.header = header ? [...(lacksCorner ? [""] : []), ...header.cells] : undefined;
    this.headerLine = header?.line;
    if (header && !recurs(header, this.sample) && !kind.isId?.(header.cells[0]))
      this.repeatableHeader = header;
    const commented = header || options.header === false ? undefined : comments.at(-1);
    if (commented) {
      this.header = this.namesInComment(commented.text);
      this.headerLine = this.header && commented.line;
    }
  }

  /** Visits each row of data, or only the first `most`. The cursor is valid during the visit only. */
  scan(visit: (row: RowCursor) => void, most = Number.POSITIVE_INFINITY): void {
    if (this.sample.length === 0) return;
    const { bytes } = this.text;
    const row = new RowCursor(bytes, this.separator, this.sample[0]);
    row.marksAreIds = this.marksAreIds;
    const header = this.repeatableHeader;
    const headerStart = header ? bytes[header.offset] : -1;
    let lastByte = bytes.length - 1;
    while (lastByte > 0 && bytes[lastByte] <= 32) lastByte--;
    const lastOffset = bytes.lastIndexOf(LF, lastByte) + 1;
    let [rows, comments, headers] = [0, 0, 0];
    while (row.advance()) {
      if (row.count === 0) comments++;
      else if (
        bytes[row.offset] === headerStart &&
        bytes[row.offset + 1] === bytes[(header as Row).offset + 1] &&
        row.text() === header?.text
      )
        headers++;
      else if (row.offset === lastOffset && rows > 0 && this.isTotal(row))
        this.skip({ line: row.line, text: row.text() }, "a total");
      else if (rows++ < most) visit(row);
      else return;
    }
    const skipped = [
      ...countNotice("Comment lines skipped among the rows", comments, "quote an id that starts with # or %"),
      ...countNotice("Repeats of the header skipped", headers),
    ];
    for (const notice of skipped) this.notices.add(notice);
  }

  private skip({ line, text }: Pick<Row, "line" | "text">, as: string): void {
    this.notices.add(`Line ${line} is skipped as ${as}: ${quote(text)}.`);
  }

  private isTotal(row: RowCursor): boolean {
    const [label, ...rest] = row.cells();
    const isId =
      this.kind.isId?.(label) ??
      this.sample.some(({ line, cells }) => line < row.line && cells.includes(label));
    return TOTAL.test(label) && !isId && rest.every((cell) => isMissing(cell) || isNumber(cell));
  }

  private cellsOfComment(text: string): string[] {
    return text.split(this.separator === SPACES ? /\s+/ : this.separator).map((cell) => cell.trim());
  }

  /** Whether lines that start with # or % are rows, as in a network of hashtags. */
  private holdsMarkedIds({ rows, comments }: Sample, { header, body }: Head): boolean {
    const isMarkedId = (cell = "") => /^[#%][^\s#%]/.test(cell);
    const marked = comments
      .map(({ line, text }) => ({ line, cells: this.cellsOfComment(text) }))
      .filter(({ cells }) => isMarkedId(cells[0]));
    const { isId } = this.kind;
    if (isId) return marked.some(({ cells }) => isId(cells[0]));
    if ([...rows, ...marked].some(({ cells }) => isMarkedId(cells[1]))) return true;
    if (
      !header ||
      this.separator === SPACES ||
      (body.length > 0 && body.every(({ cells }) => isNumber(cells[0])))
    )
      return false;
    return marked.some(({ line, cells }) => line > header.line && cells.length === header.count);
  }

  /** SNAP and NumPy put the header in a comment. */
  private namesInComment(comment: string): string[] | undefined {
    const text = comment.replace(/^[#%/]+ */, "");
    const splits = [this.cellsOfComment(text), text.split(/\s*,\s*/), text.split(/\s+/)];
    const { isHeader, suggestiveColumns } = this.kind;
    return splits.find(
      (names) => names.length === this.width && (isHeader?.(names) || suggestiveColumns?.(names)),
    );
  }
}
